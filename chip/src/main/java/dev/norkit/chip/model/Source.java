package dev.norkit.chip.model;

/** What answers a read cycle, as the trace words it. */
enum Source {
  ARRAY("array"),
  PROGRAM_STATUS("status of the program"),
  ERASE_STATUS("status of the erase"),
  SUSPENDED_STATUS("status, as this block's erase is suspended"),
  IDENTITY("identity"),
  NOTHING("undefined: the chip is in reset or its supply is too low");

  final String words;

  Source(String words) {
    this.words = words;
  }
}
