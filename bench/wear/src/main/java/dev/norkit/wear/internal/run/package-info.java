/** Runs a product on a chip. {@code Player} applies a workload to the {@code Mounts} of its partitions, and {@code Run} measures it. */
@NullMarked
package dev.norkit.wear.internal.run;

import org.jspecify.annotations.NullMarked;
