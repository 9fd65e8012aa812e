package dev.norkit.ftl;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.norkit.ftl.internal.Edits;
import dev.norkit.ftl.internal.Edits.Action;
import dev.norkit.ftl.internal.KeyTable;
import dev.norkit.ftl.internal.engine.Engine;
import dev.norkit.ftl.internal.format.Keys;
import java.util.Objects;

/**
 * For faces: what a format 2 volume keeps on flash beside its objects, so that a face needs no
 * memory that grows with its contents. Methods that take a batch add a change to it.
 *
 * <ul>
 *   <li><i>Names</i>: small values, each under a parent's number and 1 to 255 bytes of UTF-8.
 *   <li><i>Claims</i>: which object numbers are in use, even by something empty.
 *   <li><i>Temporary</i> objects, which the next writable mount deletes.
 *   <li><i>Overlays</i>: objects that collect changes to another, to be merged into it in one
 *       batch.
 * </ul>
 */
public final class NameIndex {
  /** The most bytes in a name's value. */
  public static final int MAX_VALUE_BYTES = 1536;

  /** Takes names, in no useful order. It must not use the volume. */
  @FunctionalInterface
  public interface Visitor {
    void visit(int parent, String name, byte[] value);
  }

  Runnable afterLoss = () -> {};

  private final Engine engine;

  NameIndex(Engine engine) {
    this.engine = engine;
  }

  /** The value of a name, or an empty array if there is no such name. */
  public byte[] find(int parent, String name) {
    byte[] bytes = name.getBytes(UTF_8);
    // A lone surrogate turns into a question mark, and must not find the name that has one.
    return isAscii(name) || new String(bytes, UTF_8).equals(name)
        ? engine.find(checked(parent), bytes)
        : Edits.NOTHING;
  }

  public boolean isEmpty(int parent) {
    return !engine.hasNames(Keys.directory(checked(parent)), Keys.directoryEnd(parent));
  }

  public void list(int parent, Visitor visitor) {
    engine.forEachName(Keys.directory(checked(parent)), Keys.directoryEnd(parent), visitor);
  }

  /**
   * Lists the names of all parents. Unlike {@link #list}, it passes over those that are damaged.
   */
  public void listAll(Visitor visitor) {
    engine.forEachName(Keys.NAMES, Keys.END, visitor);
  }

  /** Makes a name, or gives it a new value. The value must not be empty. */
  public void link(Batch batch, int parent, String name, byte[] value) {
    Objects.checkIndex(value.length - 1, MAX_VALUE_BYTES);
    byte[] bytes = KeyTable.encode(name);
    byte[] entry = new byte[1 + bytes.length + value.length];
    entry[0] = (byte) bytes.length;
    System.arraycopy(bytes, 0, entry, 1, bytes.length);
    System.arraycopy(value, 0, entry, 1 + bytes.length, value.length);
    batch.edits.add(Action.LINK, checked(parent), 0, entry.length, entry, 0).name = bytes;
  }

  public void unlink(Batch batch, int parent, String name) {
    batch.edits.add(Action.LINK, checked(parent), 0, 0, Edits.NOTHING, 0).name =
        KeyTable.encode(name);
  }

  /**
   * The lowest object number from some one on that is neither claimed nor temporary.
   *
   * @throws StorageException.Full if there is none
   */
  public int unclaimed(int from) {
    int id = engine.unclaimed(Math.max(1, from));
    if (id >= Keys.IDS) {
      throw new StorageException.Full(1, 0, Long.MAX_VALUE);
    }
    return id;
  }

  /** The lowest claimed number from some one on, or 0. */
  public int claimed(int from) {
    return engine.claimed(Math.max(1, from));
  }

  public void setClaimed(Batch batch, int id, boolean claimed) {
    batch.add(Action.FLAG, id, (int) Keys.CLAIMED, claimed ? 1 : 0, Edits.NOTHING, 0);
  }

  public void setTemporary(Batch batch, int id, boolean temporary) {
    batch.add(Action.FLAG, id, (int) Keys.TEMPORARY, temporary ? 1 : 0, Edits.NOTHING, 0);
  }

  public void writeOverlay(Batch batch, int id, int offset, byte[] data, int length) {
    batch.add(
        Action.WRITE_OVERLAY, id, offset, Objects.checkIndex(length, data.length + 1), data, 0);
  }

  /** Removes all of an overlay from an offset on. */
  public void cutOverlay(Batch batch, int id, int offset) {
    batch.add(Action.CUT_OVERLAY, id, offset, 0, Edits.NOTHING, 0);
  }

  /** Copies an overlay's bytes into an object, which must by then reach as far as they do. */
  public void mergeOverlay(Batch batch, int overlay, int id) {
    ObjectLog.checkId(overlay);
    batch.add(Action.MERGE_OVERLAY, id, overlay, 0, Edits.NOTHING, 0);
  }

  /** Lays an overlay's bytes over those in a buffer. */
  public void readOverlay(int id, int offset, byte[] buffer, int bufferOffset, int length) {
    ObjectLog.checkId(id);
    Objects.checkFromIndexSize(bufferOffset, length, buffer.length);
    engine.readOverlay(
        id, Objects.checkIndex(offset, Integer.MAX_VALUE), buffer, bufferOffset, length);
  }

  /** Says what to do after {@link Volume#acceptLoss}: name what has lost its name. */
  public void afterLoss(Runnable repair) {
    afterLoss = repair;
  }

  private static boolean isAscii(String name) {
    int all = 0;
    for (int i = 0; i < name.length(); i++) {
      all |= name.charAt(i);
    }
    return all < 0x80;
  }

  private static int checked(int parent) {
    return Objects.checkIndex(parent, Keys.IDS);
  }
}
