package dev.norkit.ftl.internal.v1;

/** A program failed in the middle of some work. The volume is read afresh, without that block. */
final class BlockFailure extends RuntimeException {
  private static final long serialVersionUID = 1L;

  final int block;

  /** Whether the record being written ended its batch and got far enough to count. */
  boolean landed;

  BlockFailure(int block, Throwable cause) {
    super(cause);
    this.block = block;
  }
}
