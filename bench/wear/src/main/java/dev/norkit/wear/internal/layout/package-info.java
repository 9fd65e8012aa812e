/** The layouts that come with norkit. */
@NullMarked
package dev.norkit.wear.internal.layout;

import org.jspecify.annotations.NullMarked;
