package dev.norkit.ftl.internal.v1;

import dev.norkit.ftl.Check;
import dev.norkit.ftl.ObjectLog;
import java.util.List;
import org.eclipse.collections.impl.set.mutable.primitive.IntHashSet;

/** Reads every record of a volume and puts names to the damage. */
final class Checker {
  private Checker() {}

  static Check check(Engine engine, ObjectLog.Owners owners) {
    // Headers are read afresh, as they may have been damaged since the volume was mounted.
    engine.eraser.work(Long.MAX_VALUE);
    Recovery fresh = Recovery.read(engine.medium);
    List<Check.Damage> damage = fresh.damage();
    IntHashSet live = new IntHashSet();
    for (int id : engine.index.ids()) {
      Extents object = engine.index.get(id);
      for (int i = 0; object != null && i < object.count(); i++) {
        if (!engine.contents.isSound(id, object, i)) {
          damage.add(describe(id, object, i, owners));
          live.add(object.address(i));
        }
      }
    }
    for (Block block : engine.blocks.all) {
      if (block.state == Block.State.USED) {
        checkDeadRecords(engine, block, live, damage);
      }
    }
    return new Check(damage, fresh.tornTails());
  }

  private static void checkDeadRecords(
      Engine engine, Block block, IntHashSet reported, List<Check.Damage> damage) {
    Scanner scanner = new Scanner(engine.medium, engine.reader, block);
    while (scanner.next()) {
      int address = scanner.record.address;
      if (!reported.contains(address)
          && !engine.reader.read(block, address)
          && engine.medium.readWord(scanner.record.end() - 2) != 0xFFFF) {
        damage.add(new Check.Damage(address, null, "a record fails its CRC, which loses nothing,"));
      }
    }
  }

  static Check.Damage describe(int id, Extents object, int i, ObjectLog.Owners owners) {
    String owner = id == WearNotes.ID ? "the list of erase counts" : owners.of(id, object.start(i));
    String bytes = "bytes " + object.start(i) + " to " + (object.end(i) - 1);
    return switch (object.kind(i)) {
      case Extents.MISSING -> new Check.Damage(-1, owner, "the record of " + bytes + " is gone");
      case RecordHeader.LOST ->
          new Check.Damage(object.address(i), owner, bytes + " were found damaged, as noted");
      default -> new Check.Damage(object.address(i), owner, bytes + " fail their CRC");
    };
  }
}
