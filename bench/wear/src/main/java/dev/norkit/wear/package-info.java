/**
 * The wear lab: runs a product's workload on the chip model and says how long the flash lives.
 *
 * <pre>{@code
 * Result result = new Lab().run(Scenario.load("datalogger"));
 * System.out.print(new Report().add(result).text());
 * }</pre>
 *
 * <p>A {@link dev.norkit.wear.Simulation} steps a {@link dev.norkit.wear.Scenario} on a chip, one
 * operation at a time. {@link dev.norkit.wear.PartFile} reads a user's own part.
 *
 * <p>These types are thin: the work is done in the {@code internal} packages, which are no part of
 * the API.
 */
@NullMarked
package dev.norkit.wear;

import org.jspecify.annotations.NullMarked;
