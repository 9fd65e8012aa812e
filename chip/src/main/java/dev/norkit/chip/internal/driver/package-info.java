/** What the drivers of the three families share. Not for use outside this module. */
@NullMarked
package dev.norkit.chip.internal.driver;

import org.jspecify.annotations.NullMarked;
