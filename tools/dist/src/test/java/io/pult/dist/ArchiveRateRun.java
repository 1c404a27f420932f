package io.pult.dist;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/**
 * The measurement of docs/facility.md. Its name keeps it out of the build; -Dit.test=ArchiveRateRun
 * runs it.
 */
class ArchiveRateRun {
  private static final String JVM = "-Xmx1g -XX:+UseParallelGC";
  private static final List<String> SHAPES =
      List.of(
          " --series 1000 --per-chunk 10",
          " --series 1000 --per-chunk 1",
          " --series 10000 --per-chunk 1");

  @Test
  @Timeout(900)
  void everyValueThatIsWrittenIsFound() throws Exception {
    // Not in the temporary folder, which may be in memory.
    Path folder = Files.createTempDirectory(Path.of("target").toAbsolutePath(), "rate");
    StringBuilder report = new StringBuilder();
    try (Site site = new Site(folder)) {
      for (String path : List.of("", " --kafka " + site.kafka)) {
        if (!path.isEmpty()) {
          site.broker(JVM);
          Site.until(() -> !site.pult("list").printed("pult: ").text().contains("no answer"));
        }
        for (String shape : SHAPES) {
          String figures =
              site.pult(
                      JVM,
                      "archive-rate . --seconds "
                          + Integer.getInteger("seconds", 10)
                          + shape
                          + path)
                  .ended(0);
          assertThat(figures).contains("values written and found");
          report.append(figures).append('\n');
        }
      }
    }
    Files.writeString(Path.of("target", "archive-rate.txt"), report);
  }
}
