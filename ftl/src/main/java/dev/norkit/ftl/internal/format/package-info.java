/**
 * The structures of format 2, to bytes and back. Nothing here touches the flash or decides
 * anything. {@code docs/format.md} describes the same bytes.
 */
@NullMarked
package dev.norkit.ftl.internal.format;

import org.jspecify.annotations.NullMarked;
