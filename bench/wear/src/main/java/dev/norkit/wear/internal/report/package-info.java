/**
 * {@code Summary} and {@code Comparison} put results into words, which {@code TextReport} and
 * {@code HtmlReport} lay out.
 */
@NullMarked
package dev.norkit.wear.internal.report;

import org.jspecify.annotations.NullMarked;
