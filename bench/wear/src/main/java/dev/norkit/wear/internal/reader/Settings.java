package dev.norkit.wear.internal.reader;

import dev.norkit.chip.Geometry;
import dev.norkit.chip.InputException;
import dev.norkit.chip.text.Names;
import dev.norkit.chip.text.Sizes;
import dev.norkit.ftl.VolumeOptions;
import dev.norkit.wear.internal.layout.VolumeLayout;
import dev.norkit.wear.internal.part.PartFinder;
import dev.norkit.wear.internal.scenario.PartitionSpec;
import dev.norkit.wear.internal.scenario.Product;
import dev.norkit.wear.layout.CLayout;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Changes one of a product's settings by name, as {@code --vary} does. */
public final class Settings {
  static final List<String> VOLUME_KEYS = List.of("ram", "format");

  /** A budget is set aside in full, so it must fit a host's heap many times over. */
  private static final int MAX_RAM_BYTES = 16 << 20;

  private static final String PART = "part";
  private static final String SIZE = "size";

  private Settings() {}

  /**
   * The product with that setting changed. A part file is taken from the working directory.
   *
   * @throws InputException if there is no such setting, or the value does not suit it
   */
  public static Product change(Product product, String typedKey, String typedValue)
      throws IOException {
    List<String> keys = keys(product);
    String key =
        Names.match(typedKey, keys)
            .orElseThrow(() -> new InputException(Names.unknown("setting", typedKey, keys)));
    String value = Names.trim(typedValue);
    String change = key + "=" + value;
    try {
      return changed(product, key, value).noting(change);
    } catch (InputException e) {
      throw new InputException(Names.printable(change) + ": " + e.getMessage());
    }
  }

  private static List<String> keys(Product product) {
    List<String> keys = new ArrayList<>(List.of(PART));
    for (PartitionSpec partition : product.partitions()) {
      if (partition.holdsFiles()) {
        keys.add(partition.name() + "." + SIZE);
      }
      if (partition.layout() instanceof VolumeLayout) {
        VOLUME_KEYS.forEach(key -> keys.add(partition.name() + "." + key));
      }
      if (partition.layout() instanceof CLayout own) {
        own.params().keySet().forEach(param -> keys.add(own.name() + "." + param));
      }
    }
    return keys.stream().distinct().toList();
  }

  private static Product changed(Product product, String key, String value) throws IOException {
    if (key.equals(PART)) {
      Product moved = product.withPart(PartFinder.resolve(value, Path.of("")));
      // The builder knows how fast the part can be clocked.
      moved.chip();
      return moved;
    }
    String owner = key.substring(0, key.lastIndexOf('.'));
    String setting = key.substring(owner.length() + 1);
    if (product.partitions().stream().anyMatch(spec -> hasParam(spec, owner, setting))) {
      int number = number(value);
      return product.withPartitions(
          spec ->
              spec.layout() instanceof CLayout own && hasParam(spec, owner, setting)
                  ? spec.withLayout(own.withParam(setting, number))
                  : spec);
    }
    int partition = product.dataPartition(owner);
    if (setting.equals(SIZE)) {
      return product.withSize(partition, Sizes.parse(value, Geometry.MAX_SIZE_BYTES));
    }
    PartitionSpec chosen = product.partitions().get(partition);
    PartitionSpec changed = chosen.withVolume(volume(chosen.volume(), setting, value));
    return product.withPartitions(spec -> spec.equals(chosen) ? changed : spec);
  }

  /** The options with one of the {@link #VOLUME_KEYS} set. */
  static VolumeOptions volume(VolumeOptions options, String key, String value) {
    if (key.equals("ram")) {
      return options.withRamBytes(Sizes.parse(value, MAX_RAM_BYTES));
    } else if (!Names.trim(value).matches("[0-9]{1,9}")) {
      throw new InputException(Names.quote(value) + " is no format; the formats are 1 and 2");
    }
    return options.withFormatVersion(Integer.parseInt(Names.trim(value)));
  }

  private static boolean hasParam(PartitionSpec spec, String layout, String param) {
    return spec.layout() instanceof CLayout own
        && own.name().equals(layout)
        && own.params().containsKey(param);
  }

  /** A parameter is often a size, and now and then below zero. */
  private static int number(String value) {
    return value.startsWith("-")
        ? -Sizes.parse(value.substring(1), Integer.MAX_VALUE)
        : Sizes.parse(value, Integer.MAX_VALUE);
  }
}
