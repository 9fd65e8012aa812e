package dev.norkit.wear.internal.reader;

import dev.norkit.chip.FlashPart;
import dev.norkit.chip.Geometry;
import dev.norkit.chip.text.Names;
import dev.norkit.chip.text.Sizes;
import dev.norkit.ftl.VolumeOptions;
import dev.norkit.wear.input.Mtdparts.Placed;
import dev.norkit.wear.internal.layout.RawLayout;
import dev.norkit.wear.internal.layout.VolumeLayout;
import dev.norkit.wear.internal.scenario.PartitionSpec;
import dev.norkit.wear.internal.toml.Section;
import dev.norkit.wear.internal.toml.Value;
import dev.norkit.wear.layout.Layout;
import dev.norkit.wear.layout.Layouts;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Places a scenario's {@code [[partition]]} sections on the chip. */
final class PartitionReader {
  private static final int MAX_NAME_CHARS = 64;

  private final FlashPart part;
  private final Geometry chip;
  private final Optional<Table> table;
  private final List<Layout> ownLayouts;
  private final List<PartitionSpec> partitions = new ArrayList<>();

  PartitionReader(FlashPart part, Optional<Table> table, List<Layout> ownLayouts) {
    this.part = part;
    this.chip = part.geometry();
    this.table = table;
    this.ownLayouts = ownLayouts;
  }

  /** The partitions in file order, and then as reserved ones those that only the table names. */
  List<PartitionSpec> read(Section root) {
    root.sections("partition").forEach(this::add);
    if (partitions.stream().noneMatch(PartitionSpec::holdsData)) {
      throw root.error("no partition holds data; add a [[partition]] with a layout such as \"fs\"");
    }
    for (Placed rest : table.map(Table::placed).orElse(List.of())) {
      PartitionSpec spec =
          new PartitionSpec(rest.name(), (int) rest.offset(), rest.sizeBytes(), null);
      if (rest.problems().isEmpty() && overlapping(spec).isEmpty()) {
        partitions.add(spec);
      }
    }
    return List.copyOf(partitions);
  }

  private void add(Section section) {
    section.allow("name", "offset", "size", "layout", "ram", "format");
    String name = name(section.get("name"));
    Layout layout = layout(section.get("layout"));
    Optional<Placed> named = table.flatMap(places -> places.find(name));
    if (named.isEmpty() && table.isPresent() && section.find("size").isEmpty()) {
      String kind = table.get().kind().equals("mtdparts") ? "mtdparts partition" : "partition";
      throw section.get("name").error(Names.unknown(kind, name, table.get().names()));
    }
    PartitionSpec spec =
        named.isPresent()
            ? fromTable(section, name, layout, named.get())
            : fromKeys(section, name, layout);
    Optional<PartitionSpec> other = overlapping(spec);
    if (other.isPresent()) {
      String advice =
          spec.offset() < other.get().offset()
              ? "end it at 0x%X".formatted(other.get().offset())
              : "start it at 0x%X or make that one smaller".formatted(other.get().end());
      throw section
          .find("offset")
          .orElseGet(() -> section.get("name"))
          .error("%s overlaps %s; %s".formatted(extent(spec), extent(other.get()), advice));
    }
    int blocks = chip.slice(spec.offset(), spec.sizeBytes()).blockCount();
    if (layout != null && blocks < layout.minBlocks()) {
      throw section
          .get("layout")
          .error(
              "\"%s\" needs at least %d blocks, and %s has %d; make the partition larger"
                  .formatted(layout.name(), layout.minBlocks(), extent(spec), blocks));
    }
    partitions.add(withVolume(section, spec));
  }

  private PartitionSpec withVolume(Section section, PartitionSpec plain) {
    PartitionSpec spec = plain;
    for (String key : Settings.VOLUME_KEYS) {
      Optional<Value> value = section.find(key);
      if (value.isEmpty()) {
        continue;
      } else if (!(plain.layout() instanceof VolumeLayout)) {
        throw value.get().error("is only for the layouts \"fs\" and \"store\"; remove this");
      }
      VolumeOptions before = spec.volume();
      spec = spec.withVolume(value.get().as(text -> Settings.volume(before, key, text)));
      Optional<String> unsafe = spec.unsafeOn(part);
      if (unsafe.isPresent()) {
        throw value.get().error(unsafe.get());
      }
    }
    return spec;
  }

