package io.pult.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pult.api.DeviceReport;
import io.pult.api.config.ConfigException;
import io.pult.api.config.Options;
import io.pult.api.model.Standard;
import io.pult.links.mil.MilLink;
import io.pult.links.stream.StreamLinkType;
import io.pult.runtime.TimingConfig;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReplayTest {
  private static final Pump PUMP = new Pump(Pump.Change.NONE);

  private Path file;

  @BeforeEach
  void name(@TempDir Path folder) {
    file = folder.resolve("site.trace");
  }

  @Test
  void aTraceFromTheMiddleOfARunReplaysAndLeavesItsTable() throws IOException {
    recordPump();
    assertThat(Files.readString(file))
        .startsWith("pult-trace 1\n")
        .contains(
            "by=period",
            "by=request",
            "by=interrupt",
            "by=event",
            "by=step",
            "by=trigger",
            "by=failure",
            "by=open",
            "by=start",
            "usr=lease",
            "state=owner");
    try (var pult = Replay.of(file, PUMP).run()) {
      assertThat(pult.device().get(Pump.SPEED)).isEqualTo(30);
      assertThat(pult.device().vacc(1).get(Pump.FLOW)).isEqualTo(33.3f);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "FLOW_SCALE, OUT    06 20 00 64, model: OUT    06 20 03 E8",
    "SPEED_SCALE, VALUE  P1 SPEED, model: VALUE  P1 SPEED | value=5",
    "NO_SECOND_STEP, by=step, has asked for no further step",
    "EXTRA_WRITE, OUT    03 20, model: OUT    7F 20",
    "NARROW_LIMIT, USR    P1 LIMIT, model: BAD_DATA"
  })
  void aChangedModelIsCaughtAtTheLineWhereItFirstDiffers(
      Pump.Change change, String line, String report) throws IOException {
    recordPump();
    List<String> lines = Files.readAllLines(file);
    assertThatThrownBy(() -> Replay.of(file, new Pump(change)).verify())
        .isInstanceOf(AssertionError.class)
        .hasMessageContaining(report)
        .satisfies(failure -> assertThat(lines.get(lineOf(failure) - 1)).contains(line))
        .satisfies(failure -> Replay.of(file, new Pump(change)).upTo(lineOf(failure) - 1).verify());
  }

  @Test
  void valuesCanBeLeftOutOfTheComparison() {
    recordPump();
    try (var pult =
        Replay.of(file, new Pump(Pump.Change.SPEED_SCALE)).ignoreValues("speed").run()) {
      assertThat(pult.device().get(Pump.SPEED)).isEqualTo(15);
    }
  }

  @Test
  void stateOnTheHeapIsNamedAndAnInitGetsPastIt() {
    try (var pult = TestController.of(PUMP)) {
      pult.device().call("STROKE");
      pult.record(file);
      pult.device().call("STROKE");
      pult.device().call(Standard.INIT);
      pult.device().call("STROKE");
      pult.advance(Duration.ofSeconds(1));
    }
    assertThatThrownBy(() -> Replay.of(file, PUMP).verify())
        .hasMessageContaining("what PUMP kept on the heap")
        .hasMessageContaining("fromReset()");
    Replay.of(file, PUMP).fromReset().verify();
  }

  @Test
  void aByteStreamReplaysWithItsTimeOutsItsStrayBytesAndItsOptions() {
    StreamScript line =
        new StreamScript().answer("T?", "20.5", "", "noise", "22").answer("SET 7", "OK");
    Options crlf = Options.NONE.with(StreamLinkType.TERMINATOR, StreamLinkType.Terminator.CRLF);
    try (var pult =
        TestController.setup()
            .link("oven", "serial:/dev/none", crlf)
            .script(line)
            .device("", new Oven("T?"))
            .record(file)
            .start()) {
      line.send("stray");
      pult.advance(Duration.ofSeconds(2));
      pult.device().set(Oven.TARGET, 7);
      line.clearToSend(false);
      pult.advance(Duration.ofSeconds(1));
      line.clearToSend(true);
      pult.advance(Duration.ofSeconds(2));
    }
    try (var pult = Replay.of(file, new Oven("T?")).run()) {
      assertThat(pult.device().get(Oven.ACTUAL)).isEqualTo(22);
      assertThat(pult.device().report().ring())
          .extracting(DeviceReport.ErrorEntry::text)
          .anyMatch(text -> text.contains("no answer"))
          .anyMatch(text -> text.contains("not a number"));
    }
    assertThatThrownBy(() -> Replay.of(file, new Oven("TEMP?")).verify())
        .hasMessageContaining("model: OUT    54 45 4D 50 3F 0D 0A");
  }

  @Test
  void aFileThatAnEditorSavedAsUtf16WithCommentsReplays() throws IOException {
    recordPump();
    Files.writeString(
        file,
        Files.readString(file).replaceFirst("\n", "\n# hall A\n\n").replace("\n", "\r\n"),
        StandardCharsets.UTF_16);
    try (var pult = Replay.of(file, PUMP).run()) {
      assertThat(pult.device().get(Pump.LABEL)).isEqualTo("süd | \"2\"\n\\u0041");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "pult-trace 1, pult-trace 2, :1: this trace has version '2'",
    "pult-trace 1, hello, :1: this is no trace",
    "OUT    81 20, OUT    8, is no entry of a trace",
    "OUT    81 20, UP 81 20, there is no kind 'UP'",
    "by=period at, by=period when, at= is missing",
    "VALUE  P1 SPEED | value, NOTE lost | lost, entries are missing here",
    "model=PUMP, model=FAN, 'models [FAN], and none of [PUMP]'",
    "state=link, state=none, has no STATE line"
  })
  void aDamagedFileIsRefusedWithTheCause(String sound, String damaged, String cause)
      throws IOException {
    recordPump();
    Files.writeString(file, Files.readString(file).replace(sound, damaged));
    assertThatThrownBy(() -> Replay.of(file, PUMP).verify())
        .isInstanceOf(ConfigException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void aReplayThatRunsNothingDoesNotPass() {
    recordPump();
    assertThatThrownBy(() -> Replay.of(file, PUMP).fromReset().verify())
        .hasMessageContaining("no INIT or RESET of P1");
  }

  private int lineOf(Throwable failure) {
    return Integer.parseInt(
        failure.getMessage().substring(file.toString().length() + 1).replaceFirst("(?s):.*", ""));
  }

  /** It begins with owners, settings and an EQM between two steps. */
  private void recordPump() {
    MilScript bus = new MilScript().answer(0x81, 0);
    try (var pult =
        TestController.setup()
            .script(bus)
            .device("P1", PUMP, 0x20)
            .timing(TimingConfig.of(List.of(0, 1), Duration.ofMillis(70)))
            .start()) {
      TestClient tuner = pult.client("tuner one");
      TestDevice pump = tuner.device("P1");
      pump.set("CLAIM", "1");
      pump.set(Pump.LABEL, "süd | \"2\"\n\\u0041");
      pump.vacc(1).set(Standard.ACTIV, 1);
      pump.vacc(1).set(Pump.FLOW, 10f);
      var opening = pump.params(1).startCall("OPEN");
      pult.advance(Duration.ofMillis(20));

      pult.record(file);
      bus.answer(0x81, 10, MilScript.NO_ANSWER, 20, 30);
      pult.await(opening);
      pump.set(Pump.LIMIT, 500);
      pump.vacc(1).set(Pump.FLOW, 33.3f);
      bus.interrupt(MilLink.DRD, true);
      pult.advance(Duration.ofMillis(25));
      bus.interrupt(MilLink.DRD, false);
      pump.params(1).call("OPEN");
      tuner.close();
      pult.runUntilIdle();
      pult.cutLink();
      pult.advance(Duration.ofMillis(500));
      pult.restoreLink();
      pult.advance(Duration.ofSeconds(1));
    }
  }
}
