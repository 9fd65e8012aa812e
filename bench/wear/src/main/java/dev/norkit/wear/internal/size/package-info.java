/** The search for the smallest partition that lasts. It knows runs only by the lives they give. */
@NullMarked
package dev.norkit.wear.internal.size;

import org.jspecify.annotations.NullMarked;
