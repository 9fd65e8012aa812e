/**
 * What scenarios and part files are made of: {@link dev.norkit.wear.input.Section} reads TOML and
 * {@link dev.norkit.wear.input.Durations} reads times.
 */
@NullMarked
package dev.norkit.wear.input;

import org.jspecify.annotations.NullMarked;
