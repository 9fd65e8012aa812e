package dev.norkit.wear.input;

import dev.norkit.chip.InputException;
import dev.norkit.chip.text.Names;
import dev.norkit.wear.input.PartitionTable.Device;
import dev.norkit.wear.input.PartitionTable.Partition;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads this grammar, after joining wrapped lines and skipping what comes before the value.
 *
 * <pre>
 * devices   = device (";" device)*
 * device    = [id ":"] partition ("," partition)*
 * partition = (number | "-") ["@" number] ["(" name ")"] ["ro"] ["lk"] ["slc"]
 * </pre>
 */
final class MtdpartsParser {
  private static final int MAX_LENGTH = 16_384;
  private static final int MAX_NUMBER_BITS = 48;

  static final Pattern PREFIX =
      pattern("mtdparts(?:_default)?\\h*=\\h*[\"']?|setenv\\h+mtdparts\\h+[\"']?");
  private static final Pattern ID = pattern("([^(;$=]*):");
  private static final Pattern NUMBER =
      pattern("(?:0x(\\p{XDigit}+)|([0-9]+))(?:(\\h*)([kmgtpe])(?![\\w.]*=))?");
  private static final Pattern NAME = pattern("([^)]*)\\)");

  /** After a space, a last {@code ro} is the kernel's own parameter and not a flag. */
  private static final Pattern FLAGS =
      pattern("(?:\\h+(?=(?:ro|lk|slc|\\h){1,9}[,;]))?((ro)?(?:lk)?(?:slc)?)");

  /** Other parameters may follow, but not what looks like a partition that has lost its comma. */
  private static final Pattern END =
      pattern("$|[\"']|\\h+(?![\\h\\d-]|[^\\h=]*[(:])|\\h+--(?:\\h|$)");

  private static final Pattern AFTER_LAST_DEVICE =
      pattern("\\h*(?:$|[\"'])|\\h+(?:[\\w.]+=|[a-z_]+(?:\\h+(?![\\h:])|$))");

  private final String text;
  private final Set<String> warnings = new LinkedHashSet<>();
  private final Matcher token;
  private int position;

  /** Whether the value follows {@code mtdparts=} with no quotes, so that a space would end it. */
  private boolean unquoted;

  MtdpartsParser(String written) {
    if (written.length() > MAX_LENGTH) {
      throw new InputException(
          "the mtdparts string is above the limit of " + MAX_LENGTH + " characters");
    }
    StringBuilder joined = new StringBuilder();
    for (String wrapped : written.replace("\uFEFF", "").lines().toList()) {
      String line = Names.trim(wrapped.replaceFirst("\\\\\\h*$", ""));
      joined.append(line.matches("[\\w.]+=.*") ? " " : "").append(line);
    }
    this.text = Names.trim(joined.toString());
    this.token = PREFIX.matcher(text);
  }

  Mtdparts parse() {
    if (text.isEmpty()) {
      throw new InputException(
          "the mtdparts string is empty; one looks like nor0:64k(boot),-(data)");
    }
    skipToValue();
    Map<String, Device> devices = new LinkedHashMap<>();
    do {
      int start = position;
      String id = take(ID) ? Names.trim(token.group(1)) : "";
      if (devices.containsKey(id)) {
        position = start;
        throw error("the device " + Names.quote(id) + " comes twice");
      }
      if (id.isEmpty()) {
        warnings.add("Linux will not read this without a device id in front, such as nor0:");
      }
      warnOfSpaceIn(id);
      devices.put(id, new Device(id, partitions()));
    } while (anotherDevice());
    if (!take(END)) {
      throw error(
          "expected , or ; after size@offset(name)ro, in which a size is like 4096, 0x1000, 4k or 1m");
    }
    if (PREFIX.matcher(text).find(position)) {
      throw new InputException("mtdparts= comes twice; keep one");
    }
    return new Mtdparts(
        new PartitionTable(List.copyOf(devices.values()), List.copyOf(warnings), true));
  }

  private boolean anotherDevice() {
    if (!take(';')) {
      return false;
    }
    boolean trailing = AFTER_LAST_DEVICE.matcher(text).region(position, text.length()).lookingAt();
    if (trailing) {
      warnings.add("Linux will not read this with a ; at its end");
    }
    return !trailing;
  }

