package dev.norkit.cli.internal.image;

import dev.norkit.chip.image.LockedFile;
import dev.norkit.cli.internal.common.Finding;
import dev.norkit.cli.internal.common.Root;
import dev.norkit.cli.internal.common.SizeConverter;
import dev.norkit.ftl.StorageException;
import dev.norkit.ftl.VolumeInfo;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.BiFunction;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.Function;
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
  record Opened(String title, Catalog catalog, boolean whole) {}

  Dump load(Root norkit) throws IOException {
    Dump dump = new Dump(file, swapBytes);
    dump.warnings().forEach(norkit::note);
    return dump;
  }

  /** Opens a volume as a device would, so that a read gives the newest data or fails. */
  Opened read(Root norkit) throws IOException {
    return open(norkit, (dump, volume) -> false);
  }

  /**
   * Opens what is left of a volume.
   *
   * @param need reads what the command will, and fails if the loss has to be accepted for that
   */
  Opened salvage(Root norkit, Consumer<Catalog> need) throws IOException {
    return open(
        norkit,
        (dump, volume) -> {
          try {
            need.accept(dump.mount(volume, false));
            return false;
          } catch (StorageException.Damaged e) {
            return true;
          }
        });
  }

  private Opened open(Root norkit, BiPredicate<Dump, VolumeInfo> needsRescue) throws IOException {
    Dump dump = load(norkit);
    VolumeInfo volume = pick(norkit, dump, false);
    dump.shortfall(volume).ifPresent(problem -> norkit.note(file + ": " + problem));
    boolean rescued = dump.formatVersion(volume) != 1 && needsRescue.test(dump, volume);
    Catalog catalog =
        rescued ? Rescue.preview(dump.flash(volume), volume.kind()) : dump.mount(volume, false);
    boolean damaged = rescued || !catalog.volume().damageAtMount().isEmpty();
    if (damaged) {
      noteDamage(norkit, rescued || catalog.volume().formatVersion() == 1);
    }
    return new Opened(dump.describe(volume), catalog, !damaged && dump.shortfall(volume).isEmpty());
  }

  /** Changes what a volume holds; see {@link #rewrite}. */
  void edit(Root norkit, Consumer<Catalog> change) throws IOException {
    rewrite(
        norkit,
        (dump, volume) -> {
          Catalog catalog = dump.mount(volume, true);
          if (!catalog.volume().damageAtMount().isEmpty()) {
            noteDamage(norkit, catalog.volume().formatVersion() == 1);
          }
          change.accept(catalog);
          dump.seal(volume);
          return "";
        });
  }

  /**
   * Changes a volume, replaces the file, and then prints what {@code change} returned, if anything.
   * If it throws, the file stays as it was.
   */
  void rewrite(Root norkit, BiFunction<Dump, VolumeInfo, String> change) throws IOException {
    String outcome =
        rewriteDump(
            norkit,
            dump -> {
              VolumeInfo volume = pick(norkit, dump, true);
              requireWhole(dump, volume);
              try {
                return change.apply(dump, volume);
              } catch (StorageException.Damaged e) {
                throw damaged(e);
              }
            });
    if (!outcome.isEmpty()) {
      norkit.println(outcome);
    }
  }

  /** Replaces the file if {@code change} returns, and has changed the dump. */
  <T> T rewriteDump(Root norkit, Function<Dump, T> change) throws IOException {
    if (Files.notExists(file)) {
      throw new NoSuchFileException(file.toString());
    }
    try (LockedFile locked = norkit.lock(file)) {
      Dump dump = load(norkit);
      byte[] before = dump.digest();
      T outcome = change.apply(dump);
      if (!Arrays.equals(before, dump.digest())) {
        locked.replace(dump::writeTo);
      }
      return outcome;
    }
  }

  void requireWhole(Dump dump, VolumeInfo volume) {
    String shortfall = dump.shortfall(volume).orElse(null);
    if (shortfall != null) {
      throw new Finding(
          file + ": " + shortfall + "\nTo change it all the same, pad it with convert.");
    }
  }

  Finding damaged(StorageException.Damaged cause) {
    return new Finding(file + ": " + cause.getMessage() + "\n" + Rescue.ADVICE);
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

  private void noteDamage(Root norkit, boolean mayMislead) {
    String risk = mayMislead ? ", so data may be missing or old" : "";
    norkit.note(file + ": the volume is damaged" + risk + "; fsck says where");
  }
}
