/**
 * The commands that make, read and change image files. They find a volume in a {@code Dump}, and
 * see any kind of volume as files through a {@code Catalog}. {@code HostTree} brings a directory
 * in, {@code Salvage} and {@code HostNames} take one out, and an {@code Inspection} is what fsck
 * found.
 */
@NullMarked
package dev.norkit.cli.internal.image;

import org.jspecify.annotations.NullMarked;
