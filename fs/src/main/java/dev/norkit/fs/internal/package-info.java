/** Where names are kept. Nothing in or below this package is part of the promise to programs. */
@NullMarked
package dev.norkit.fs.internal;

import org.jspecify.annotations.NullMarked;
