package io.pult.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OnSiteCommandsTest {
  @TempDir Path folder;

  private static String diag(Served lab, String words) {
    Run run = Run.of(("diag --state " + lab.state + " " + words).strip().split(" "));
    return String.join("\n", run.lines()) + run.errors();
  }

  @Test
  void diagTakesHexNumbersAndPrefersANameToAnAddress() throws IOException {
    try (Served lab = new Served(folder)) {
      assertThat(
              lab.script("shell", "set B1 SPEED 20\nset B1 CURRENT 1.5 --vacc 10\ncall B1 HEAT")
                  .status())
          .isZero();
      assertThat(diag(lab, "dpr A 1c"))
          .contains("Controller lab", "is running", "B1: BENCH")
          .containsPattern("CURRENT +slave +good .* 1.5");
      assertThat(diag(lab, "errors 0 b1")).contains("too hot");
      assertThat(diag(lab, "errors 0 0xB1")).contains("B2: BENCH", "Current errors: none");
      assertThat(diag(lab, "dial 1C 10")).endsWith("dial 36");
      assertThat(diag(lab, "")).contains("dial DEVICE OFFSET");
      assertThat(diag(lab, "dpr 10 B1")).contains("in hex, 0 to F");
      assertThat(diag(lab, "dail B1")).contains("the displays are dial, dpr, errors");
      assertThat(diag(lab, "dial 77 0")).contains("NO_DEVICE");
    }
  }

  @Test
  void theValuesOfAStoppedControllerAreStale() throws IOException {
    Served lab = new Served(folder);
    lab.close();
    assertThat(diag(lab, "dpr 0 B1"))
        .contains("has been stopped")
        .containsPattern("SPEED +master +stale")
        .doesNotContain("good");
    assertThat(diag(lab, "dpr 0 B1 --json")).contains("\"liveness\":\"stopped\"").hasLineCount(1);
    assertThat(lab.pult("list").status()).isEqualTo(3);
  }

  @Test
  void aSecondControllerIsToldWhatIsTaken() throws IOException {
    try (Served lab = new Served(folder)) {
      Run sameFolder = Run.of("serve", lab.config.toString(), "--port", "0", "--state", lab.state);
      assertThat(sameFolder.status()).isEqualTo(1);
      assertThat(sameFolder.errors())
          .hasLineCount(1)
          .contains("another controller is using the state folder");
      Run samePort =
          new Run(
              InputStream.nullInputStream(),
              Map.of("XDG_STATE_HOME", folder.toString()),
              "serve",
              lab.config.toString(),
              "--port",
              lab.port());
      assertThat(samePort.errors()).hasLineCount(1).contains("cannot listen on " + lab.address);
      assertThat(folder.resolve("pult/lab")).isDirectory();
    }
  }

  @Test
  void checkPrintsTheConfigurationOrItsMistakes() throws IOException {
    String text = "links: {w: {url: x}}\ndevices:\n  A: {model: bench, link: w, address: 010}\n";
    Path file = Files.writeString(folder.resolve("a.yaml"), text);
    assertThat(Run.of("check", file.toString()).lines())
        .contains("  A: {model: BENCH, link: w, address: 10}  # at 0x0A");
    Files.writeString(file, text.replace("bench", "bunch"));
    for (String command : List.of("check", "serve")) {
      Run run = Run.of(command, file.toString());
      assertThat(run.status()).isEqualTo(2);
      assertThat(run.errors()).isEqualTo(file + ":3: unknown model 'bunch'; did you mean BENCH?\n");
    }
    assertThat(Run.of("check", folder.resolve("none.yaml").toString()).errors())
        .endsWith("none.yaml: there is no such file\n");
  }
}
