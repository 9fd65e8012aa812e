/** The commands that run a design on the simulated chip and judge it. */
@NullMarked
package dev.norkit.cli.internal.lab;

import org.jspecify.annotations.NullMarked;
