package dev.norkit.wear.internal.size;

import dev.norkit.wear.internal.life.Span;

/**
 * A run at one size.
 *
 * @param failure why the run gave no life, or else empty
 */
public record Attempt(int sizeBytes, Span life, boolean endsFull, String failure) {
  public static Attempt failed(int sizeBytes, String failure) {
    return new Attempt(sizeBytes, Span.exactly(0), false, failure);
  }

  /** The best guess at the life. */
  double likely() {
    return life.isKnown() ? life.estimate() : life.low();
  }
}
