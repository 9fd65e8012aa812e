package dev.norkit.wear.internal.part;

import dev.norkit.chip.Geometry;
import dev.norkit.chip.InputException;
import dev.norkit.chip.text.Names;
import dev.norkit.chip.text.Sizes;
import dev.norkit.wear.internal.toml.Value;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Reads blocks in address order, such as {@code 16K + 2 x 8K + 32K}, or an array of such terms. */
final class BlockMapReader {
  private static final int MAX_BLOCKS = 65_536;

  /** A comma between two digits is left for {@link Sizes} to judge. */
  private static final Pattern SEPARATOR = Pattern.compile("[+;]|(?<!\\d),|,(?!\\d)");

  private static final Pattern RUN = Pattern.compile("([1-9]\\d{0,8})\\h*[xX×*](.*)");

  private final IntStream.Builder sizes = IntStream.builder();
  private long blockCount;

  private BlockMapReader() {}

  static Geometry read(Value value) {
    BlockMapReader map = new BlockMapReader();
    value.list().forEach(element -> element.as(map::add));
    try {
      return Geometry.of(map.sizes.build().toArray());
    } catch (IllegalArgumentException e) {
      throw value.error(String.valueOf(e.getMessage()));
    }
  }

  private BlockMapReader add(String terms) {
    for (String term : SEPARATOR.split(terms, -1)) {
      Matcher run = RUN.matcher(Names.trim(term));
      int count = run.matches() ? Integer.parseInt(run.group(1)) : 1;
      int size = size(run.matches() ? run.group(2) : term);
      blockCount += count;
      if (blockCount > MAX_BLOCKS) {
        throw new InputException("there are more blocks than the limit of " + MAX_BLOCKS);
      }
      IntStream.range(0, count).forEach(block -> sizes.add(size));
    }
    return this;
  }

  private static int size(String text) {
    try {
      return Sizes.parse(Names.trim(text), Geometry.MAX_SIZE_BYTES);
    } catch (InputException e) {
      throw new InputException(e.getMessage() + "\nA block map looks like \"2 x 8K + 15 x 64K\".");
    }
  }
}
