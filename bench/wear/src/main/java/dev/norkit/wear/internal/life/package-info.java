/**
 * The arithmetic of a life, with no chip in sight. A {@code Curve} is wear over time. {@code Trend}
 * extends one to the rating, given a partition's {@code Demand}, and the answer is a {@code Span}.
 */
@NullMarked
package dev.norkit.wear.internal.life;

import org.jspecify.annotations.NullMarked;
