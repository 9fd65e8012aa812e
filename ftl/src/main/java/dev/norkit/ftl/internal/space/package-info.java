/**
 * Room for new records. {@code Collector} decides what to do next. {@code Census} counts what is
 * live, {@code Compactor} squeezes the garbage out of a segment, {@code Joiner} rewrites data that
 * lies in small pieces, and {@code Eraser} erases. {@code Capacity} is the one measure of room.
 */
@NullMarked
package dev.norkit.ftl.internal.space;

import org.jspecify.annotations.NullMarked;
