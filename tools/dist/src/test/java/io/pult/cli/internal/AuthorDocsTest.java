package io.pult.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.pult.runtime.Plugins;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Here, because only the package has every shipped model on its class path. */
class AuthorDocsTest {
  private static final Path ROOT = Path.of("../..");
  private static final Path DOCS = ROOT.resolve("docs");

  @Test
  void everyPropertyTableIsCurrent() {
    StringWriter output = new StringWriter();
    try (CliSession session =
        new CliSession(InputStream.nullInputStream(), output, output, Map.of())) {
      int status = Dispatcher.run(session, List.of("docs", "--check", DOCS.toString()));
      assertThat(status).as("%sRegenerate the tables with: ./pult docs docs", output).isZero();
    }
  }

  @Test
  void everyShippedModelHasAPropertyTable() throws IOException {
    List<String> lines = new ArrayList<>();
    try (Stream<Path> files = Files.walk(DOCS)) {
      for (Path page : files.filter(file -> file.toString().endsWith(".md")).toList()) {
        lines.addAll(Files.readAllLines(page));
      }
    }
    assertThat(Plugins.load().models())
        .isNotEmpty()
        .map(model -> "<!-- properties " + model.name() + " -->")
        .as("Add these lines, each with <!-- end -->, then run: ./pult docs docs")
        .allMatch(lines::contains);
  }

  /** The one addition that the tutorial asks for is built by NewModelIT. */
  @Test
  void everyJavaSnippetIsPartOfASourceThatTheBuildCompiles() throws IOException {
    for (String page : List.of("tutorial.md", "testing.md")) {
      Matcher snippet =
          Pattern.compile("([^\n]*)\n```java\n(.*?)```", Pattern.DOTALL)
              .matcher(Files.readString(DOCS.resolve(page)));
      List<MatchResult> snippets =
          snippet
              .results()
              .filter(found -> !found.group(1).equals("<!-- add to define -->"))
              .toList();
      assertThat(snippets).isNotEmpty();
      for (MatchResult found : snippets) {
        assertThat(found.group(1))
            .as("the line before a snippet in " + page)
            .matches("<!-- from \\S+ -->");
        assertThat(ROOT.resolve(found.group(1).split(" ", -1)[2]))
            .content()
            .containsIgnoringWhitespaces(found.group(2));
      }
    }
  }

  @Test
  void aModelWithASlaveSettingAPolledReadingAndACommandTakesTwentyLinesAtMost() throws IOException {
    String source =
        Files.readString(
            ROOT.resolve("examples/heater/src/main/java/org/example/heater/Heater.java"));
    String afterImports =
        source.substring(source.indexOf('\n', source.lastIndexOf("\nimport ") + 1)).strip();
    assertThat(afterImports)
        .contains(".slave()", "model.setting(", "model.reading(", "model.call(");
    assertThat(afterImports.lines()).hasSizeLessThanOrEqualTo(20);
  }
}
