package dev.norkit.cli.internal.common;

/** The exit statuses, which mean the same for every command. */
public final class Exit {
  public static final int OK = 0;
  public static final int FINDING = 1;
  public static final int BAD_INPUT = 2;
  public static final int INTERNAL_ERROR = 3;

  private Exit() {}
}
