package io.pult.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pult.api.DeviceInfo;
import io.pult.api.Value;
import io.pult.api.config.ConfigException;
import io.pult.api.config.YamlNode;
import io.pult.runtime.Controller;
import io.pult.runtime.Plugins;
import io.pult.runtime.config.Configuration;
import io.pult.server.PultServer;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SnapshotTest {
  private static final String SAVED =
      """
      # left out Q1 CURRENT vacc [0, 1, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]: not set
      snapshot: 1
      saved: TIME
      controller: hall
      devices:
        Q1:
          model: QUAD
          settings:
            ACTIV:
              0-1: 0
              2: 1
              3-15: 0
            CURRENT:  # A
              2: 120.1
            CURVE: [0.1, -2]
            GEAR: high
            NOTE: "Größe: \\"2\\""
      end: true
      """;

  @TempDir Path folder;
  private final Quadrupole model = new Quadrupole();
  private Controller controller;
  private PultServer server;
  private Path file;

  @BeforeEach
  void start() throws IOException {
    Plugins plugins = Plugins.of(List.of(new Bench.Wire()), List.of(model));
    YamlNode yaml =
        YamlNode.parse(
            "hall.yaml",
            "{lease: 60s, links: {wire: {url: 'sim:wire'}}, devices: {Q1: {model: QUAD, link: wire}, Q2: {model: QUAD, link: wire}}}");
    controller =
        Controller.builder(Configuration.read(yaml, plugins, List.of()).controller(), plugins)
            .start();
    server = PultServer.builder(controller).port(0).start();
    file = folder.resolve("beam.yaml");
    Run.until(() -> controller.devices().stream().allMatch(DeviceInfo::online));
  }

  @AfterEach
  void stop() {
    server.close();
    controller.close();
  }

  @Test
  void saveWritesWhatComesBackAndHasAValue() throws IOException {
    for (String words :
        List.of(
            "CURRENT 120.1 --vacc 2",
            "ACTIV 1 --vacc 2",
            "SPEED 80",
            "GEAR high",
            "NOTE Größe: \"2\"",
            "CURVE 0.1 -2")) {
      assertThat(pult("set Q1 " + words).status()).isZero();
    }
    Run save = pult("snapshot save FILE q1");
    assertThat(save.status()).isZero();
    assertThat(save.lines()).endsWith("saved 20 values of 1 device to " + file);
    assertThat(Files.readString(file).replaceFirst("saved: \\S+", "saved: TIME")).isEqualTo(SAVED);
    assertThat(folder.toFile().list()).containsExactly("beam.yaml");
  }

  @Test
  void restoreWritesWhatDiffersAndActivatesLast() throws IOException {
    Files.writeString(file, SAVED);
    assertThat(pult("snapshot diff FILE").lines())
        .anyMatch(line -> line.matches("Q1 CURRENT vacc 2 +\\(not set\\) +120.1 A"))
        .endsWith("5 different, 15 the same");
    assertThat(pult("snapshot diff FILE --exit-code").status()).isEqualTo(1);
    assertThat(model.sent).isEmpty();

    assertThat(pult("snapshot restore FILE").lines())
        .contains("Q1 GEAR: low -> high")
        .endsWith("5 restored, 0 failed, 15 the same already");
    assertThat(pult("snapshot restore FILE --json").lines())
        .containsExactly("{\"ok\":true,\"same\":20,\"restored\":[],\"failed\":[]}");
    assertThat(model.sent).containsExactly("Q1 120.1 active 0");
    assertThat(pult("snapshot diff FILE --exit-code").status()).isZero();
  }

  @Test
  void aFailedWriteIsNamedAndItsDeviceIsNotActivated() throws IOException {
    Files.writeString(file, SAVED);
    model.broken = true;
    Run restore = pult("snapshot restore FILE");
    assertThat(restore.status()).isEqualTo(1);
    assertThat(restore.lines())
        .anyMatch(
            line -> line.startsWith("Q1 CURRENT vacc 2: HARDWARE") && line.contains("tripped"))
        .anyMatch(line -> line.contains("not activated"))
        .endsWith("3 restored, 2 failed, 15 the same already");
    assertThat(pult("get Q1 ACTIV --vacc 2").lines()).containsExactly("0");
  }

  @Test
  void aStaleValueIsNotSavedAndReplacesNoGoodSnapshot() throws IOException {
    Files.writeString(file, SAVED);
    pult("set Q1 CURRENT 5 --vacc 2").status();
    model.broken = true;
    pult("set Q1 CURRENT 6 --vacc 2").status();

    Run save = pult("snapshot save FILE");
    assertThat(save.status()).isEqualTo(1);
    assertThat(save.lines()).contains("left out Q1 CURRENT vacc [2]: stale");
    assertThat(file).hasContent(SAVED);

    assertThat(pult("snapshot save FILE --force").status()).isEqualTo(1);
    assertThat(Files.readString(file))
        .contains("# left out Q1 CURRENT vacc [2]: stale")
        .doesNotContain("CURRENT:  # A");
  }

  @Test
  void saveReplacesNoOtherKindOfFile() throws IOException {
    Files.writeString(file, "controller: hall\n");
    assertThat(pult("snapshot save FILE").errors()).contains("exists and is no snapshot");
    assertThat(file).hasContent("controller: hall\n");
    assertThat(pult("snapshot save FILE.d/x").errors())
        .contains("cannot write", "no such file or folder");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      GEAR: high | SPEED: 80      | :16: SPEED of Q1 is no setting that its model lets come back
      GEAR: high | GAER: high     | did you mean GEAR?
      GEAR: high | GEAR:          | :16: GEAR has no value
      2: 120.1   | 2: 900         | :14: CURRENT must be a number from -500 to 500 A, not 900
      2: 120.1   | 2: 120,1       | not '120,1'
      2: 120.1   | 16: 1          | a virtual accelerator is 0 to 15
      3-15: 0    | 2-15: 0        | ACTIV has two values for accelerator 2
      QUAD       | LOCO           | Q1 is of model QUAD, not 'LOCO'
      Q1:        | Q9:            | there is no device 'Q9'
      hall       | ring           | this is a snapshot of 'ring', and the controller is 'hall'
      snapshot: 1| snapshot: 2    | has format 2, and this Pult reads up to format 1
      end: true  | ``             | the file is cut short
      """)
  void oneMistakeAnywhereAndNothingIsWritten(String good, String bad, String cause)
      throws IOException {
    Files.writeString(file, SAVED.replace(good, bad));
    Run restore = pult("snapshot restore FILE");
    assertThat(restore.status()).isEqualTo(2);
    assertThat(restore.errors()).contains(cause);
    assertThat(model.sent).isEmpty();
    assertThat(pult("get Q1 CURVE").lines()).containsExactly("(none)");
  }

  @Test
  void anyTextAndAnyRealsComeBackExactly() {
    Random random = new Random(3);
    List<Setting> settings = Setting.of(controller.describe("Q1"));
    for (int round = 0; round < 200; round++) {
      SortedMap<Setting, Value> values = new TreeMap<>();
      for (Setting setting : settings) {
        Value value =
            switch (setting.form().name()) {
              case "NOTE" ->
                  Value.of(
                      random
                          .ints(
                              random.nextInt(30), 0, List.of(0x80, 0x3000, 0x20000).get(round % 3))
                          .filter(c -> c < 0xD800 || c > 0xDFFF)
                          .mapToObj(Character::toString)
                          .collect(Collectors.joining()));
              case "CURVE" ->
                  Value.of(
                      random
                          .longs(random.nextInt(9))
                          .mapToDouble(Double::longBitsToDouble)
                          .filter(Double::isFinite)
                          .toArray());
              case "CURRENT" ->
                  Value.of(List.of(0.0, -0.0, random.nextDouble(-500, 500)).get(random.nextInt(3)));
              default -> Value.of(random.nextInt(2));
            };
        if (random.nextInt(5) > 0) {
          values.put(setting, setting.form().check(value));
        }
      }
      Snapshot snapshot = new Snapshot(Optional.of("hall: #1"), values);
      assertThat(read(SnapshotWriter.text(snapshot, List.of("a\nremark"), Instant.EPOCH)))
          .isEqualTo(snapshot);
    }
  }

  @Test
  void aFileThatIsCutAnywhereIsRefused() {
    for (int length = 0; length < SAVED.indexOf("end:") + 3; length++) {
      String cut = SAVED.substring(0, length);
      assertThatThrownBy(() -> read(cut)).as(cut).isInstanceOf(ConfigException.class);
    }
  }

  private Snapshot read(String text) {
    return SnapshotReader.read(
        SnapshotReader.checkFrame(YamlNode.parse("file", text)),
        List.of("Q1"),
        controller::describe);
  }

  private Run pult(String command) {
    String[] words =
        Stream.of((command + " --timeout=60").split(" "))
            .map(word -> word.replace("FILE", file.toString()))
            .toArray(String[]::new);
    return new Run(
        InputStream.nullInputStream(),
        Map.of("PULT_SERVER", "127.0.0.1:" + server.address().getPort()),
        words);
  }
}
