package dev.norkit.ftl.model;

/** Counts through all the ways in which a run can go, like an odometer. */
final class Choices {
  private static final int MOST = 64;

  private final int[] taken = new int[MOST];
  private final int[] options = new int[MOST];
  private int made;

  /** A number below {@code count}. */
  int choose(int count) {
    options[made] = count;
    return taken[made++];
  }

  /** Prepares the next run, and says whether there is one. */
  boolean advance() {
    while (made > 0 && ++taken[made - 1] == options[made - 1]) {
      taken[--made] = 0;
    }
    boolean more = made > 0;
    made = 0;
    return more;
  }
}
