/** Turns a scenario file into a product. {@code ScenarioReader} leads to the rest. */
@NullMarked
package dev.norkit.wear.internal.reader;

import org.jspecify.annotations.NullMarked;
