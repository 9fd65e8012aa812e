/**
 * Values that scenarios and command lines share: {@link dev.norkit.wear.input.Durations} reads
 * times, and {@link dev.norkit.wear.input.Mtdparts} reads partition strings.
 */
@NullMarked
package dev.norkit.wear.input;

import org.jspecify.annotations.NullMarked;
