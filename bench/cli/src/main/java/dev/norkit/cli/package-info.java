/**
 * The {@code norkit} command. {@link dev.norkit.cli.Norkit} picks the subcommand, lends it the
 * standard streams and turns what it throws into a short message and an exit status. Each
 * subcommand is one class, named after it, in the internal package of its family: {@code lab},
 * {@code image} or {@code chip}.
 */
@NullMarked
package dev.norkit.cli;

import org.jspecify.annotations.NullMarked;
