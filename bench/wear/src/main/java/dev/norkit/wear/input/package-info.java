/**
 * What scenarios are made of: {@link dev.norkit.wear.input.Section} reads TOML, {@link
 * dev.norkit.wear.input.Durations} reads times, {@link dev.norkit.wear.input.Mtdparts} reads
 * partition strings and {@link dev.norkit.wear.input.PartFile} reads a user's own part.
 */
@NullMarked
package dev.norkit.wear.input;

import org.jspecify.annotations.NullMarked;
