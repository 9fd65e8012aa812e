/**
 * What a scenario says, with no flash in sight. A {@code Product} has partitions, files and
 * activities. {@code Workload} turns it into an endless stream of changes, and {@code Contents}
 * applies them to plain arrays, to say what the device should hold.
 */
@NullMarked
package dev.norkit.wear.internal.scenario;

import org.jspecify.annotations.NullMarked;
