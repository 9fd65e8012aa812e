/** Reads a user's own part from a file. */
@NullMarked
package dev.norkit.wear.internal.part;

import org.jspecify.annotations.NullMarked;
