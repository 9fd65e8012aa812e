package dev.norkit.ftl.model;

/** A part of the store, written over abstract units. */
interface Model {
  /** A volume that no cut has touched. */
  World start();

  /** Mounts, and then does whatever work the boot chooses. */
  void run(Boot boot);

  String nameOf(int unit);
}
