/**
 * Format 1, frozen: it is here so that its volumes keep opening and taking writes. {@code
 * docs/format-1.md} has its bytes, its recovery and its limits. From the flash upwards:
 *
 * <ul>
 *   <li>The format: {@code Layout}, {@code Label}, {@code Stamp}, {@code Mark}, {@code
 *       RecordHeader}.
 *   <li>What is where: {@code Blocks}, {@code Index}, {@code Space}.
 *   <li>Mounting: {@code Survey} classifies the blocks and {@code Replay} reads their records.
 *       {@code Recovery} makes the result final, and {@code Diagnosis} explains a refusal.
 *   <li>Writing: {@code Editor} turns changes into records, which {@code Head} appends.
 *   <li>Making room: {@code Mover} copies, {@code Eraser} erases, {@code Leveller} watches wear.
 *       {@code Housekeeper} drives them in small steps and {@code Collector} when a write cannot
 *       wait.
 * </ul>
 */
@NullMarked
package dev.norkit.ftl.internal.v1;

import org.jspecify.annotations.NullMarked;
