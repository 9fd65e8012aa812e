/** All that running C can reach, and the record of what it did there. */
@NullMarked
package dev.norkit.firmware.internal.host;

import org.jspecify.annotations.NullMarked;
