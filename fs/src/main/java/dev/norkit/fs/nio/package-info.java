/**
 * The filesystem as a {@code java.nio.file} provider. {@link dev.norkit.fs.nio.FlashFileSystem}
 * makes one over a live flash, and {@link dev.norkit.fs.nio.FlashFileSystemProvider} over an image.
 *
 * <p>The classes here only adapt. Each call goes through {@code FlashFileSystem.call}, which takes
 * the lock and has {@code Errors} turn what is thrown into the JDK's exceptions. {@code ImageFile}
 * loads and saves an image, and {@code Registry} ties URIs to open filesystems.
 */
@NullMarked
package dev.norkit.fs.nio;

import org.jspecify.annotations.NullMarked;
