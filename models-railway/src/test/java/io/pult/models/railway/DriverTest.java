package io.pult.models.railway;

import static io.pult.models.railway.Paper.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import io.pult.api.DeviceState;
import io.pult.api.ErrorCode;
import io.pult.api.Quality;
import io.pult.api.config.Options;
import io.pult.api.model.Standard;
import io.pult.models.railway.internal.driver.RailOptions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The rules of the exchange, against literal bytes. */
class DriverTest extends Scripted {
  @Test
  void aStartOnlyAsks() {
    pult.close();
    pult = Paper.start(Paper.layout("sim:xpressnet", Options.NONE).linkType(li));
    pult.device("LOK1").call(Standard.INIT);
    pass(30_000);
    assertThat(li.frames).contains("21 24 05", "E3 00 00 01 E2", "42 00 81 C3");
    assertThat(li.commands()).isEmpty();
  }

  @Test
  void aStopBehindAThousandQueuedCommandsIsTheNextFrame() {
    List<CompletableFuture<Boolean>> queued = new ArrayList<>();
    for (int i = 0; i < 500; i++) {
      queued.add(lok1.startSet(Loco.SPEED, 1 + i % 100));
      queued.add(lok1.startSet(Loco.FUNCTIONS, i % 32));
    }
    pult.runUntil(() -> queued.get(3).isDone());
    li.frames.clear();
    rail.call(XpressNet.STOP);
    assertThat(li.frames.get(0)).isEqualTo(STOP_ALL);
    pult.runUntil(() -> queued.stream().allMatch(CompletableFuture::isDone));
    assertThat(li.commands()).noneMatch(frame -> frame.startsWith("E4 13"));
    assertFails(ErrorCode.WRONG_STATE, "a stop overtook it", () -> pult.await(queued.get(998)));
  }

  @Test
  void aQueuedSpeedGivesWayToANewerOneAndBothCallersAreAnswered() {
    CompletableFuture<Boolean> older = pult.client("other").device("LOK1").startSet(Loco.SPEED, 99);
    lok1.set(Loco.SPEED, 12);
    assertThat(older).isCompletedWithValue(true);
    assertThat(li.commands()).containsExactly(LOK1_AT_12);
  }

  @Test
  void aChangeOfDirectionDoesNotOvertakeTheSpeedsBeforeIt() {
    li.on(LOK1_AT_12, "61 81 E0", "61 81 E0", "01 04 05");
    CompletableFuture<Boolean> first = lok1.startSet(Loco.SPEED, 12);
    pult.runUntil(() -> li.frames.contains(LOK1_AT_12));
    CompletableFuture<Boolean> second = lok1.startSet(Loco.SPEED, 0);
    lok1.set("DIRECTION", "reverse");
    assertThat(List.of(first, second)).allMatch(CompletableFuture::isDone);
    assertThat(li.commands())
        .containsExactly(
            LOK1_AT_12, LOK1_AT_12, LOK1_AT_12, "E4 13 00 01 80 76", "E4 13 00 01 00 F6");
  }

  @Test
  void anAcknowledgementDroppedBesideABroadcastCostsOneRepeat() {
    li.on(LOK1_AT_12, "42 3F 50 2D", "01 04 05");
    lok1.set(Loco.SPEED, 12);
    pass(1000);
    assertThat(li.commands()).containsExactly(LOK1_AT_12, LOK1_AT_12);
  }

  @Test
  void aLateAcknowledgementDoesNotConfirmTheNextCommand() {
    lok1.set(Loco.SPEED, 1);
    li.on(LOK1_AT_12, "");
    CompletableFuture<Boolean> late = lok1.startSet(Loco.SPEED, 12);
    pult.runUntil(() -> li.frames.contains(LOK1_AT_12));
    li.frames.clear();
    li.line.after(Duration.ofMillis(100), () -> li.send("01 04 05"));
    pult.await(late);
    // The second sending's acknowledgement is still on its way, and the next command gets lost.
    li.line.after(Duration.ofMillis(7), () -> li.send("01 04 05"));
    li.on("E4 13 00 01 83", "", "01 04 05");
    lok1.set(Loco.SPEED, 2);
    assertThat(li.commands()).endsWith("E4 13 00 01 83 75", "E4 13 00 01 83 75");
  }

  @Test
  void aSlowBusGetsOneCommandAtATimeAndAStopStillGetsThrough() {
    li.latency = Duration.ofMillis(500);
    lok1.set(Loco.SPEED, 12);
    w0.set("POSITION", "diverging");
    assertThat(li.commands()).containsExactly(LOK1_AT_12, "52 00 81 D3", W0_ON, W0_OFF);
    rail.call(XpressNet.STOP);
    assertThat(li.commands()).containsOnly(STOP_ALL);
    assertThat(rail.get(XpressNet.LINKERROR)).isZero();
  }

  @Test
  void anEmergencyStopJustAfterABroadcastIsSentAtOnceAndThenMadeSureOf() {
    receive("61 01 60");
    lok1.call(Loco.ESTOP);
    assertThat(li.commands()).containsExactly("92 00 01 93", "92 00 01 93");
  }

  @Test
  void anUnsupportedCommandIsNotRepeatedAndStopsNothing() {
    li.on("E6", "61 82 E3");
    assertFails(ErrorCode.HARDWARE, "does not support", () -> lok1.params(29).set(Loco.CV, 5));
    pass(500);
    assertThat(li.commands()).containsExactly("E6 30 00 01 EC 1C 05 22");
  }

