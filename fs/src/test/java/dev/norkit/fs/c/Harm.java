package dev.norkit.fs.c;

import dev.norkit.chip.Geometry;
import java.util.Arrays;
import java.util.SplittableRandom;

/** Ways to damage a dump, each starting at a byte that has been written. */
enum Harm {
  FLIPPED_BITS,
  ZEROS,
  BLANKS,
  NOISE,
  COPY_OF_OTHER_BYTES,
  ECC_FAULT,
  /** Changes bytes so that a CRC-32 over them still holds. No reader can tell it from the truth. */
  FORGERY;

  private static final long CRC_POLYNOMIAL = 0x105EC76F1L;

  void inflict(Dump dump, SplittableRandom random) {
    byte[] bytes = dump.bytes;
    int from = writtenByte(dump, random);
    int to = Math.min(bytes.length, from + 1 + random.nextInt(1 << random.nextInt(11)));
    switch (this) {
      case FLIPPED_BITS -> {
        for (int flips = 1 + random.nextInt(4); flips > 0; flips--) {
          bytes[random.nextInt(from, to)] ^= (byte) (1 << random.nextInt(8));
        }
      }
      case ZEROS -> Arrays.fill(bytes, from, to, (byte) 0);
      case BLANKS -> Arrays.fill(bytes, from, to, (byte) 0xFF);
      case NOISE -> {
        for (int at = from; at < to; at++) {
          bytes[at] = (byte) random.nextInt();
        }
      }
      case COPY_OF_OTHER_BYTES -> {
        int source = writtenByte(dump, random);
        System.arraycopy(bytes, source, bytes, from, Math.min(to - from, bytes.length - source));
      }
      case ECC_FAULT -> {
        int unit = from - from % dump.writeUnit();
        Arrays.fill(dump.faults, unit, unit + dump.writeUnit(), (byte) 1);
      }
      case FORGERY -> {
        long pattern = CRC_POLYNOMIAL << random.nextInt(8);
        for (int at = from; pattern != 0 && at < bytes.length; at++, pattern >>>= 8) {
          bytes[at] ^= (byte) pattern;
        }
      }
    }
  }

  /** One in four lies near the start of a block, where the headers are. */
  private static int writtenByte(Dump dump, SplittableRandom random) {
    Geometry map = dump.geometry();
    while (true) {
      int at =
          random.nextInt(4) == 0
              ? map.blockStart(random.nextInt(map.blockCount())) + random.nextInt(256)
              : random.nextInt(dump.bytes.length);
      if (dump.bytes[at] != (byte) 0xFF) {
        return at;
      }
    }
  }
}
