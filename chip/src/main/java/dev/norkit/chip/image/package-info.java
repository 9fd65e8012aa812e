/**
 * Flash images in files. An {@link dev.norkit.chip.image.Image} is read from and written to any
 * {@link dev.norkit.chip.image.ImageFormat}, and lends its bytes to storage code as a plain {@link
 * dev.norkit.chip.Flash}. A {@link dev.norkit.chip.image.LockedFile} replaces the file without
 * losing anything to a crash or to another writer.
 */
@NullMarked
package dev.norkit.chip.image;

import org.jspecify.annotations.NullMarked;