  @Test
  void theInterfacesErrorsShowInLinkErrorAndStopNothingByDefault() {
    Map.of("01 01 00", 1, "01 02 03", 2, "01 03 02", 3, "01 06 07", 6)
        .forEach(
            (frame, code) -> {
              receive(frame);
              assertThat(rail.get(XpressNet.LINKERROR)).isEqualTo(code);
            });
    assertThat(li.commands()).isEmpty();
    rail.call(XpressNet.RESUME);
    assertThat(rail.get(XpressNet.LINKERROR)).isZero();
  }

  @Test
  void strictFaultsStopAtTheFirstErrorOrMissingAnswer() {
    start(Options.NONE.with(RailOptions.FAULTS, RailOptions.Faults.STRICT));
    receive("01 02 03");
    pass(100);
    assertThat(li.commands()).containsExactly(STOP_ALL);
    rail.call(XpressNet.RESUME);
    li.frames.clear();
    li.on(LOK1_AT_12, "");
    assertFails(ErrorCode.TIMEOUT, "stopping all trains", () -> lok1.set(Loco.SPEED, 12));
    pass(1000);
    assertThat(li.commands()).containsExactly(LOK1_AT_12, STOP_ALL);
  }

  @Test
  void afterAnOverflowEverythingIsReadAgain() {
    li.on("42 00 80", "42 00 02 40");
    receive("01 06 07");
    pass(300);
    assertThat(w0.get(Turnout.POSITION)).isEqualTo(Turnout.Position.STRAIGHT);
  }

  @Test
  void aTurnoutWithFeedbackShowsWhereItIsAndNotWhereItWasSent() {
    li.on("42 00 80", "42 00 22 60");
    receive("42 00 22 60");
    pult.await(startDiverging());
    assertThat(w0.get(Turnout.POSITION)).isEqualTo(Turnout.Position.STRAIGHT);
    receive("42 00 21 63");
    assertThat(w0.get(Turnout.POSITION)).isEqualTo(Turnout.Position.DIVERGING);
  }

  @Test
  void aSilentInterfaceMakesTheReadingsInvalidUntilItIsBack() {
    li.silent = true;
    pass(4000);
    assertThat(
            Stream.of(lok1.read(Loco.SPEED), rail.read(XpressNet.TRACK), rail.read(Standard.POWER)))
        .noneMatch(reading -> reading.quality().isValid());
    assertThat(Paper.errors(rail)).anyMatch(text -> text.contains("does not answer"));
    pass(60_000);
    assertThat(pult.controller().report().links().get(0).failures()).isPositive();
    li.silent = false;
    pass(8000);
    assertThat(lok1.read(Loco.SPEED).quality()).isEqualTo(Quality.GOOD);
    assertThat(rail.state()).isEqualTo(DeviceState.READY);
  }

  @Test
  void aLocoThatABusyStationDoesNotReportIsInvalidUntilItDoes() {
    li.on("E3 00", "61 81 E0");
    pass(60_000);
    assertThat(lok1.read(Loco.SPEED).quality()).isEqualTo(Quality.INVALID);
    li.on("E3 00", "E4 04 04 04 00 E0");
    pass(2500);
    assertThat(lok1.get(Loco.SPEED)).isEqualTo(3);
    assertThat(lok1.read(Loco.SPEED).quality()).isEqualTo(Quality.GOOD);
  }

  @Test
  void aLostMessageThatTheSlotIsBackDoesNotBlockTheLinkForEver() {
    receive("01 05 04");
    pass(31_000);
    lok1.set(Loco.SPEED, 12);
    assertThat(li.commands()).containsExactly(LOK1_AT_12);
  }

  @Test
  void aStationThatIgnoresLocoQuestionsCanStillDrive() {
    li.on("E3", "");
    start(Options.NONE);
    lok1.set(Loco.SPEED, 12);
    assertThat(li.commands()).containsExactly(LOK1_AT_12);
    pass(60_000);
    assertThat(rail.read(XpressNet.TRACK).quality()).isEqualTo(Quality.GOOD);
  }

  @Test
  void anOldStationRefusesHighFunctionsAndCvsBeforeAnythingIsSent() {
    li.on("21 21 00", "63 21 30 00 72");
    start(Options.NONE);
    assertFails(ErrorCode.BAD_DATA, "F0 to F12", () -> lok1.set(Loco.FUNCTIONS, 1 << 13));
    assertFails(ErrorCode.BAD_PARAMETER, "1 to 256", () -> rail.params(257).get(XpressNet.CV));
    assertThat(li.commands()).isEmpty();
    assertThat(lok1.read(Loco.FUNCTIONS).quality()).isEqualTo(Quality.GOOD);
  }

  @Test
  void aResumeThatTheStationRefusesFails() {
    li.on("21 81 A0", "61 00 61");
    receive("61 00 61");
    assertFails(ErrorCode.HARDWARE, "track power is off", () -> rail.call(XpressNet.RESUME));
  }

  @Test
  void aCvIsFetchedOnRequestAndServiceModeIsLeft() {
    li.on("22 15 01 36", "61 02 63 61 02 63 01 04 05");
    li.on("21 10 31", "61 1F 7E", "63 14 01 04 72");
    assertThat(rail.params(1).get(XpressNet.CV)).isEqualTo(4);
    assertThat(li.frames).endsWith("22 15 01 36", "21 10 31", "21 10 31", "21 81 A0");
  }

  @Test
  void aShutdownCutsThePulseShort() {
    CompletableFuture<Boolean> request = startDiverging();
    pult.runUntil(() -> li.frames.contains(W0_ON));
    pult.close();
    assertThat(request).isCompletedExceptionally();
    assertThat(li.commands()).endsWith(W0_ON, W0_OFF);
  }
}