  private void skipToValue() {
    if (token.find()) {
      int start;
      do {
        start = token.start();
        position = token.end();
      } while (take(PREFIX));
      boolean quoteBefore = start > 0 && text.charAt(start - 1) == '"';
      unquoted = !quoteBefore && text.substring(start, position).matches("(?i)mtdparts\\h*=\\h*");
    } else if (text.startsWith("\"") || text.startsWith("'")) {
      position = 1;
    }
  }

  private List<Partition> partitions() {
    List<Partition> partitions = new ArrayList<>();
    long next = 0;
    do {
      if (!partitions.isEmpty() && partitions.get(partitions.size() - 1).sizeBytes().isEmpty()) {
        throw error("a partition follows the one of size -, which must be its device's last");
      }
      Partition partition = partition(partitions.size(), next);
      partitions.add(partition);
      next = partition.offset() + partition.sizeBytes().orElse(0);
    } while (take(','));
    return partitions;
  }

  private Partition partition(int index, long next) {
    int start = position;
    OptionalLong size =
        take('-')
            ? OptionalLong.empty()
            : OptionalLong.of(number("a size, such as 64k, or - for the rest"));
    if (size.equals(OptionalLong.of(0))) {
      position = start;
      throw error("a partition cannot have size 0");
    }
    long offset = take('@') ? number("an offset, such as 64k or 0x10000") : next;
    String name = String.format(Locale.ROOT, "Partition_%03d", index);
    if (take('(')) {
      if (!take(NAME)) {
        throw error("the name has no closing bracket");
      }
      name = token.group(1);
      warnOfSpaceIn(name);
    }
    take(FLAGS);
    if (!token.group().equals(token.group(1).toLowerCase(Locale.ROOT))) {
      warnings.add("Linux wants flags in lower case, with no space before them");
    }
    return new Partition(name, offset, size, token.group(2) != null, "");
  }

  private long number(String expected) {
    skipSpaces();
    int start = position;
    if (!take(NUMBER)) {
      throw error("expected " + expected);
    }
    String digits = token.group(token.group(1) != null ? 1 : 2);
    int radix = token.group(1) != null ? 16 : digits.startsWith("0") ? 8 : 10;
    int shift = 0;
    if (token.group(4) != null) {
      shift = 10 * ("kmgtpe".indexOf(token.group(4).toLowerCase(Locale.ROOT)) + 1);
      warnOfSpaces(!token.group(3).isEmpty());
    }
    if (radix == 8 && !digits.matches("[0-7]+")) {
      position = start;
      throw error("a leading zero makes a number octal, which has no 8 or 9");
    }
    BigInteger number = new BigInteger(digits, radix).shiftLeft(shift);
    if (number.bitLength() > MAX_NUMBER_BITS) {
      position = start;
      throw error("the number is above the limit of 256 TiB");
    }
    return number.longValue();
  }

  private boolean take(Pattern pattern) {
    boolean found = token.usePattern(pattern).region(position, text.length()).lookingAt();
    position = found ? token.end() : position;
    return found;
  }

  /** Takes a punctuation mark, with any spaces before it. */
  private boolean take(char mark) {
    int at = afterSpaces();
    if (at == text.length() || text.charAt(at) != mark) {
      return false;
    }
    skipSpaces();
    position++;
    return true;
  }

  private void skipSpaces() {
    warnOfSpaces(afterSpaces() > position);
    position = afterSpaces();
  }

  private int afterSpaces() {
    int at = position;
    while (at < text.length()
        && (text.charAt(at) == '\t' || Character.isSpaceChar(text.charAt(at)))) {
      at++;
    }
    return at;
  }

  private void warnOfSpaces(boolean found) {
    if (found) {
      warnings.add("Linux stops reading at a space, so leave spaces out on the target");
    }
  }

  private void warnOfSpaceIn(String name) {
    if (unquoted && name.contains(" ")) {
      warnings.add(
          "Linux will not read this, as the space in "
              + Names.quote(name)
              + " ends a kernel parameter; put the whole value in double quotes");
    }
  }

  private InputException error(String problem) {
    String rest = text.substring(position);
    String cause =
        rest.matches("[^(]*\\$.*") ? "there is a shell variable; put its value in" : problem;
    return new InputException(
        (rest.isEmpty() ? "at the end" : "at " + Names.quote(rest)) + ": " + cause);
  }

  private static Pattern pattern(String regex) {
    return Pattern.compile(regex, Pattern.CASE_INSENSITIVE);
  }
}
