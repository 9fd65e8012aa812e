package dev.norkit.ftl.internal.engine;

import dev.norkit.ftl.Check;
import dev.norkit.ftl.ObjectLog;
import dev.norkit.ftl.StorageException;
import dev.norkit.ftl.internal.format.Keys;
import dev.norkit.ftl.internal.format.Run;
import dev.norkit.ftl.internal.log.Failures;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Reads every node and every live record, and puts damage into words. */
final class Checker {
  private Checker() {}

  static Check check(Parts parts, ObjectLog.Owners owners) {
    parts.collector().eraser.finish();
    // Headers are read afresh, as they may have been damaged since the volume was mounted.
    List<Check.Damage> damage = new ArrayList<>();
    List<Integer> tornTails = List.of();
    try {
      Mount fresh = Mount.read(parts.log().medium().flash, parts.log().segments().label);
      damage.addAll(fresh.damage());
      tornTails = fresh.tornTails();
    } catch (StorageException e) {
      damage.add(new Check.Damage(-1, null, "it would not mount again: " + e.getMessage()));
    }
    for (Failures.Unsound unsound : findUnsound(parts, damage::add)) {
      damage.add(describe(parts, unsound, owners));
    }
    return new Check(damage.stream().distinct().toList(), tornTails);
  }

  /** All that cannot be read, in key order. */
  static List<Failures.Unsound> findUnsound(Parts parts, Consumer<Check.Damage> repairs) {
    List<Failures.Unsound> unsound = new ArrayList<>();
    Run run = new Run();
    byte[] buffer = parts.log().head().buffer;
    parts.tree().forget();
    parts.log().reader().takeRepair(); // Collection may have mended the debris of a cut.
    for (long key = 0; key < Keys.END; ) {
      try {
        parts.tree().descend(parts.log().journal().root, key);
        for (long end = parts.tree().high(0); key < end; key = Math.min(end, run.end)) {
          if (parts.index().find(key, run).isData() && !parts.index().read(run, buffer, 0)) {
            int address = parts.log().reader().address();
            unsound.add(new Failures.Unsound(address, run.start, run.end, false));
          }
          int repaired = parts.log().reader().takeRepair();
          if (repaired >= 0) {
            repairs.accept(repair(repaired));
          }
        }
      } catch (Failures.Unsound node) {
        unsound.add(node);
        key = Math.max(key + 1, node.to);
      }
    }
    return unsound;
  }

  static Check.Damage repair(int address) {
    return new Check.Damage(address, null, "flipped bits were repaired, which loses nothing,");
  }

  static Check.Damage describe(Parts parts, Failures.Unsound unsound, ObjectLog.Owners owners) {
    if (unsound.inIndex || Keys.isName(unsound.from)) {
      String what = unsound.inIndex ? "part of the index" : "a name";
      return new Check.Damage(unsound.address, null, what + " cannot be read");
    }
    int id = Keys.object(unsound.from);
    int offset = (int) Keys.position(unsound.from);
    String owner;
    try {
      parts.contents().measure(id);
      offset = (int) Keys.position(unsound.from - parts.contents().origin);
      owner = owners.of(id, offset);
    } catch (Failures.Unsound alsoInIndex) {
      owner = "object " + id;
    }
    String bytes = "bytes " + offset + " to " + (offset + unsound.to - unsound.from - 1);
    return unsound.address < 0
        ? new Check.Damage(-1, owner, "the record of " + bytes + " is gone")
        : new Check.Damage(unsound.address, owner, bytes + " fail their CRC");
  }
}
