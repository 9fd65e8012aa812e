package dev.norkit.wear.input;

import dev.norkit.chip.InputException;
import dev.norkit.wear.input.PartitionTable.Device;
import dev.norkit.wear.input.PartitionTable.Partition;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;

/**
 * Reads ESP-IDF's binary table, alone or where it lies in a dump of the flash. Little-endian:
 *
 * <pre>
 * partition  AA 50, type(1), subtype(1), offset(4), size(4), name(16), flags(4)
 * checksum   EB EB, 14 x FF, the MD5 of the entries before it(16); optional
 * end        32 x FF
 * </pre>
 */
final class EspBinary {
  private static final int TABLE_BYTES = 0xC00;
  static final int HEAD_BYTES = EspTypes.TABLE_OFFSET + TABLE_BYTES;

  private static final int ENTRY_BYTES = 32;
  private static final short PARTITION = 0x50AA;
  private static final short CHECKSUM = (short) 0xEBEB;
  private static final short END = (short) 0xFFFF;
  private static final int READ_ONLY = 2;

  private EspBinary() {}

  static boolean isIn(byte[] head) {
    return startsAt(head, 0) || startsAt(head, EspTypes.TABLE_OFFSET);
  }

  static PartitionTable read(String file, byte[] head) {
    int start = startsAt(head, 0) ? 0 : EspTypes.TABLE_OFFSET;
    ByteBuffer bytes = ByteBuffer.wrap(head).order(ByteOrder.LITTLE_ENDIAN);
    List<Partition> partitions = new ArrayList<>();
    for (int at = start;
        at + ENTRY_BYTES <= Math.min(head.length, start + TABLE_BYTES);
        at += ENTRY_BYTES) {
      short magic = bytes.getShort(at);
      if (magic == PARTITION && bytes.getInt(at + 8) != 0) {
        partitions.add(partition(bytes, at));
        continue;
      } else if (magic != CHECKSUM && magic != END) {
        throw new InputException(
            String.format("%s: the ESP-IDF table is damaged: no partition is at 0x%X", file, at));
      } else if (magic == CHECKSUM
          && !Arrays.equals(md5(head, start, at), Arrays.copyOfRange(head, at + 16, at + 32))) {
        throw new InputException(file + ": the ESP-IDF table is damaged: its MD5 does not match");
      }
      return new PartitionTable(List.of(new Device(EspTypes.DEVICE, partitions)), List.of(), false);
    }
    throw new InputException(file + ": the ESP-IDF table has no end, so it may be cut short");
  }

  private static boolean startsAt(byte[] head, int at) {
    return at + 2 <= head.length && head[at] == (byte) 0xAA && head[at + 1] == 0x50;
  }

  private static Partition partition(ByteBuffer bytes, int at) {
    byte[] name = new byte[EspTypes.NAME_BYTES];
    bytes.get(at + 12, name);
    return new Partition(
        EspTypes.partitionName(name),
        Integer.toUnsignedLong(bytes.getInt(at + 4)),
        OptionalLong.of(Integer.toUnsignedLong(bytes.getInt(at + 8))),
        (bytes.getInt(at + 28) & READ_ONLY) != 0,
        EspTypes.name(bytes.get(at + 2) & 0xFF, bytes.get(at + 3) & 0xFF));
  }

  private static byte[] md5(byte[] bytes, int from, int to) {
    try {
      return MessageDigest.getInstance("MD5").digest(Arrays.copyOfRange(bytes, from, to));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("this Java has no MD5", e);
    }
  }
}
