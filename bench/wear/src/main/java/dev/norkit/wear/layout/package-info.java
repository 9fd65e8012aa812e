/**
 * Ways to keep files in a partition. To try your own, implement {@link
 * dev.norkit.wear.layout.Layout} and the three abstract methods of {@link
 * dev.norkit.wear.layout.Storage}. {@link dev.norkit.wear.layout.Layouts} finds the built-in and
 * the plugged-in ones by name.
 */
@NullMarked
package dev.norkit.wear.layout;

import org.jspecify.annotations.NullMarked;
