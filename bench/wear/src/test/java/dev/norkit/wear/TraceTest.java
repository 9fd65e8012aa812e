package dev.norkit.wear;

import static dev.norkit.wear.Scenarios.COUNTER;
import static dev.norkit.wear.Scenarios.SMALL;
import static dev.norkit.wear.Scenarios.changes;
import static dev.norkit.wear.Scenarios.partition;
import static dev.norkit.wear.Scenarios.small;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.norkit.chip.InputException;
import dev.norkit.wear.internal.scenario.Contents;
import dev.norkit.wear.internal.trace.Routes;
import dev.norkit.wear.internal.trace.TraceSurvey;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TraceTest {
  private static final String HEADER = "time,action,path,offset,size\n";
  private static final String CLEAN =
      HEADER + "0,rewrite,a,,4\n1.5,overwrite,b,8,2\n3,delete,a,,\n";
  private static final List<String> TWO_PASSES =
      List.of(
          "0 rewrite a with 4 bytes",
          "1500 overwrite 2 bytes at 8 in b",
          "3000 delete a",
          "4500 rewrite a with 4 bytes",
          "6000 overwrite 2 bytes at 8 in b",
          "7500 delete a");

  @TempDir Path directory;

  @ParameterizedTest
  @ValueSource(
      strings = {
        CLEAN,
        HEADER + "[ms],,,bytes,bytes\n0,rewrite,a,,4E+00\n1500,overwrite,b,8,2\n3000,delete,a",
        "0,rewrite,a,,4\n1.5,overwrite,b,8,2\n3,delete,a",
        "Unit 7, March\r\n\r\nTIME, Action ,Path,Offset,Size\r\n0, Rewrite, a, 0, 4\r\n,,,,\r\n"
            + "1.5,OVERWRITE,/b,0x8,2.0\r\n# note\r\n3,delete,a,,\r\n\r\n",
        "sep=;\nsize;path;time;action;offset\n4;a;0;rewrite;\n2;b;1,5;overwrite;8\n;a;3;delete;",
        "time (ms)\top\tfile\toffset\tlength\n0\trewrite\ta\t\t4\n1500\toverwrite\tb\t8\t2\n"
            + "3000\tdelete\ta",
        "time,action,path,offset,size,note\n\"0\",\"rewrite\",\"a\",,4,\"two\nlines, \"\"x\"\"\"\n"
            + "\"1,5\",overwrite,b,8,2\ntime,action,path,offset,size,note\n3,delete,a",
        "date,time,action,path,offset,size\n2026-03-04,23:59:59,rewrite,a,,4\n"
            + "2026-03-05,00:00:00.5,overwrite,b,8,2\n2026-03-05,00:00:02,delete,a"
      })
  void tracesAsPeopleSaveThemReadAlike(String csv) throws IOException {
    assertThat(changes(read(csv), 6)).isEqualTo(TWO_PASSES);
    assertThat(changes(read("\uFEFF" + csv, UTF_16LE), 6)).isEqualTo(TWO_PASSES);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1772668799              | 1772668800.5              | 1772668802
          0ms                     | 1500 ms                   | 3s
          0E+00                   | 1.5E+00                   | 3e0
          9:59:59                 | 10:00:00.500              | 10:00:02
          2026-03-04T23:59:59Z    | 2026-03-05T01:00:00.5+01:00 | 2026-03-04 19:00:02 -0500
          28.02.2026 23:59:59     | 01.03.2026 00:00:00.5     | 01.03.2026 00:00:02
          2/28/2026 11:59:59 PM   | 3/1/2026 12:00:00.5 AM    | 3/1/2026 12:00:02 AM
          28/02/26 23:59:59       | 01/03/26 00:00:00.5       | 01/03/26 00:00:02
          03/04/2026 10:00:00     | 03/04/2026 10:00:01.5     | 03/04/2026 10:00:03
          28-Feb-2026 23:59:59    | 1 March 2026 0:00:00.5    | "Mar 1, 2026 00:00:02"
          """)
  void timesMayBeSecondsOrDates(String a, String b, String c) throws IOException {
    assertThat(changes(read(at(a, b, c)), 6)).isEqualTo(TWO_PASSES);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          01/02/2026    | 02/02/2026    | 03/02/2026    | : the dates could be day/month or month/day
          0             | "1,500"       | "3,000"       | : the time "1,500" is ambiguous
          0.5           | "1,5"         | 3             | :3: the time "1,5" is ambiguous
          1772668799000 | 1772668800500 | 1772668802000 | :2: the time "1772668799000" is out of range
          46085.5       | 46085.54167   | 46086         | :3: the time "46085.54167" could be seconds or a spreadsheet
          5             | 6             | 4             | :4: the time "4" is before the row above
          0             | 2026-03-04    | 2026-03-05    | :3: the time "2026-03-04" is not written like
          0             | #N/A          | 3             | :3: the time "#N/A" is not a time
          05:30         | 05:31         | 05:32         | :2: the time "05:30" is not a time
          7             | 7             | 7             | : all rows have one time
          0             | 1,5           | 3             | :3: the row has 6 fields
          0             | "1            | 3             | :3: a quote is opened
          """)
  void whatIsAmbiguousOrWrongIsNamed(String a, String b, String c, String message) {
    assertRefused(at(a, b, c), message);
  }

  @ParameterizedTest
  @ValueSource(strings = {"uptime_ms", "millis", "Uptime (ms)", "uptimeMs", "ms", "elapsed_millis"})
  void aDevicesOwnNamesForItsClockAreRead(String title) throws IOException {
    assertThat(changes(read(title + ",action,path,size\n5,rewrite,a,4\n1255,rewrite,a,4\n"), 2))
        .last()
        .isEqualTo("1250 rewrite a with 4 bytes");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "990.5|1,290.5|1,300",
        "990.5|1,290.50|1,300.0",
        "990,5|1.290,5|1.300",
        "990.5|1 290.5|1 300"
      })
  void timesMayGroupTheirThousands(String times) throws IOException {
    String csv =
        "time,action,path,size\n" + times.replaceAll("([^|]+)\\|?", "\"$1\",rewrite,a,4\n");
    assertThat(changes(read(csv), 3))
        .extracting(change -> change.split(" ", -1)[0])
        .containsExactly("0", "300000", "309500");
  }

  @Test
  void aPartitionColumnSendsEachRowToItsPartition() throws IOException {
    Path csv =
        Files.writeString(
            directory.resolve("t.csv"),
            "time,partition,action,path,size\n0,B,rewrite,x,1\n1,a,rewrite,x,2\n2,,reboot\n3,b,rewrite,x,3\n");
    String toml =
        "part='W25Q32JV'\n"
            + partition("a", "8K", "in-place")
            + partition("b", "8K", "in-place")
            + "[[activity]]\naction='trace'\nfrom='"
            + csv
            + "'";
    Scenario scenario = Scenario.parse("t", toml);
    assertThat(changes(scenario, 5))
        .containsExactly(
            "0 rewrite x with 1 bytes",
            "1000 rewrite x with 2 bytes",
            "2000 reboot",
            "3000 rewrite x with 3 bytes",
            "4000 rewrite x with 1 bytes");
    assertThat(new Lab().operations(30).run(scenario).partitions())
        .extracting(p -> p.eraseCounts().get(0))
        .containsExactly(10L, 20L);
    Files.writeString(csv, "time,partition,action,path,size\n0,c,rewrite,x,1\n");
    assertThatThrownBy(() -> Scenario.parse("t", toml))
        .hasMessageContaining("t.csv:2: unknown data partition \"c\"");
  }

  @Test
  void mistakesInTheOtherColumnsAreNamed() {
    assertRefused(CLEAN.replace("delete", "wipe"), ":4: unknown action \"wipe\"");
    assertRefused(CLEAN.replace("delete", "erase"), ":4: erase, program and read rows need layout");
    assertRefused(CLEAN.replace("a,,4", "a,2,4"), ":2: this action writes a whole file");
    assertRefused(CLEAN.replace("b,8", "b,"), ":3: the offset is empty");
    assertRefused(CLEAN.replace("size", "amount"), ":2: this action needs a column named \"size\"");
    assertRefused(CLEAN.replace("offset", "size"), ":1: two columns are named \"size\"");
    assertRefused(CLEAN.replace("time", "when"), ":1: the header has no column for the time");
    assertRefused(HEADER, ": has no rows");
  }

  @Test
  void groupedSizesReadUnlessTheyCouldBeDecimals() throws IOException {
    for (String size : List.of("\"1,024\"", "1.024", "1\u00A0024", "1.024E+03", "1K")) {
      assertThat(changes(read(CLEAN.replace("a,,4", "a,," + size)), 1))
          .containsExactly("0 rewrite a with 1024 bytes");
    }
    assertRefused(CLEAN.replace("a,,4", "a,,4.000"), ":2: \"4.000\" is ambiguous");
  }

  @Test
  void filesExistBeforeTheRunUnlessTheTraceDeletesThem() throws IOException {
    Contents initial = Contents.initial(read(CLEAN).product());
    assertThat(initial.get(0)).isNull();
    assertThat(initial.get(1)).hasSize(10);
  }

  @Test
  void aLongRandomTraceIsStreamedAndComesBackRowForRow() throws IOException {
    Random random = new Random(1);
    StringBuilder csv = new StringBuilder(HEADER);
    List<String> expected = new ArrayList<>();
    for (int row = 0; row < 25_000; row++) {
      String path = "f,\"" + random.nextInt(5);
      int size = random.nextInt(1500);
      csv.append(row + ",replace,\"" + path.replace("\"", "\"\"") + "\",," + size + "\n");
      expected.add(row * 1000 + " replace " + path + " with " + size + " bytes");
    }
    expected.add("25000000" + expected.get(0).substring(1));
    assertThat(changes(read(csv.toString()), expected.size())).isEqualTo(expected);
    assertThat(
            TraceSurvey.of(
                    directory.resolve("t.csv"),
                    new Routes(small(COUNTER).product().partitions(), 0))
                .heldRows())
        .isEmpty();
  }

  @Test
  void garbageIsReadOrRefusedByName() throws IOException {
    Random random = new Random(1);
    String noise = ",;\"\n\t #-+.:/0159eETxa";
    for (int i = 0; i < 400; i++) {
      StringBuilder csv =
          new StringBuilder(i % 2 == 0 ? CLEAN : at("1/2/26 1:00", "2026-03-04", "5 May 2026"));
      for (int edits = random.nextInt(4); edits >= 0; edits--) {
        csv.insert(random.nextInt(csv.length()), noise.charAt(random.nextInt(noise.length())));
      }
      try {
        assertThat(read(csv.toString()).product().operationsPerSecond()).isPositive();
      } catch (InputException e) {
        assertThat(e).hasMessageContaining("t.csv:");
      }
    }
  }

  private static String at(String a, String b, String c) {
    return HEADER + a + ",rewrite,a,,4\n" + b + ",overwrite,b,8,2\n" + c + ",delete,a,,\n";
  }

  private void assertRefused(String csv, String message) {
    assertThatThrownBy(() -> read(csv))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("t.csv" + message);
  }

  private Scenario read(String csv) throws IOException {
    return read(csv, StandardCharsets.UTF_8);
  }

  private Scenario read(String csv, Charset charset) throws IOException {
    Files.writeString(directory.resolve("t.csv"), csv, charset);
    String toml = SMALL + "[[activity]]\naction = 'trace'\nfrom = 't.csv'\n";
    return Scenario.read(Files.writeString(directory.resolve("t.toml"), toml));
  }
}
