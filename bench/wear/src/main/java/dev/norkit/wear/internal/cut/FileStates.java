package dev.norkit.wear.internal.cut;

import dev.norkit.wear.internal.run.Mounts;
import dev.norkit.wear.internal.scenario.Change;
import dev.norkit.wear.internal.scenario.Contents;
import dev.norkit.wear.internal.scenario.FileSpec;
import dev.norkit.wear.internal.scenario.PartitionSpec;
import dev.norkit.wear.internal.scenario.Product;
import dev.norkit.wear.layout.Promise;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The states that the kit compares: the bytes of every file that exists, by name. States share the
 * arrays of the files that a change leaves alone.
 */
final class FileStates {
  /** Static files that cost less than this to read are read every time. */
  private static final long CHEAP_BYTES = 16 << 10;

  /** Finding a file costs about as much as reading this many bytes. */
  private static final int BYTES_PER_LOOKUP = 256;

  private final Product product;
  private final List<String> names;
  private final BitSet written = new BitSet();
  private final Map<String, byte[]> initial;

  /** For a stretch with these changes, that starts as {@code start} is now. */
  FileStates(Product product, List<Change> changes, Mounts start) {
    this.product = product;
    boolean several = product.partitions().stream().filter(PartitionSpec::holdsData).count() > 1;
    this.names =
        product.files().stream()
            .map(f -> (several ? partition(f).name() + ":" : "") + f.path())
            .toList();
    changes.stream()
        .filter(change -> !change.isReboot())
        .forEach(change -> written.set(change.file));
    this.initial = read(start);
  }

  Map<String, byte[]> initial() {
    return initial;
  }

  Map<String, byte[]> read(Mounts device) {
    return read(device, true);
  }

  /** Reads the files that the stretch writes, and takes the static ones on trust. */
  Map<String, byte[]> glance(Mounts device) {
    return read(device, false);
  }

  private Map<String, byte[]> read(Mounts device, boolean all) {
    Map<String, byte[]> state = new LinkedHashMap<>(2 * names.size());
    for (FileSpec file : product.files()) {
      String name = names.get(file.id());
      byte[] content = all || written.get(file.id()) ? device.read(file) : initial.get(name);
      if (content != null) {
        state.put(name, content);
      }
    }
    return state;
  }

  boolean glanceSavesTime() {
    long cost = 0;
    for (int file = written.nextClearBit(0);
        file < names.size();
        file = written.nextClearBit(file + 1)) {
      cost += BYTES_PER_LOOKUP + initial.getOrDefault(names.get(file), Change.NO_DATA).length;
    }
    return cost > CHEAP_BYTES;
  }

  byte @Nullable [] content(Map<String, byte[]> state, int file) {
    return state.get(names.get(file));
  }

  Map<String, byte[]> after(Map<String, byte[]> before, Change change) {
    byte[] old = content(before, change.file);
    Contents one = new Contents(product);
    one.put(change.file, old == null ? null : old.clone());
    one.apply(change);
    Map<String, byte[]> after = new LinkedHashMap<>(before);
    after.compute(names.get(change.file), (same, replaced) -> one.get(change.file));
    return after;
  }

  Promise promise(int file) {
    return Objects.requireNonNull(partition(product.files().get(file)).layout()).promise();
  }

  Promises promises() {
    Map<String, Promise> byFile = new LinkedHashMap<>();
    product.files().forEach(file -> byFile.put(names.get(file.id()), promise(file.id())));
    return new Promises(byFile);
  }

  private PartitionSpec partition(FileSpec file) {
    return product.partitions().get(file.partition());
  }
}
