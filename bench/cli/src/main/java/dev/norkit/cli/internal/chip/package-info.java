/** The commands that describe a chip, or let another program talk to one. */
@NullMarked
package dev.norkit.cli.internal.chip;

import org.jspecify.annotations.NullMarked;
