/**
 * The wear lab: runs a product's workload on the chip model and says how long the flash lives.
 *
 * <pre>{@code
 * Result result = new Lab().run(Scenario.load("datalogger"));
 * System.out.print(new Report().add(result).text());
 * }</pre>
 *
 * <p>A {@link dev.norkit.wear.Simulation} steps a {@link dev.norkit.wear.Scenario} on a chip, one
 * operation at a time. {@code Workload} turns the scenario into an endless stream of changes. A
 * {@code Device} applies them to the mounted layouts, and {@code Contents} to plain arrays, to say
 * what the device should hold.
 *
 * <p>{@link dev.norkit.wear.PartFile} reads a user's own part.
 *
 * <p>Inside, {@code Section} reads TOML. {@code ScenarioReader} leads to the classes that read
 * sections and {@code Trace} to those that read CSV. {@code Run} measures a simulation, and {@code
 * Confidence} says when it may stop. {@code Summary} and {@code Comparison} put results into words,
 * which {@code TextReport} and {@code HtmlReport} lay out.
 */
@NullMarked
package dev.norkit.wear;

import org.jspecify.annotations.NullMarked;
