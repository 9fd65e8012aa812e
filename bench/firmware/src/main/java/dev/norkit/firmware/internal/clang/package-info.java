/** From C sources to WebAssembly: finding clang, running it, and keeping what it built. */
@NullMarked
package dev.norkit.firmware.internal.clang;

import org.jspecify.annotations.NullMarked;
