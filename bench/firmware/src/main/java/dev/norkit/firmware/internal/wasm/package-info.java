/** From WebAssembly to running code, with its memory, its stack and its source lines. */
@NullMarked
package dev.norkit.firmware.internal.wasm;

import org.jspecify.annotations.NullMarked;
