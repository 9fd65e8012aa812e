/**
 * Runs a product on a chip.
 *
 * <p>A {@code Player} applies a workload to a {@code Board}, whose {@code Mounts} are the layouts,
 * at the times that its {@code Pacer} keeps. A {@code Trial} is a player under measurement. A
 * {@code Run} makes trials, of the whole product and for the {@code Study} of each partition,
 * within the budget that its {@code Meter} counts, and its {@code Notes} become the {@code
 * Measurement}. The {@code Watchdog} is the way in.
 */
@NullMarked
package dev.norkit.wear.internal.run;

import org.jspecify.annotations.NullMarked;
