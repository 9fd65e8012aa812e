/**
 * What scenarios and part files are made of: {@link dev.norkit.wear.input.Section} reads TOML,
 * {@link dev.norkit.wear.input.Durations} reads times and {@link dev.norkit.wear.input.Mtdparts}
 * reads partition strings.
 */
@NullMarked
package dev.norkit.wear.input;

import org.jspecify.annotations.NullMarked;
