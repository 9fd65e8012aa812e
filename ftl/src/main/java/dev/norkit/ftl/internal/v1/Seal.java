package dev.norkit.ftl.internal.v1;

/**
 * Two words in a block's header that judge its last record when there is no room for a verdict. The
 * one with more zeros wins. Recovery programs only the winner, so it can try again after a cut.
 */
record Seal(int acceptZeros, int rejectZeros) {
  static Seal read(byte[] header, Layout layout) {
    return new Seal(
        Bytes.zeros(Bytes.get16(header, layout.acceptAt)),
        Bytes.zeros(Bytes.get16(header, layout.rejectAt)));
  }

  boolean isBegun() {
    return acceptZeros + rejectZeros > 0;
  }

  boolean accepts() {
    return acceptZeros > rejectZeros;
  }
}
