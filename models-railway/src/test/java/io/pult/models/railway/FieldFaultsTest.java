package io.pult.models.railway;

import static io.pult.models.railway.Paper.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import io.pult.api.DeviceState;
import io.pult.api.ErrorCode;
import io.pult.api.Quality;
import io.pult.models.railway.internal.driver.Track;
import io.pult.testkit.TestSubscription;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

/**
 * Faults that users of JMRI and jSerialComm have met. Those of the port are in {@link PortTest}.
 */
class FieldFaultsTest extends Scripted {
  @Test
  void aCoilWhoseOnIsNotAnsweredGoesOffWithinThePulseLimit() {
    li.on(W0_ON, "");
    CompletableFuture<Boolean> request = startDiverging();
    pult.runUntil(() -> li.frames.contains(W0_OFF));
    assertThat(li.between(W0_ON, W0_OFF)).isLessThan(Duration.ofMillis(800));

    assertFails(ErrorCode.TIMEOUT, "no answer", () -> pult.await(request));
    pass(2000);
    List<String> commands = li.commands();
    assertThat(commands).filteredOn(W0_ON::equals).hasSize(6);
    assertThat(commands.subList(commands.lastIndexOf(W0_ON), commands.size()))
        .contains(W0_OFF, STOP_ALL);
    assertThat(rail.get(XpressNet.LINKERROR)).isEqualTo(4);
    assertThat(w0.state()).isEqualTo(DeviceState.ERROR);
    assertThat(w0.get(Turnout.POSITION)).isEqualTo(Turnout.Position.UNKNOWN);
  }

  @Test
  void aCoilStillGoesOffWhenTheInterfaceFallsSilentAndAgainWhenItIsBack() {
    li.on(W0_ON, "");
    CompletableFuture<Boolean> request = startDiverging();
    pult.runUntil(() -> li.frames.contains(W0_ON));
    li.silent = true;
    assertFails(ErrorCode.TIMEOUT, "switch off", () -> pult.await(request));
    assertThat(li.commands()).containsOnlyOnce(W0_ON).contains(W0_OFF);
    assertThat(Paper.errors(rail)).anyMatch(text -> text.contains("coil-off is not confirmed"));

    pass(60_000);
    li.frames.clear();
    li.silent = false;
    pass(10_000);
    assertThat(li.commands()).contains(W0_OFF, STOP_ALL).doesNotContain(W0_ON);
    assertThat(Paper.errors(rail)).noneMatch(text -> text.contains("coil-off"));
  }

  @Test
  void feedbackInPlaceOfAnAcknowledgementMovesTheQueueOn() {
    li.on("52", "42 01 00 43");
    pult.device("W2").set("POSITION", "straight");
    lok1.set(Loco.SPEED, 12);
    pass(20_000);
    assertThat(li.commands())
        .containsExactly("52 01 80 D3", "52 01 89 DA", "52 01 81 D2", LOK1_AT_12);
    assertThat(pult.device("W2").get(Turnout.POSITION)).isEqualTo(Turnout.Position.STRAIGHT);
  }

  @Test
  void feedbackAboutAnotherTurnoutConfirmsNothingAndTheFramesStayFinite() {
    li.on(W0_OFF, "42 01 00 43");
    assertFails(ErrorCode.TIMEOUT, "no answer", () -> pult.await(startDiverging()));
    pass(120_000);
    assertThat(li.commands()).filteredOn(W0_OFF::equals).hasSize(18);
  }

  @Test
  void nothingIsSentWithoutASlotAndItsReturnConfirmsNothing() {
    for (String slotBack : List.of("01 04 05", "01 07 06")) {
      receive("01 05 04");
      li.frames.clear();
      li.on(LOK1_AT_12, "", "01 04 05");
      CompletableFuture<Boolean> request = lok1.startSet(Loco.SPEED, 12);
      pass(2000);
      assertThat(li.frames).isEmpty();
      assertThat(lok1.read(Loco.SPEED).quality()).isEqualTo(Quality.INVALID);

      li.send(slotBack);

      pult.await(request);
      assertThat(li.commands()).containsExactly(LOK1_AT_12, LOK1_AT_12);
    }
  }

