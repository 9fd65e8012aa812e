/**
 * The wear lab: runs a product's workload on the chip model and says how long the flash lives.
 *
 * <pre>{@code
 * Result result = new Lab().run(Scenario.load("datalogger"));
 * System.out.print(new Report().add(result).text());
 * }</pre>
 *
 * <p>{@link dev.norkit.wear.Lab} is built from parts that serve other experiments too. A {@link
 * dev.norkit.wear.Workload} turns a {@link dev.norkit.wear.Scenario} into an endless stream of
 * {@link dev.norkit.wear.Change}s. A {@link dev.norkit.wear.Device} applies them to the mounted
 * layouts, and {@link dev.norkit.wear.Contents} to plain arrays, to say what the device should
 * hold. A {@link dev.norkit.wear.Simulation} steps all three on a chip, one operation at a time.
 *
 * <p>Inside, {@code ScenarioReader} leads to the classes that read sections and {@code Trace} to
 * those that read CSV. {@code Run} measures a simulation, and {@code Confidence} says when it may
 * stop. {@code Summary} and {@code Comparison} put results into words, which {@code TextReport} and
 * {@code HtmlReport} lay out.
 */
@NullMarked
package dev.norkit.wear;

import org.jspecify.annotations.NullMarked;
