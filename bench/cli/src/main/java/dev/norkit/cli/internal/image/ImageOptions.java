package dev.norkit.cli.internal.image;

import dev.norkit.chip.image.LockedFile;
import dev.norkit.cli.internal.common.Finding;
import dev.norkit.cli.internal.common.Root;
import dev.norkit.cli.internal.common.SizeConverter;
import dev.norkit.ftl.Check;
import dev.norkit.ftl.VolumeInfo;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** How the commands that work on an existing volume are told of it, and how they open it. */
final class ImageOptions {
  @Parameters(index = "0", paramLabel = "IMAGE", description = "A raw, Intel HEX or S-record file.")
  Path file;

  @Option(
      names = "--offset",
      paramLabel = "N",
      converter = SizeConverter.class,
      description = "Where the volume starts, if the image holds several.")
  @Nullable Long offset;

  @Option(names = "--swap-bytes", description = "The file has the bytes of each word swapped.")
  boolean swapBytes;

  /**
   * A volume that is open for reading.
   *
   * @param whole false if damage may have taken names or changes out of what it shows
   */
  record Opened(Catalog catalog, boolean whole) {}

  Dump load(Root norkit) throws IOException {
    Dump dump = new Dump(file, swapBytes);
    dump.warnings().forEach(norkit::note);
    return dump;
  }

  Opened read(Root norkit) throws IOException {
    Dump dump = load(norkit);
    VolumeInfo volume = pick(norkit, dump, false);
    Catalog catalog = dump.mount(volume, false);
    dump.shortfall(volume).ifPresent(problem -> norkit.note(file + ": " + problem));
    boolean sound = noteDamage(norkit, catalog);
    return new Opened(catalog, sound && dump.shortfall(volume).isEmpty());
  }

  /** Makes a change and replaces the file. If {@code change} throws, the file stays as it was. */
  void edit(Root norkit, Consumer<Catalog> change) throws IOException {
    if (Files.notExists(file)) {
      throw new NoSuchFileException(file.toString());
    }
    try (LockedFile locked = norkit.lock(file)) {
      Dump dump = load(norkit);
      VolumeInfo volume = pick(norkit, dump, true);
      String shortfall = dump.shortfall(volume).orElse(null);
      if (shortfall != null) {
        throw new Finding(
            file + ": " + shortfall + "\nTo change it all the same, pad it with convert.");
      }
      Catalog catalog = dump.mount(volume, true);
      noteDamage(norkit, catalog);
      change.accept(catalog);
      locked.replace(dump::writeTo);
    }
  }

  private VolumeInfo pick(Root norkit, Dump dump, boolean forWriting) {
    if (offset != null) {
      return dump.at(offset);
    }
    VolumeInfo volume = dump.obvious(forWriting);
    if (dump.volumes().size() > 1) {
      norkit.note(
          String.format(
              "using the %s, of %d volumes; --offset picks another",
              dump.describe(volume), dump.volumes().size()));
    }
    return volume;
  }

  private boolean noteDamage(Root norkit, Catalog catalog) {
    List<Check.Damage> damage = catalog.volume().damageAtMount();
    if (!damage.isEmpty()) {
      norkit.note(file + ": the volume is damaged, so data may be missing or old; fsck says where");
    }
    return damage.isEmpty();
  }
}