  @Test
  void aSpeedWhoseDeadlinePassesWithoutASlotIsNeverSentButAStopIs() {
    receive("01 05 04");
    assertFails(ErrorCode.TIMEOUT, "", () -> lok1.set(Loco.SPEED, 12));
    assertFails(ErrorCode.TIMEOUT, "", () -> rail.call(XpressNet.STOP));
    assertThat(rail.get(XpressNet.LINKERROR)).isEqualTo(5);
    receive("01 04 05");
    pass(1000);
    assertThat(li.commands()).containsExactly(STOP_ALL);
  }

  @Test
  void doubledBroadcastsAreOneChangeAndASurplusAcknowledgementIsCreditedToNothing() {
    rail.call(XpressNet.STOP);
    TestSubscription track = rail.subscribe(XpressNet.TRACK);
    li.on("21 81 A0", "61 01 60 61 01 60");
    li.on(LOK1_AT_12, "", "01 04 05");
    rail.call(XpressNet.RESUME);
    li.line.after(Duration.ofMillis(60), () -> li.send("01 04 05"));
    lok1.set(Loco.SPEED, 12);
    assertThat(li.commands()).containsExactly(STOP_ALL, "21 81 A0", LOK1_AT_12, LOK1_AT_12);
    assertThat(track.take(XpressNet.TRACK)).containsExactly(Track.STOPPED, Track.RUNNING);
  }

  @Test
  void transferErrorsAreRepeatedFiveTimesAndThenAllTrainsStop() {
    li.on("E4 13", "61 80 E1");
    assertFails(
        ErrorCode.HARDWARE,
        "failed 6 times: the command station reports a transfer error",
        () -> lok1.set(Loco.SPEED, 12));
    pass(500);
    assertThat(li.commands()).hasSize(7).endsWith(LOK1_AT_12, STOP_ALL);
    assertThat(Paper.errors(rail))
        .anyMatch(text -> text.contains("a fault has stopped all trains"));
  }

  @Test
  void aStopOvertakesTheRepeatsAndEndsThem() {
    li.on("E4 13", "61 80 E1");
    CompletableFuture<Boolean> request = lok1.startSet(Loco.SPEED, 12);
    pult.runUntil(() -> li.frames.contains(LOK1_AT_12));
    rail.call(XpressNet.STOP);
    assertFails(ErrorCode.WRONG_STATE, "a stop came", () -> pult.await(request));
    assertThat(li.commands()).containsExactly(LOK1_AT_12, STOP_ALL);
  }

  @Test
  void anUnplugInMidFrameLeavesNoStumpSendsTheOwedOffAndNoOldSpeed() {
    lok1.set(Loco.SPEED, 12);
    CompletableFuture<Boolean> request = startDiverging();
    pult.runUntil(() -> li.frames.contains(W0_ON));
    receive("01 04");
    li.line.setPlugged(false);
    assertFails(ErrorCode.OFFLINE, "unplugged", () -> pult.await(request));
    assertThat(lok1.read(Loco.SPEED).quality()).isEqualTo(Quality.INVALID);

    li.frames.clear();
    li.on(W0_OFF, "05", "01 04 05");
    li.line.setPlugged(true);
    pass(5000);
    assertThat(li.frames.get(0)).isEqualTo(W0_OFF);
    assertThat(li.commands()).containsOnly(W0_OFF).hasSizeGreaterThan(1);
    assertThat(lok1.read(Loco.SPEED).quality()).isEqualTo(Quality.GOOD);
  }

  @Test
  void withCtsLowTheCallerTimesOutAndTheSpeedIsNeverSent() {
    li.line.setClearToSend(false);
    assertFails(ErrorCode.TIMEOUT, "", () -> lok1.set(Loco.SPEED, 12));
    pass(3000);
    li.line.setClearToSend(true);
    pass(10_000);
    assertThat(li.commands()).doesNotContain(LOK1_AT_12);
  }
}
