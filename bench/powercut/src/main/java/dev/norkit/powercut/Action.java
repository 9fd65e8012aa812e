package dev.norkit.powercut;

/** Something that the code under test does. It may throw anything. */
@FunctionalInterface
public interface Action<T> {
  void run(T target) throws Exception;
}
