package dev.norkit.powercut;

/** Something that the code under test returns. It may throw anything. */
@FunctionalInterface
public interface Query<T, R> {
  R ask(T target) throws Exception;
}
