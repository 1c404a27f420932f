package io.pult.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.pult.runtime.TraceFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AuthorCommandsTest {
  @TempDir Path folder;

  @Test
  void traceShowsARequestAndSavesItWithTheStateBeforeIt() throws IOException {
    Path file = folder.resolve("wire.trace");
    try (Served served = new Served(folder)) {
      served.pult("set B1 SPEED 42").status();
      Run trace =
          Run.of(
              "trace",
              "wire",
              "--server",
              served.address,
              "--timeout=60",
              "--count",
              "1",
              "--save",
              file.toString());
      Run.until(() -> Files.exists(file));
      served.pult("call B2 HEAT").status();
      assertThat(trace.lines())
          .singleElement()
          .asString()
          .containsPattern("EQM +B2 call HEAT \\| call=HEAT client=");
      assertThat(TraceFile.read(file))
          .map(line -> TraceFile.format(line.entry()))
          .contains("STATE  B1 SPEED | state=value value=42 quality=good");

      String saved = Files.readString(file);
      assertThat(served.pult("trace wire --save " + file).errors()).contains("never overwrites");
      assertThat(file).hasContent(saved);
      assertThat(served.pult("trace bus --save " + folder.resolve("other")).errors())
          .contains("the links are wire");
      assertThat(folder.resolve("other")).doesNotExist();
    }
  }

  @Test
  void serveTracesFromBeforeTheLinkOpens() throws IOException {
    Path file = folder.resolve("wire.trace");
    Path config =
        Files.writeString(
            folder.resolve("lab.yaml"),
            "links: {wire: {url: 'sim:wire'}}\ndevices: {B1: {model: BENCH, link: wire, address: 1}}\n");
    Run serve =
        Run.of(
                "serve",
                config.toString(),
                "--port=0",
                "--state",
                folder.resolve("state").toString(),
                "--trace",
                "wire=" + file)
            .awaitOutput("listening on");
    Run.until(() -> Files.readString(file).contains("by=start"));
    assertThat(serve.interrupt().status()).isZero();
    assertThat(file).content().contains("link=opening", "by=open");
  }

  @Test
  void docsFillsATableAndThenFindsItCurrent() throws IOException {
    Path page =
        Files.writeString(
            folder.resolve("bench.md"),
            "# Bench\n<!-- properties bench -->\n| old |\n<!-- end -->\nAfter\n");
    assertThat(Run.of("docs", "--check", folder.toString()).status()).isEqualTo(1);
    assertThat(page).content().contains("| old |");
    assertThat(Run.of("docs", folder.toString()).status()).isZero();
    assertThat(page)
        .content()
        .contains("| `SPEED` | R, W | Integer16, rpm | -100 to 100 | How fast it turns |")
        .doesNotContain("| old |")
        .endsWith("<!-- end -->\nAfter\n");
    assertThat(Run.of("docs", "--check", folder.toString()).status()).isZero();
  }

  @Test
  void docsNeverSwallowsTheTextAfterAMissingEnd() throws IOException {
    String text = "<!-- properties BENCH -->\nMy words\n<!-- properties BENCH -->\n<!-- end -->\n";
    Path page = Files.writeString(folder.resolve("bench.md"), text);
    assertThat(Run.of("docs", page.toString()).errors())
        .contains("bench.md:1: the line <!-- end --> must follow");
    assertThat(page).hasContent(text);
    Files.writeString(page, "<!-- properties BENSH -->\n<!-- end -->\n");
    assertThat(Run.of("docs", page.toString()).errors()).contains("did you mean BENCH?");
  }

  @Test
  void newModelRefusesANameThatCouldNotBeLoaded() {
    for (String name : List.of("../up", "bench", "A".repeat(28))) {
      assertThat(Run.of("new-model", name, folder.toString()).status()).as(name).isEqualTo(2);
    }
    assertThat(folder).isEmptyDirectory();
  }
}
