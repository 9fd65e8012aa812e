package dev.norkit.powercut.flawed;

/** One number kept in flash: the least that a layout can store. It starts at zero. */
public interface Register {
  int read();

  void write(int value);
}
