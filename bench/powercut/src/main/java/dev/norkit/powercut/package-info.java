/**
 * Finds out whether storage code survives power loss. Start at {@link
 * dev.norkit.powercut.PowerCuts}, describe the workload as {@link dev.norkit.powercut.Operation}s,
 * and read the {@link dev.norkit.powercut.Report}. {@link dev.norkit.powercut.CutArbitraries} feeds
 * it from jqwik.
 *
 * <p>Inside, a {@code Workload} first runs uncut, to learn the right states and count the possible
 * cuts. A {@code Sweep} then runs it once on each core, with a {@code Cutter} that snapshots the
 * chip at the cuts that a {@code Route} selects. An {@code Examiner} puts each {@code Crash}
 * through a {@code Recovery}, which is surveyed and cut in the same two passes. All calls to the
 * user's code go through a {@code Device}, which adds them to a {@code Story}. A {@code Tally}
 * counts the cuts and sorts each {@code Violation} into its kind.
 */
@NullMarked
package dev.norkit.powercut;

import org.jspecify.annotations.NullMarked;
