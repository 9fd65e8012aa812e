package dev.norkit.powercut;

/** Picks cuts from one run. It is asked about each possible cut once, in order. */
interface Selection {
  boolean takes(long cut, int stratum);

  /** How many it will take. */
  long size();

  static Selection only(long wanted) {
    return new Selection() {
      @Override
      public boolean takes(long cut, int stratum) {
        return cut == wanted;
      }

      @Override
      public long size() {
        return 1;
      }
    };
  }
}
