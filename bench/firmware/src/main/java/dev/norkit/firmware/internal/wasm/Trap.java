package dev.norkit.firmware.internal.wasm;

/** Stops the C code. It is thrown beneath that code, so its stack trace says where. */
public final class Trap extends RuntimeException {
  /** The kind for code that would never return. */
  public static final String ENDLESS = "endless loop";

  private static final long serialVersionUID = 1L;

  private final String kind;

  /**
   * Makes one.
   *
   * @param kind the same words for each trap with the same cause, so no addresses
   */
  public Trap(String kind, String detail) {
    super(detail.isEmpty() ? kind : kind + ": " + detail);
    this.kind = kind;
  }

  public String kind() {
    return kind;
  }
}
