package dev.norkit.wear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.norkit.wear.layout.Layouts;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HtmlReportTest {
  private static final String NAME = "<img src=x>&'</svg>";
  private static final Lab LAB = new Lab().operations(300).requireYears(0.25);

  /** The report allows no scripts, so this page frames it and measures what the browser drew. */
  private static final String INSPECTOR =
      """
      <iframe src="one.html" width="1100"></iframe><iframe src="one.html" width="360"></iframe>
      <iframe src="two.html" width="1100"></iframe><iframe src="two.html" width="360"></iframe>
      <script>
        const box = element => element.getBoundingClientRect();
        const strays = text => {
          const inner = box(text), outer = box(text.closest('section'));
          return inner.left < outer.left || inner.right > outer.right;
        };
        const measure = frame => {
          const page = frame.contentDocument;
          const all = selector => [...page.querySelectorAll(selector)];
          return {
            verdictTop: box(page.querySelector('h1')).top,
            plots: all('.plot').filter(svg => box(svg).height > 50).length,
            plotScale: Math.min(...all('.plot').map(svg => box(svg).width / svg.viewBox.baseVal.width)),
            blockWidths: all('.block').map(block => box(block).width),
            brokenKeys: all('.legend .key').filter(key => key.getClientRects().length != 1).length,
            foreign: all('img, script, link, [src], [href]').length,
            strayLabels: all('section text, section span, section td').filter(e => box(e).width > 0 && strays(e)).length,
            sideScroll: page.documentElement.scrollWidth > page.documentElement.clientWidth
          };
        };
        onload = () => document.body.textContent =
            JSON.stringify([...document.querySelectorAll('iframe')].map(measure));
      </script>
      """;

  /** Settings in two blocks of 8 KiB wear out long before a log in the rest of the 4 MiB. */
  private static final String PRODUCT =
      """
      part = "M29W320DB"
      [[partition]]
      name = "NAME"
      offset = "16K"
      size = "16K"
      layout = "two-copy"
      [[partition]]
      name = "logs"
      offset = "64K"
      size = "rest"
      layout = "in-place"
      [[activity]]
      partition = "NAME"
      action = "rewrite"
      path = "hours"
      size = 8
      every = "1min"
      [[activity]]
      partition = "logs"
      action = "rewrite"
      path = "day"
      size = 8
      every = "1d"
      """;

  @Test
  void namesStayTextAndEveryNumberIsFinite() throws IOException {
    for (String page : List.of(oneRun(), twoRuns())) {
      assertThat(page)
          .doesNotContain("<img", "NaN", "Infinity", "http:", "https:", "url(")
          .contains("&lt;img src=x&gt;&amp;&#39;&lt;/svg&gt;", "norkit wear &lt;x", "seed 1");
    }
  }

  @Test
  void aComparisonOverlaysItsRunsAndJudgesEach() throws IOException {
    String page = twoRuns();

    assertThat(page).containsOnlyOnce("aria-label=\"Wear over time\"");
    assertThat(page).containsOnlyOnce("aria-label=\"Latency by percentile\"");
    assertThat(page).contains("class=\"curve series0\"", "class=\"curve series1\"");
    assertThat(page).containsOnlyOnce("<b>Passed</b>").containsOnlyOnce("<b>Failed</b>");
  }

  @Test
  void theFilesThatARunReadsAreShownOrNamed(@TempDir Path folder) throws IOException {
    Files.writeString(folder.resolve("base.toml"), "like = 'M29W800AB'\nendurance = 1234");
    Files.writeString(folder.resolve("chip.toml"), "like = 'base.toml'");
    Files.writeString(folder.resolve("table.txt"), "nor:128k@64k(data)");
    Files.writeString(folder.resolve("secret"), "abc");
    Path scenario =
        Files.writeString(
            folder.resolve("product.toml"),
            """
            part = "chip.toml"
            partition_table = "table.txt"
            [[partition]]
            name = "data"
            layout = "in-place"
            [[file]]
            from = "secret"
            [[activity]]
            action = "rewrite"
            path = "hours"
            size = 8
            every = "1min"
            """);

    String page = new Report().add(LAB.run(Scenario.read(scenario))).html("");

    assertThat(page)
        .contains("endurance = 1234", "nor:128k@64k(data)", "Needs secret: 3 B, SHA-256 ba7816bf")
        .doesNotContain("<pre>abc");
  }

  @Test
  void chromiumDrawsItReadablyOnADesktopAndOnAPhone(@TempDir Path directory) throws Exception {
    Optional<Path> chromium = chromium();
    assumeTrue(chromium.isPresent() || System.getenv("CI") != null, "Chromium is not installed");
    Files.writeString(directory.resolve("one.html"), oneRun());
    Files.writeString(directory.resolve("two.html"), twoRuns());

    JsonNode views = inspect(chromium.orElseThrow(), directory);

    assertThat(views).hasSize(4);
    for (JsonNode seen : views) {
      assertThat(seen.get("verdictTop").asDouble()).isLessThan(100);
      assertThat(seen.get("plots").asInt()).isEqualTo(2);
      assertThat(seen.get("plotScale").asDouble()).isGreaterThan(0.75);
      assertThat(seen.at("/blockWidths/0").asDouble()).as("a small block").isGreaterThan(100);
      assertThat(seen.get("brokenKeys").asInt()).isZero();
      assertThat(seen.get("foreign").asInt()).isZero();
      assertThat(seen.get("strayLabels").asInt()).isZero();
      assertThat(seen.get("sideScroll").asBoolean()).isFalse();
    }
  }

  private static Scenario product() throws IOException {
    return Scenario.parse(NAME, PRODUCT.replace("NAME", NAME));
  }

  private static String oneRun() throws IOException {
    return new Report().add(LAB.run(product())).html("norkit wear <x");
  }

  private static String twoRuns() throws IOException {
    return new Report()
        .add(LAB.run(product()))
        .add(LAB.run(product().withLayout(NAME, Layouts.named("in-place"))))
        .html("norkit wear <x");
  }

  private static JsonNode inspect(Path chromium, Path directory) throws Exception {
    Path inspector = Files.writeString(directory.resolve("inspector.html"), INSPECTOR);
    Path dump = directory.resolve("dom.txt");
    Process browser =
        new ProcessBuilder(
                chromium.toString(),
                "--headless",
                "--no-sandbox",
                "--disable-gpu",
                "--disable-background-networking",
                "--disable-component-update",
                "--host-resolver-rules=MAP * ~NOTFOUND",
                "--allow-file-access-from-files",
                "--user-data-dir=" + directory.resolve("profile"),
                "--dump-dom",
                inspector.toUri().toString())
            .redirectOutput(dump.toFile())
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    try {
      assertThat(browser.waitFor(90, TimeUnit.SECONDS)).as("Chromium ends").isTrue();
    } finally {
      browser.destroyForcibly();
    }
    String dom = Files.readString(dump);
    assertThat(dom).contains("<body>[");
    return new ObjectMapper().readTree(dom.substring(dom.indexOf("<body>[") + "<body>".length()));
  }

  private static Optional<Path> chromium() {
    return Stream.of(System.getenv("PATH").split(File.pathSeparator))
        .flatMap(bin -> Stream.of("chromium", "chromium-browser").map(name -> Path.of(bin, name)))
        .filter(Files::isExecutable)
        .findFirst();
  }
}
