package io.pult.dist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs the console's browser tests, which are JavaScript, against the package. */
class ConsoleIT {
  private static final Path TARGET = Path.of(System.getProperty("pult.archive")).getParent();
  private static final Path CHECKOUT = Path.of("../..").toAbsolutePath().normalize();

  @ParameterizedTest
  @ValueSource(strings = {"demo.test.js", "large.test.js", "access.test.js"})
  @Timeout(value = 15, unit = TimeUnit.MINUTES)
  void passesInChromium(String file, @TempDir Path folder) throws Exception {
    Optional<String> browser =
        Optional.ofNullable(System.getenv("CHROMIUM"))
            .or(() -> onPath("chromium", "chromium-browser", "google-chrome"));
    need(browser.isPresent(), "there is no Chromium on the PATH or in $CHROMIUM");
    need(onPath("node").isPresent(), "there is no Node.js on the PATH");
    need(
        Files.isDirectory(CHECKOUT.resolve("node_modules/playwright-core")),
        "`npm ci` has not been run");

    Path output = folder.resolve("output");
    ProcessBuilder node =
        new ProcessBuilder("node", "--test-reporter=spec", "tools/console/src/test/js/" + file)
            .directory(CHECKOUT.toFile())
            .redirectErrorStream(true)
            .redirectOutput(output.toFile());
    node.environment().put("CHROMIUM", browser.orElseThrow());
    node.environment().put("PULT", TARGET.resolve("pult/bin/pult").toString());
    Process process = node.start();
    try {
      int status = process.waitFor();
      String report = Files.readString(output);
      System.out.print(report);
      assertThat(status).as(report).isZero();
      assertThat(report).containsPattern("pass [1-9]");
    } finally {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly();
    }
  }

  private static void need(boolean present, String otherwise) {
    assertThat(present || !Boolean.getBoolean("pult.browser.required"))
        .as("the browser tests are required, but " + otherwise)
        .isTrue();
    assumeTrue(present, "the browser tests are skipped: " + otherwise);
  }

  private static Optional<String> onPath(String... names) {
    return Stream.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
        .flatMap(folder -> Stream.of(names).map(name -> Path.of(folder, name)))
        .filter(Files::isExecutable)
        .map(Path::toString)
        .findFirst();
  }
}
