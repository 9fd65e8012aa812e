package dev.norkit.wear;

import static dev.norkit.wear.Scenarios.COUNTER;
import static dev.norkit.wear.Scenarios.SMALL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.norkit.wear.layout.Layouts;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HtmlReportTest {
  private static final String NAME = "<img src=x>&'</svg>";

  /** The report allows no scripts, so this page frames it and measures what the browser drew. */
  private static final String INSPECTOR =
      """
      <iframe src="report.html" width="1100" height="800" onload="
        const page = this.contentDocument;
        const all = selector => [...page.querySelectorAll(selector)];
        const box = element => element.getBoundingClientRect();
        const strays = text => {
          const inner = box(text), outer = box(text.closest('section'));
          return inner.left < outer.left || inner.right > outer.right;
        };
        document.body.textContent = JSON.stringify({
          verdict: page.querySelector('h1').textContent,
          verdictTop: box(page.querySelector('h1')).top,
          plots: all('svg').filter(svg => box(svg).height > 50).length,
          blockWidths: all('.block').slice(0, 5).map(block => box(block).width),
          wornColour: this.contentWindow.getComputedStyle(all('.wear7')[0]).fill,
          namesAsText: all('td').filter(cell => cell.textContent.startsWith('<img src=x>')).length,
          foreign: all('img, script, link, [src], [href]').length,
          strayLabels: all('svg text').filter(strays).length,
          sideScroll: page.documentElement.scrollWidth > page.documentElement.clientWidth
        });"></iframe>
      """;

  @Test
  void namesStayTextAndEveryNumberIsFinite() throws IOException {
    assertThat(page())
        .doesNotContain("<img", "NaN", "Infinity", "http:", "https:", "url(")
        .contains("&lt;img src=x&gt;&amp;&#39;&lt;/svg&gt;", "norkit wear &lt;x", "seed 1");
  }

  @Test
  void chromiumDrawsTheVerdictFirstAndTheBlocksToScale(@TempDir Path directory) throws Exception {
    Optional<Path> chromium = chromium();
    assumeTrue(chromium.isPresent(), "Chromium is not installed");
    Files.writeString(directory.resolve("report.html"), page());
    JsonNode seen = inspect(chromium.get(), directory);
    assertThat(seen.get("verdict").asText()).contains("lasts longest");
    assertThat(seen.get("verdictTop").asDouble()).isLessThan(100);
    assertThat(seen.get("plots").asInt()).isEqualTo(1 + 2 * 6);
    JsonNode widths = seen.get("blockWidths");
    assertThat(widths.get(4).asDouble() / widths.get(3).asDouble()).isCloseTo(2, within(0.1));
    assertThat(seen.get("wornColour").asText()).isEqualTo("rgb(38, 88, 143)");
    assertThat(seen.get("namesAsText").asInt()).isEqualTo(2);
    assertThat(seen.get("foreign").asInt()).isZero();
    assertThat(seen.get("strayLabels").asInt()).isZero();
    assertThat(seen.get("sideScroll").asBoolean()).isFalse();
  }

  private static String page() throws IOException {
    Scenario scenario = Scenario.parse(NAME, SMALL.replace("data", NAME) + COUNTER);
    Lab lab = new Lab().operations(5000);
    return new Report()
        .add(lab.run(scenario))
        .add(lab.run(scenario.withLayout(Layouts.named("two-copy"))))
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
    assertThat(dom).contains("<body>{");
    return new ObjectMapper().readTree(dom.substring(dom.indexOf("<body>{") + "<body>".length()));
  }

  private static Optional<Path> chromium() {
    return Stream.of(System.getenv("PATH").split(File.pathSeparator))
        .flatMap(bin -> Stream.of("chromium", "chromium-browser").map(name -> Path.of(bin, name)))
        .filter(Files::isExecutable)
        .findFirst();
  }
}
