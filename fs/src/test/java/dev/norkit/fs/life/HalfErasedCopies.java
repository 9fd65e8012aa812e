package dev.norkit.fs.life;

import dev.norkit.chip.model.FlashChip;
import dev.norkit.fs.FlashFs;
import dev.norkit.ftl.internal.format.Label;
import dev.norkit.ftl.internal.format.Layout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Filesystems in which a copy was cut, and then its erase, in the worst way: the stamp is still
 * sound, the records are gone, and the zeros have set the latch that vouches for them.
 */
public final class HalfErasedCopies {
  /** A chip as the first cut left it, and as the second did. Both hold the same files. */
  public record Pair(FlashChip before, FlashChip after) {}

  private static final int BLOCKS = 3;

  private final FlashChip chip = Chips.of(Chips.Kind.SPI, BLOCKS);
  private final FlashFs fs = FlashFs.format(chip.flash(), Subject.SMALLEST);
  private final Layout layout = Label.parse(chip.dump(), 0).layoutOn(chip.flash().geometry());
  private final List<Pair> pairs = new ArrayList<>();
  private int lastAddress;

  private HalfErasedCopies() {}

  public static List<Pair> all() {
    return new HalfErasedCopies().collect();
  }

  private List<Pair> collect() {
    chip.onCutPoint(
        point -> {
          int offset = lastAddress % layout.segmentBytes;
          int start = lastAddress - offset;
          boolean finished = chip.dump(start + layout.completeAt, 1)[0] == 0;
          if (!finished && (offset == layout.stampAt || offset == layout.epochAt)) {
            addPairs(start);
          }
          lastAddress = point.address();
        });
    SplittableRandom random = new SplittableRandom(1);
    for (int n = 0; n < 150; n++) {
      byte[] data = new byte[100];
      random.nextBytes(data);
      fs.writeFile("n" + random.nextInt(8), data);
    }
    return pairs;
  }

  private void addPairs(int start) {
    byte[] zeroed = chip.dump();
    Arrays.fill(zeroed, start + layout.confirmedAt, start + layout.segmentBytes, (byte) 0);

    // The spoiled latch has its try, and a last mark that was cut and now reads blank.
    byte[] weaklySpoiled = zeroed.clone();
    Arrays.fill(weaklySpoiled, start + layout.spoiledAt, start + layout.spoiledAt + 2, (byte) 0);
    pairs.add(new Pair(holding(chip.dump()), holding(weaklySpoiled)));

    Arrays.fill(zeroed, start, start + layout.stampAt, (byte) -1);
    pairs.add(new Pair(holding(chip.dump()), holding(zeroed)));
  }

  private static FlashChip holding(byte[] image) {
    FlashChip loaded = Chips.of(Chips.Kind.SPI, BLOCKS);
    loaded.load(0, image);
    return loaded;
  }
}
