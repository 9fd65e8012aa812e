package dev.norkit.chip.model;

/**
 * What a chip has done since it was made, across power cuts. Operations count when they start.
 *
 * @param reads bus read cycles, status polls included; on SPI all bytes on the wire, either way; on
 *     a microcontroller, words
 * @param programmedWords words in x16; bytes in x8 and on the other families
 * @param erases block erases; a chip erase counts one for each block
 * @param suspensions how often an erase was suspended
 * @param programNanos chip time spent programming
 * @param eraseNanos chip time spent erasing, not counting suspensions
 */
public record Counters(
    long reads,
    long programmedWords,
    long erases,
    long suspensions,
    long programNanos,
    long eraseNanos) {}
