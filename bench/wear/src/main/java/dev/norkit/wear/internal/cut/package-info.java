/** Turns a stretch of a product's life into operations for the power-cut kit. */
@NullMarked
package dev.norkit.wear.internal.cut;

import org.jspecify.annotations.NullMarked;
