package io.pult.dist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The archive, unpacked away from the checkout and used through separate processes. */
class PackageIT {
  private static final Duration PATIENCE = Duration.ofSeconds(150);

  @TempDir static Path folder;
  private static Path home;

  private final List<Process> processes = new ArrayList<>();

  private record Started(Process process, Path out, Path err) {
    int status() throws InterruptedException {
      return process.waitFor();
    }

    String output() throws IOException, InterruptedException {
      assertThat(status()).as(Files.readString(err)).isZero();
      return Files.readString(out);
    }

    String address() throws IOException {
      await()
          .atMost(PATIENCE)
          .until(() -> !process.isAlive() || Files.readString(out).contains("\n"));
      Matcher match =
          Pattern.compile("listening on (127\\.0\\.0\\.1:[1-9]\\d*)")
              .matcher(Files.readString(out));
      assertThat(match.find()).as(Files.readString(err)).isTrue();
      return match.group(1);
    }
  }

  @BeforeAll
  static void unpack() throws IOException, InterruptedException {
    home = Files.createDirectory(folder.resolve("unpacked"));
    assertThat(
            new ProcessBuilder(
                    "tar", "xzf", System.getProperty("pult.archive"), "--strip-components=1")
                .directory(home.toFile())
                .start()
                .waitFor())
        .isZero();
    Files.createSymbolicLink(folder.resolve("pult"), Path.of("unpacked/bin/pult"));
  }

  @AfterEach
  void endProcesses() throws InterruptedException {
    for (Process process : processes) {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly().waitFor();
    }
  }

  private Started pult(String words, String... environment) throws IOException {
    Path out = Files.createTempFile(folder, "out", "");
    Path err = Files.createTempFile(folder, "err", "");
    List<String> command =
        new ArrayList<>(
            List.of(
                "env",
                "-i",
                "PATH=" + System.getenv("PATH"),
                "JAVA_HOME=" + System.getProperty("java.home"),
                "PULT_CDS=wait"));
    command.addAll(List.of(environment));
    command.add("./pult");
    command.addAll(List.of(words.split(" ")));
    Process process =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile())
            .start();
    processes.add(process);
    return new Started(process, out, err);
  }

  @Test
  void theDemoServesAndItsTableOutlivesAHangAndAKill() throws Exception {
    Started demo = pult("demo --port 0 --state killed");
    String server = " --timeout 60 --server " + demo.address();
    assertThat(pult("set ipsbox1c pollrate 0x11" + server).output()).isEmpty();
    assertThat(pult("get ipsbox1c pollrate --json" + server).output())
        .hasLineCount(1)
        .startsWith("{\"device\":\"IPSBOX1C\",\"property\":\"POLLRATE\",\"value\":17,");

    assertThat(
            new ProcessBuilder("sh", "-c", "kill -STOP " + demo.process().pid()).start().waitFor())
        .isZero();
    await()
        .atMost(PATIENCE)
        .pollInterval(Duration.ofSeconds(1))
        .until(() -> pult("diag --state killed").output().contains("hangs"));

    demo.process().destroyForcibly().waitFor();
    assertThat(pult("diag dpr 0 1C --state killed").output())
        .contains("(process " + demo.process().pid() + ") is dead")
        .containsPattern("POLLRATE +master +stale .* 17");
    assertThat(pult("diag group 1C 0 --state killed").output()).contains("IPSBOX1C", "POLLRATE 17");
    assertThat(pult("list" + server).status()).isEqualTo(3);
  }

  @Test
  void sigtermStopsAControllerInOrder() throws Exception {
    Started demo = pult("demo --port 0 --state stopped");
    String address = demo.address();
    demo.process().destroy();
    assertThat(demo.output()).contains(address);
    assertThat(pult("diag --state stopped").output()).contains("has been stopped");
  }

  @Test
  void theClassArchiveIsMadeAndTheClientNeedsNoLogOrServer() throws Exception {
    String loaded = pult("get --help", "PULT_JAVA_OPTS=-Xlog:class+load").output();
    assertThat(loaded)
        .contains("io.pult.cli.internal.GetCommand source: shared objects file")
        .doesNotContain("org.slf4j", "io.netty", "io.pult.runtime", "io.pult.gateway", "org.epics");
    assertThat(home.resolve("docs/cli.md")).isRegularFile();
  }

  @Test
  void aFolderNameMayHoldASpace() throws Exception {
    Path moved = Files.move(home, folder.resolve("with space"));
    try {
      Files.createSymbolicLink(home, moved);
      assertThat(pult("check unpacked/examples/demo.yaml", "PULT_CDS=off").output())
          .contains("IPSBOX1C");
    } finally {
      Files.deleteIfExists(home);
      Files.move(moved, home);
    }
  }

  @Test
  void aMissingJavaIsNamed() throws Exception {
    Started version = pult("--version", "JAVA_HOME=" + folder);
    assertThat(version.status()).isEqualTo(1);
    assertThat(version.err()).content().hasLineCount(1).contains("install Java 17");
  }
}
