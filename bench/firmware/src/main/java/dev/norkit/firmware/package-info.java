/**
 * Runs storage code that is written in C on the chip model. Start at {@link
 * dev.norkit.firmware.Firmware}.
 *
 * <p>Inside, {@code internal.clang} compiles the sources to WebAssembly, {@code internal.wasm}
 * turns that into JVM classes whose stack frames carry the C names and lines, and {@code
 * internal.host} answers the calls of {@code norkit.h}.
 */
@NullMarked
package dev.norkit.firmware;

import org.jspecify.annotations.NullMarked;
