package dev.norkit.wear.layout;

import dev.norkit.chip.Flash;
import java.util.Map;

/**
 * A way to keep files in a partition. List your class in {@code
 * META-INF/services/dev.norkit.wear.layout.Layout}, and scenarios can name it.
 *
 * <p>One instance serves many chips and threads, so it keeps no state: what must outlast a power
 * cut goes to flash, and the rest belongs to the {@link Storage}.
 *
 * <p>Both methods get {@code files}, which is what firmware knows when it is built: every path that
 * the scenario uses in this partition, in a fixed order, with the most bytes that it holds. A
 * layout with fixed addresses can derive them from it, and others can ignore it. Only a file that
 * grows without end goes past its size, and may then be refused with a {@link FullException}.
 */
public interface Layout {
  /** The name in scenarios, in lower case. */
  String name();

  /** The fewest blocks that it works on. A scenario that gives it fewer is a mistake. */
  default int minBlocks() {
    return 1;
  }

  /** What {@code norkit powercut} holds it to. */
  default Promise promise() {
    return Promise.ATOMIC;
  }

  /**
   * Whether the layout may ever move data to spread wear. The lab cannot see that a layout never
   * will, so it allows for perfect levelling at the high end of a life. Return false if each file
   * keeps its addresses, to get a narrow range.
   */
  default boolean levelsWear() {
    return true;
  }

  /**
   * Prepares a blank partition so that it mounts with no files. By default it stays blank.
   *
   * @throws FullException if the files can never fit
   */
  default void format(Flash flash, Map<String, Integer> files) {}

  /** Starts from what is in the flash, after formatting or after a power cut. */
  Storage mount(Flash flash, Map<String, Integer> files);
}
