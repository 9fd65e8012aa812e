/** Numbers in words, for messages and reports. */
@NullMarked
package dev.norkit.wear.internal.text;

import org.jspecify.annotations.NullMarked;
