/** TOML tables and values, with errors that name the file and the line. */
@NullMarked
package dev.norkit.wear.internal.toml;

import org.jspecify.annotations.NullMarked;
