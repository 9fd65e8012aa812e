/**
 * A log-structured store that survives power cuts, levels wear and erases in the background.
 *
 * <p>{@link dev.norkit.ftl.Store} keeps values by key and {@link dev.norkit.ftl.SectorDevice} keeps
 * 512-byte sectors. Both are thin faces of {@link dev.norkit.ftl.ObjectLog}, as the filesystem is.
 *
 * <p>Inside, from the flash upwards:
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
 *
 * <p>Nothing here is safe for use from several threads.
 */
@NullMarked
package dev.norkit.ftl;

import org.jspecify.annotations.NullMarked;
