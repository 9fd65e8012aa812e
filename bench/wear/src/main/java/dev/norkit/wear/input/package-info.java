/**
 * Values that scenarios and command lines share: {@link dev.norkit.wear.input.Durations} reads
 * times, {@link dev.norkit.wear.input.Mtdparts} partition strings, and {@link
 * dev.norkit.wear.input.PartitionTable} the files in which a product's build keeps its partitions.
 *
 * <p>A devicetree passes through three steps. {@code Preprocessor} turns its files into tokens,
 * {@code NodeParser} turns those into nodes, and {@code Devicetree} finds the partitions among the
 * nodes. Only their properties are evaluated, so the rest may use macros that are not at hand.
 */
@NullMarked
package dev.norkit.wear.input;

import org.jspecify.annotations.NullMarked;
