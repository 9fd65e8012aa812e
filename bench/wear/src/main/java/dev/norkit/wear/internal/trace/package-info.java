/** Reads a device's log from a CSV file, and replays it as an activity. */
@NullMarked
package dev.norkit.wear.internal.trace;

import org.jspecify.annotations.NullMarked;
