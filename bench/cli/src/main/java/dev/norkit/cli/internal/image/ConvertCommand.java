package dev.norkit.cli.internal.image;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.norkit.chip.FlashPart;
import dev.norkit.chip.InputException;
import dev.norkit.chip.image.Image;
import dev.norkit.chip.image.ImageFormat;
import dev.norkit.chip.image.LockedFile;
import dev.norkit.chip.text.Sizes;
import dev.norkit.cli.internal.common.Exit;
import dev.norkit.cli.internal.common.Root;
import dev.norkit.cli.internal.common.SizeConverter;
import dev.norkit.ftl.VolumeInfo;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

@Command(name = "convert", description = "Convert between raw, Intel HEX and S-record images.")
public final class ConvertCommand implements Callable<Integer> {
  /** Binary files that wrap an image, by their first four bytes. */
  private static final Map<String, String> CONTAINERS =
      Map.of(
          "\177ELF", "an ELF file; objcopy -O ihex makes an image of it",
          "UF2\n", "a UF2 file, which norkit does not read",
          "DfuS", "a DfuSe file, which norkit does not read");

  @ParentCommand Root norkit;

  @Parameters(index = "0", paramLabel = "IN", description = "Its content gives its format.")
  Path in;

  @Parameters(
      index = "1",
      paramLabel = "OUT",
      description = "Its extension gives its format: .bin, .hex or .srec.")
  Path out;

  @Mixin ChipOptions chip;

  @Option(
      names = "--offset",
      paramLabel = "N",
      converter = SizeConverter.class,
      description = "Where in the chip a raw input belongs (default 0).")
  long offset;

  @Option(names = "--swap-bytes", description = "Exchange the two bytes of every 16-bit word.")
  boolean swapBytes;

  @Option(
      names = "--raw",
      description = "Take the bytes of IN as they are, whatever they look like.")
  boolean forceRaw;

  @Override
  public Integer call() throws IOException {
    FlashPart part = chip.part();
    ImageFormat format =
        ImageFormat.byExtension(out)
            .orElseThrow(
                () ->
                    new InputException(
                        out + ": the extension gives the format; use .bin, .hex or .srec"));
    // The two files may be one, so the lock comes before the reading.
    try (LockedFile target = norkit.lock(out)) {
      Image image = read(part.geometry().sizeBytes());
      if (swapBytes) {
        image.swapBytes();
      }
      if (format != ImageFormat.RAW && !part.rewritable()) {
        leaveOutFreeSpace(image, part);
      }
      target.replace(stream -> image.write(stream, format));
      report(image, format);
    }
    return Exit.OK;
  }

  private Image read(int chipBytes) throws IOException {
    boolean raw = forceRaw || ImageFormat.byContent(in) == ImageFormat.RAW;
    if (raw && !forceRaw && !ImageFormat.byExtension(in).equals(Optional.of(ImageFormat.RAW))) {
      refuseContainer();
    } else if (!raw && offset != 0) {
      throw new InputException(
          in + ": has addresses of its own; --offset is for raw input, and --base moves records");
    }
    Image image =
        raw
            ? Image.readRaw(in, chipBytes, chip.base, offset)
            : Image.read(in, chipBytes, chip.base);
    if (image.givenBytes() == 0) {
      throw new InputException(in + ": holds no data");
    }
    if (raw && swapBytes && (image.givenBytes() % 2 != 0 || offset % 2 != 0)) {
      throw new InputException(
          in + ": --swap-bytes needs whole 16-bit words, but the length or the offset is odd");
    }
    return image;
  }

  private void refuseContainer() throws IOException {
    try (InputStream stream = Files.newInputStream(in)) {
      String container = CONTAINERS.get(new String(stream.readNBytes(4), ISO_8859_1));
      if (container != null) {
        throw new InputException(in + ": is " + container + "; --raw copies it as it is");
      }
    }
  }

  private static void leaveOutFreeSpace(Image image, FlashPart part) {
    for (VolumeInfo volume : VolumeInfo.find(image.bytes())) {
      int room = image.bytes().length - volume.offset();
      image.leaveOutErased(volume.offset(), Math.min(volume.geometry().sizeBytes(), room), part);
    }
  }

  private void report(Image image, ImageFormat format) {
    image.warnings().forEach(norkit::note);
    int missing = image.bytes().length - image.givenBytes();
    if (format == ImageFormat.RAW && missing > 0) {
      norkit.note(
          String.format(
              "%s gives %s of the chip's %s; the rest is padded with FF",
              in, Sizes.format(image.givenBytes()), Sizes.format(image.bytes().length)));
    }
    if (format == ImageFormat.RAW && image.format() == ImageFormat.RAW && chip.base != 0) {
      norkit.note("--base means nothing between raw files; --offset places one in the chip");
    }
    if (!swapBytes && Dump.looksSwapped(image)) {
      norkit.note(in + " seems to have the bytes of each word swapped; --swap-bytes undoes that");
    }
    norkit.println(
        String.format(
            "%s: %s, %s, from %s%s",
            out,
            format,
            Sizes.format(format == ImageFormat.RAW ? image.bytes().length : image.givenBytes()),
            image.format(),
            swapBytes ? ", bytes swapped" : ""));
  }
}
