/**
 * What the API asks of an engine, whichever format it reads. Nothing in or below this package is
 * part of the promise to programs.
 */
@NullMarked
package dev.norkit.ftl.internal;

import org.jspecify.annotations.NullMarked;
