/**
 * The {@code norkit} command. {@link dev.norkit.cli.Norkit} picks the subcommand, lends it the
 * standard streams and turns what it throws into a short message and an exit status. Each
 * subcommand is one class, named after it.
 *
 * <p>The image commands find a volume in a {@code Dump}, and see any kind of volume as files
 * through a {@code Catalog}. {@code HostTree} brings a directory in, {@code Salvage} and {@code
 * HostNames} take one out, and an {@code Inspection} is what fsck found.
 */
@NullMarked
package dev.norkit.cli;

import org.jspecify.annotations.NullMarked;
