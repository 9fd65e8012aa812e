package dev.norkit.wear.internal.scenario;

import dev.norkit.chip.InputException;
import dev.norkit.wear.RunException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * All of a scenario's files in plain arrays: what a device should hold, or what it was found to.
 */
public final class Contents {
  private static final int SHOWN_BYTES = 8;
  private static final int SHOWN_FILES = 12;

  private final Product scenario;
  private final byte[][] bytes;
  private final int[] lengths;

  /** No files. */
  public Contents(Product scenario) {
    this.scenario = scenario;
    this.bytes = new byte[scenario.files().size()][];
    this.lengths = new int[bytes.length];
    Arrays.fill(bytes, Change.NO_DATA);
    Arrays.fill(lengths, FileSpec.ABSENT);
  }

  /**
   * The files that exist before the run.
   *
   * @throws RunException if they are larger than their partition
   */
  public static Contents initial(Product scenario) {
    Room.check(scenario);
    Contents contents = new Contents(scenario);
    SplittableRandom random = new SplittableRandom(~scenario.seed());
    for (FileSpec file : scenario.files()) {
      if (file.initialBytes() != FileSpec.ABSENT) {
        byte[] data = Payloads.fill(new byte[file.initialBytes()], random);
        if (file.source() != null) {
          load(file.source(), data);
        }
        contents.put(file.id(), data);
      }
    }
    return contents;
  }

  private static void load(Path source, byte[] data) {
    try (InputStream in = Files.newInputStream(source)) {
      in.readNBytes(data, 0, data.length);
    } catch (IOException e) {
      throw new InputException("cannot read " + source + ": " + e.getMessage());
    }
  }

  /** Makes the change here. A reboot changes nothing. */
  public void apply(Change change) {
    int file = change.file;
    switch (change.kind) {
      case REWRITE, REPLACE -> {
        lengths[file] = 0;
        write(file, 0, change.data);
      }
      case APPEND -> write(file, Math.max(lengths[file], 0), change.data);
      case OVERWRITE -> write(file, change.offset, change.data);
      case DELETE -> lengths[file] = FileSpec.ABSENT;
      case DROP -> drop(file, Math.min(change.length, lengths[file]));
      case REBOOT, ERASE, PROGRAM, READ -> {}
    }
  }

  private void drop(int file, int count) {
    if (count > 0) {
      lengths[file] -= count;
      System.arraycopy(bytes[file], count, bytes[file], 0, lengths[file]);
    }
  }

  private void write(int file, int offset, byte[] data) {
    int length = Math.max(lengths[file], 0);
    int end = offset + data.length;
    if (end > bytes[file].length) {
      bytes[file] = Arrays.copyOf(bytes[file], Math.max(end, length + length / 2));
    }
    if (offset > length) {
      Arrays.fill(bytes[file], length, offset, (byte) 0);
    }
    System.arraycopy(data, 0, bytes[file], offset, data.length);
    lengths[file] = Math.max(length, end);
  }

  /** Takes the array over as the file's content; null is no file. */
  public void put(int file, byte @Nullable [] data) {
    bytes[file] = data == null ? Change.NO_DATA : data;
    lengths[file] = data == null ? FileSpec.ABSENT : data.length;
  }

  public byte @Nullable [] get(int file) {
    return lengths[file] == FileSpec.ABSENT ? null : Arrays.copyOf(bytes[file], lengths[file]);
  }

  /** The same files, which later changes to these leave alone. */
  public Contents copy() {
    Contents copy = new Contents(scenario);
    for (int file = 0; file < bytes.length; file++) {
      copy.put(file, get(file));
    }
    return copy;
  }

  /** Says in words where {@code found} first departs from these contents, if it does. */
  public Optional<String> difference(Contents found) {
    for (int file = 0; file < bytes.length; file++) {
      int at = mismatch(found, file);
      if (at >= 0) {
        return Optional.of(
            "%s should be %s, but is %s"
                .formatted(name(file), describe(file, at), found.describe(file, at)));
      }
    }
    return Optional.empty();
  }

  /** The first offset at which a file differs, or -1. */
  private int mismatch(Contents that, int file) {
    if (lengths[file] == FileSpec.ABSENT || that.lengths[file] == FileSpec.ABSENT) {
      return lengths[file] == that.lengths[file] ? -1 : 0;
    }
    return Arrays.mismatch(bytes[file], 0, lengths[file], that.bytes[file], 0, that.lengths[file]);
  }

  private String name(int file) {
    FileSpec spec = scenario.files().get(file);
    return scenario.partitions().get(spec.partition()).name() + ":" + spec.path();
  }

  private String describe(int file, int at) {
    if (lengths[file] == FileSpec.ABSENT) {
      return "absent";
    }
    int end = Math.min(lengths[file], at + SHOWN_BYTES);
    String hex = HexFormat.ofDelimiter(" ").withUpperCase().formatHex(bytes[file], at, end);
    return lengths[file] + " bytes" + (at < end ? " with " + hex + " at " + at : "");
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Contents that
        && Arrays.equals(lengths, that.lengths)
        && difference(that).isEmpty();
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(lengths);
  }

  /** The first few files, each with its size and checksum. */
  @Override
  public String toString() {
    return scenario.files().stream()
        .limit(SHOWN_FILES)
        .map(file -> name(file.id()) + " " + summary(file.id()))
        .collect(Collectors.joining(", ", "{", bytes.length > SHOWN_FILES ? ", ...}" : "}"));
  }

  private String summary(int file) {
    if (lengths[file] == FileSpec.ABSENT) {
      return "absent";
    }
    CRC32 crc = new CRC32();
    crc.update(bytes[file], 0, lengths[file]);
    return "%d bytes with CRC %08X".formatted(lengths[file], crc.getValue());
  }
}
