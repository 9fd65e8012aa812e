/**
 * What is where: a map from ranges of keys to records. {@code Index} lays the table of recent
 * changes over the {@code Tree} on flash, and {@code Spill} moves entries from one to the other.
 */
@NullMarked
package dev.norkit.ftl.internal.index;

import org.jspecify.annotations.NullMarked;
