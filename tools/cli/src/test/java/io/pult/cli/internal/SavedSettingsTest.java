package io.pult.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SavedSettingsTest {
  @TempDir Path folder;

  @Test
  void damageStopsTheStartUntilItIsSetAsideAndWhatIsReadableCanBeRestored() throws IOException {
    Served first = new Served(folder);
    try (first) {
      assertThat(first.pult("set B1 ACTIV 1 --vacc 3").status()).isZero();
    }
    Path file = Path.of(first.state, "settings.db");
    // As if the journal of later commits had been lost.
    Files.writeString(Path.of(first.state, "settings.db-mark"), "pult-mark 1 000000000000000009\n");
    byte[] before = Files.readAllBytes(file);
    List<String> serve =
        List.of(
            "serve",
            first.config.toString(),
            "--port",
            "0",
            "--http-port",
            "0",
            "--state",
            first.state,
            "--set-aside-damaged");

    Run refused = Run.of(serve.subList(0, serve.size() - 1).toArray(String[]::new));
    assertThat(refused.status()).isEqualTo(1);
    assertThat(refused.errors())
        .contains("settings.db are damaged", "Nothing was changed", "--set-aside-damaged");
    assertThat(
            Run.of(serve.toArray(String[]::new)).awaitOutput("listening on").interrupt().status())
        .isZero();

    Path aside =
        file.getParent().toFile().listFiles((in, name) -> name.startsWith("damaged-"))[0].toPath();
    assertThat(aside.resolve("settings.db")).hasBinaryContent(before);
    try (Served next = new Served(folder)) {
      assertThat(next.pult("snapshot restore " + aside.resolve("readable.yaml")).lines())
          .startsWith("B1 ACTIV vacc 3: 0 -> 1");
    }
  }

  @Test
  void theSectionIsChecked() throws IOException {
    String links =
        "links: {wire: {url: 'sim:wire'}}\ndevices: {B1: {model: BENCH, link: wire, address: 1}}\n";
    Path config = Files.writeString(folder.resolve("lab.yaml"), links + "settings: {sync: Always}");
    assertThat(Run.of("check", config.toString()).lines())
        .containsSequence("settings:", "  sync: always");
    Files.writeString(config, links + "settings: {sync: never}");
    assertThat(Run.of("check", config.toString()).errors())
        .contains("lab.yaml:3", "periodic", "always");
  }
}
