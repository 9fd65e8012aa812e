/**
 * JMH benchmarks. Where a target is a ratio, the plain Java that it is measured against is a
 * benchmark of the same class.
 */
@NullMarked
package dev.norkit.jmh;

import org.jspecify.annotations.NullMarked;