  private String name(Value value) {
    String name = Names.trim(value.text());
    if (name.isEmpty() || name.length() > MAX_NAME_CHARS) {
      throw value.error("must have 1 to " + MAX_NAME_CHARS + " characters");
    }
    if (Names.match(name, partitions.stream().map(PartitionSpec::name).toList()).isPresent()) {
      throw value.error("two partitions are named " + Names.quote(name) + "; rename one");
    }
    return name;
  }

  private @Nullable Layout layout(Value value) {
    if (is(value, PartitionSpec.RESERVED)) {
      return null;
    }
    Layout raw = new RawLayout();
    return is(value, raw.name()) ? raw : value.as(name -> Layouts.named(name, ownLayouts));
  }

  private PartitionSpec fromTable(
      Section section, String name, @Nullable Layout layout, Placed place) {
    Table source = table.orElseThrow();
    if (!place.problems().isEmpty()) {
      throw source.key().error(Names.quote(name) + " " + String.join("; it ", place.problems()));
    }
    int offset = (int) place.offset();
    Optional<Value> start = section.find("offset");
    if (start.isPresent() && start.get().size(Integer.MAX_VALUE) != offset) {
      throw start.get().error("%s says 0x%X; remove this key".formatted(source.kind(), offset));
    }
    Optional<Value> size = section.find("size");
    if (size.isPresent() && size(size.get(), offset) != place.sizeBytes()) {
      throw size.get()
          .error(source.kind() + " says " + Sizes.format(place.sizeBytes()) + "; remove this key");
    }
    return new PartitionSpec(name, offset, place.sizeBytes(), layout);
  }

  private PartitionSpec fromKeys(Section section, String name, @Nullable Layout layout) {
    Optional<Value> given = section.find("offset");
    int follows = partitions.isEmpty() ? 0 : partitions.get(partitions.size() - 1).end();
    int offset = given.map(value -> value.size(Integer.MAX_VALUE)).orElse(follows);
    Value start = given.orElseGet(() -> section.get("name"));
    if (offset >= chip.sizeBytes()) {
      throw start.error(
          "%s would start at 0x%X, but the chip ends at 0x%X"
              .formatted(Names.quote(name), offset, chip.sizeBytes()));
    }
    checkBoundary(start, name, "starts", offset, 0);
    Value size = section.get("size");
    int sizeBytes = size(size, offset);
    int room = chip.sizeBytes() - offset;
    if (sizeBytes == 0 || sizeBytes > room) {
      throw size.error(
          "%s at 0x%X can have from one block to %s, which is \"rest\""
              .formatted(Names.quote(name), offset, Sizes.format(room)));
    }
    checkBoundary(size, name, "ends", offset + sizeBytes, offset);
    return new PartitionSpec(
        name, offset, sizeBytes, layout, VolumeOptions.DEFAULT, given.isEmpty(), is(size, "rest"));
  }

  private int size(Value size, int offset) {
    return is(size, "rest") ? chip.sizeBytes() - offset : size.size(Integer.MAX_VALUE);
  }

  /** Advises values of the key, which counts from {@code origin}. */
  private void checkBoundary(Value key, String name, String verb, int address, int origin) {
    if (address == chip.sizeBytes() || chip.blockStart(chip.blockAt(address)) == address) {
      return;
    }
    int below = chip.blockStart(chip.blockAt(address));
    int above = chip.blockEnd(chip.blockAt(address));
    String lower = below == origin ? "" : "\"" + Sizes.format(below - origin) + "\" or ";
    throw key.error(
        "%s %s at 0x%X, inside a block; the nearest boundaries are 0x%X and 0x%X, so use %s\"%s\""
            .formatted(
                Names.quote(name),
                verb,
                address,
                below,
                above,
                lower,
                Sizes.format(above - origin)));
  }

  private Optional<PartitionSpec> overlapping(PartitionSpec spec) {
    return partitions.stream()
        .filter(other -> spec.offset() < other.end() && other.offset() < spec.end())
        .findFirst();
  }

  private static String extent(PartitionSpec spec) {
    return "%s (0x%X to 0x%X)".formatted(Names.quote(spec.name()), spec.offset(), spec.end());
  }

  private static boolean is(Value value, String word) {
    return Names.match(value.text(), List.of(word)).isPresent();
  }
}
