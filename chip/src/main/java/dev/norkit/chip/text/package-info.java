/**
 * Text as people type and save it: {@link dev.norkit.chip.text.TextReader} decodes files, {@link
 * dev.norkit.chip.text.Sizes} reads and writes sizes, and {@link dev.norkit.chip.text.Names} helps
 * to word the error when something is wrong.
 */
@NullMarked
package dev.norkit.chip.text;

import org.jspecify.annotations.NullMarked;
