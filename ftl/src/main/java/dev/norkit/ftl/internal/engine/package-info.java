/**
 * Format 2 as the API sees it. {@code Engine} wires the lower layers together, {@code Planner} and
 * {@code Editor} turn changes into records, and {@code Mounter}, {@code Formatter}, {@code
 * Rebuilder}, {@code Resizer} and {@code Wiper} work on a volume as a whole.
 */
@NullMarked
package dev.norkit.ftl.internal.engine;

import org.jspecify.annotations.NullMarked;
