package dev.norkit.firmware.internal.host;

/** The results that {@code norkit.h} names. */
public final class Code {
  public static final int ABSENT = -2;
  static final int IO = -5;
  static final int BUSY = -16;
  public static final int FULL = -28;
  static final int ECC = -74;

  private Code() {}

  static String name(int code) {
    return switch (code) {
      case ABSENT -> "NK_ABSENT";
      case IO -> "NK_IO";
      case BUSY -> "NK_BUSY";
      case FULL -> "NK_FULL";
      case ECC -> "NK_ECC";
      default -> String.valueOf(code);
    };
  }
}
