package io.pult.models.railway;

import static io.pult.models.railway.Paper.assertFails;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pult.api.ErrorCode;
import io.pult.api.Quality;
import io.pult.api.Reading;
import io.pult.api.config.Options;
import io.pult.api.model.Standard;
import io.pult.models.railway.internal.codec.Steps;
import io.pult.models.railway.internal.driver.RailOptions;
import io.pult.models.railway.internal.driver.Track;
import io.pult.models.railway.internal.sim.Mischief;
import io.pult.models.railway.internal.sim.SimulatedLoco;
import io.pult.models.railway.internal.sim.SimulatedProgrammer;
import io.pult.testkit.TestClient;
import io.pult.testkit.TestController;
import io.pult.testkit.TestDevice;
import io.pult.testkit.TestSubscription;
import io.pult.testkit.TestTrace;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The properties, on the simulator. */
class ModelsTest {
  private TestController pult;
  private TestTrace trace;
  private TestDevice rail;
  private TestDevice lok1;

  @BeforeEach
  void startWithDefaults() {
    start(Options.NONE);
  }

  @AfterEach
  void close() {
    pult.close();
  }

  private void start(Options link) {
    if (pult != null) {
      pult.close();
    }
    pult =
        Paper.start(
            Paper.layout("sim:xpressnet", link)
                .device("LONG", new Loco(), 1234, Options.NONE.with(Loco.STEPS, Steps.S28))
                .device(
                    "GUARDED", new Loco(), 3, Options.NONE.with(Loco.STOP_ON_LOST_CLIENT, true)));
    trace = pult.trace();
    rail = pult.device("RAIL");
    lok1 = pult.device("LOK1");
  }

  private void pass() {
    pult.advance(Duration.ofSeconds(1));
  }

  private boolean isMoving(String loco) {
    return pult.device(loco + "_SIM").get(LocoPanel.MOVING);
  }

  @Test
  void atFirstLocosStandFacingForwardAndTurnoutsAreUnknown() {
    assertThat(lok1.get(Loco.DIRECTION)).isEqualTo(Loco.Direction.FORWARD);
    assertThat(lok1.read(Loco.SPEED).quality()).isEqualTo(Quality.GOOD);
    assertThat(pult.device("W1").get(Turnout.POSITION)).isEqualTo(Turnout.Position.UNKNOWN);
    assertThat(rail.get(XpressNet.STATIONVERSION)).isEqualTo("3.6 LZ100");
    assertThat(rail.get(XpressNet.INTERFACEVERSION)).isEqualTo("hardware 1.0, software 01");
  }

  @Test
  void aLocoIsDrivenInItsOwnSteps() {
    TestDevice loco = pult.device("LONG");
    loco.set("DIRECTION", "reverse");
    loco.set(Loco.SPEED, 14);
    loco.set(Loco.FUNCTIONS, 0x1F | 0xFF << 13);
    loco.call(Loco.ESTOP);
    assertThat(Paper.commands(trace))
        .containsExactly(
            "E4 12 C4 D2 00 E0",
            "E4 12 C4 D2 18 F8",
            "E4 20 C4 D2 1F CD",
            "E4 23 C4 D2 FF 2E",
            "92 C4 D2 84");
    assertThat(loco.get(Loco.SPEED)).isZero();
  }

  @Test
  void valuesOutOfRangeNeverReachTheWire() {
    assertFails(ErrorCode.BAD_DATA, "126", () -> lok1.set(Loco.SPEED, 127));
    assertFails(ErrorCode.BAD_DATA, "126", () -> lok1.set(Loco.SPEED, -1));
    assertFails(ErrorCode.BAD_DATA, "28", () -> pult.device("LONG").set(Loco.SPEED, 29));
    assertFails(ErrorCode.BAD_DATA, "", () -> lok1.set(Loco.FUNCTIONS, 1 << 29));
    assertFails(ErrorCode.BAD_DATA, "", () -> lok1.params(1).set(Loco.CV, 256));
    assertFails(ErrorCode.BAD_DATA, "", () -> pult.device("W1").set("POSITION", "unknown"));
    assertFails(
        ErrorCode.BAD_DATA, "0x00 to 0x0F", () -> rail.set("ROUTE", "0x10", "0x06", "0xFF"));
    assertFails(ErrorCode.BAD_PARAMETER, "1 to 8", () -> rail.params(9, 2).get(XpressNet.CV));
    pass();
    assertThat(Paper.commands(trace)).isEmpty();
  }

  @Test
  void theHandsetsChangesAppear() {
    lok1.set(Loco.SPEED, 12);
    TestDevice handset = pult.device("LOK1_SIM");
    handset.set(Loco.SPEED, 40);
    handset.set(Loco.FUNCTIONS, 1 << 28 | 1);
    pult.device("W1_SIM").set("POSITION", "diverging");
    pult.device("RAIL_SIM").set("TRACK", "off");
    pass();
    assertThat(List.of(lok1.get(Loco.SPEED), lok1.get(Loco.FUNCTIONS)))
        .containsExactly(40, 1 << 28 | 1);
    assertThat(lok1.get(Loco.TAKEN)).isTrue();
    assertThat(pult.device("W1").get(Turnout.POSITION)).isEqualTo(Turnout.Position.DIVERGING);
    assertThat(rail.get(Standard.POWER)).isEqualTo(Standard.Power.OFF);
  }

  @Test
  void aSpeedTakesTheLocoBackInTheDirectionThatTheHandsetHasJustGivenIt() {
    pult.device("LOK1_SIM").set("DIRECTION", "reverse");
    lok1.set(Loco.SPEED, 12);
    assertThat(Paper.commands(trace)).containsExactly("E4 13 00 01 0D FB");
    assertThat(lok1.get(Loco.TAKEN)).isFalse();
  }

  @Test
  void aShortPulseOfAnInputReachesItsSubscriber() {
    TestSubscription inputs = rail.params(65).subscribe(XpressNet.FEEDBACK);
    pult.advance(Duration.ofMillis(100));
    for (int bits : List.of(0x81, 0)) {
      pult.device("RAIL_SIM").params(65).set(InterfacePanel.FEEDBACK, bits);
      pult.advance(Duration.ofMillis(50));
    }
    assertThat(inputs.take(XpressNet.FEEDBACK)).containsExactly(0, 0x81, 0);
  }

  @Test
  void turnoutsArePulsedOneAtATime() {
    CompletableFuture<Boolean> first =
        pult.device("W1").startSet(Turnout.THROW, Turnout.Setting.STRAIGHT);
    pult.device("W2").set("POSITION", "diverging");
    assertThat(first).isDone();
    assertThat(Paper.commands(trace))
        .containsExactly(
            "52 00 86 D4",
            "52 00 8F DD",
            "52 00 87 D5",
            "52 01 81 D2",
            "52 01 88 DB",
            "52 01 80 D3");
    assertThat(pult.device("W1_SIM").get(AccessoryPanel.LONGEST)).isBetween(100, 130);
  }

  @Test
  void rocosShiftAndNoOppositeOffAreLinkOptions() {
    start(Options.NONE.with(RailOptions.TURNOUT_SHIFT, 4).with(RailOptions.OPPOSITE_OFF, false));
    pult.device("W1").set("POSITION", "straight");
    assertThat(Paper.commands(trace)).containsExactly("52 01 8F DC", "52 01 87 D4");
    assertThat(pult.device("W1_SIM").get(Turnout.POSITION)).isEqualTo(Turnout.Position.STRAIGHT);
  }

  @Test
  void aRouteSendsLocoTurnoutAndUncouplerInThatOrder() {
    rail.set("ROUTE", "0x0F", "0x07", "0x0C");
    assertThat(Paper.commands(trace))
        .containsExactly(
            "E4 13 00 02 FF 0A",
            "52 00 87 D5",
            "52 00 8E DC",
            "52 00 86 D4",
            "52 01 84 D7",
            "52 01 8C DF",
            "52 01 84 D7");
    assertThat(pult.device("LOK2").get(Loco.SPEED)).isEqualTo(126);
    assertThat(pult.device("W1").get(Turnout.POSITION)).isEqualTo(Turnout.Position.DIVERGING);
    assertThat(pult.device("EK1_SIM").get(AccessoryPanel.PULSES)).isOne();
    assertThat(rail.get(Route.ROUTE)).containsOnly(0xFF);
  }

  @Test
  void aRoutesSpeedsAreThePapersAndLoweringSendsNothing() {
    for (String loco : List.of("0x04", "0x0A", "0x02", "0xFF")) {
      rail.set("ROUTE", loco, "0xFF", "0x0D");
    }
    assertThat(Paper.commands(trace))
        .containsExactly("E4 13 00 01 08 FE", "E4 13 00 01 8F 79", "E4 13 00 01 80 76");
  }

  @Test
  void afterAResumeOnlyLocosThatGotASpeedSinceTheStopRun() {
    lok1.set(Loco.SPEED, 12);
    pult.device("LONG_SIM").set(Loco.SPEED, 9);
    rail.call(XpressNet.STOP);
    assertThat(rail.get(XpressNet.TRACK)).isEqualTo(Track.STOPPED);
    pult.device("LOK2").set(Loco.SPEED, 5);
    rail.call(XpressNet.RESUME);
    assertThat(Stream.of("LOK1", "LONG", "LOK2").map(this::isMoving))
        .containsExactly(false, false, true);
    assertThat(lok1.get(Loco.SPEED)).isZero();
  }

  @Test
  void withPreviousSpeedsTheLocosGoOnAndNoSpeedIsSent() {
    start(Options.NONE.with(RailOptions.RESUME, RailOptions.Resume.PREVIOUS_SPEEDS));
    lok1.set(Loco.SPEED, 12);
    rail.set("POWER", "off");
    rail.set("POWER", "on");
    assertThat(Paper.commands(trace)).containsExactly("E4 13 00 01 8D 7B", "21 80 A1", "21 81 A0");
    assertThat(isMoving("LOK1")).isTrue();
  }

  @Test
  void aResumeThatWasQueuedBeforeAStopDoesNotUndoIt() {
    CompletableFuture<Boolean> resume = rail.startCall("RESUME");
    rail.call(XpressNet.STOP);
    assertFails(ErrorCode.WRONG_STATE, "stop", () -> pult.await(resume));
    assertThat(rail.get(XpressNet.TRACK)).isEqualTo(Track.STOPPED);
  }

  @Test
  void aGuardedLocoStopsWhenItsClientIsLostAndOthersRunOn() {
    TestClient driver = pult.client("driver");
    driver.device("GUARDED").set(Loco.SPEED, 30);
    driver.device("LOK1").set(Loco.SPEED, 30);
    assertFails(ErrorCode.NOT_OWNER, "driver", () -> pult.device("GUARDED").set(Loco.SPEED, 50));
    driver.close();
    pass();
    assertThat(Stream.of("GUARDED", "LOK1").map(this::isMoving)).containsExactly(false, true);
  }

  @Test
  void aReleasedLocoOrOneThatAHandsetHasTakenRunsOn() {
    try (TestClient driver = pult.client("driver")) {
      driver.device("GUARDED").set(Loco.SPEED, 30);
      driver.device("GUARDED").call(Loco.RELEASE);
    }
    try (TestClient driver = pult.client("next")) {
      driver.device("GUARDED").set(Loco.SPEED, 31);
      pult.device("GUARDED_SIM").set(Loco.SPEED, 32);
      pass();
    }
    pass();
    assertThat(Paper.commands(trace)).hasSize(2);
    assertThat(isMoving("GUARDED")).isTrue();
  }

  @Test
  void aGuardedLocoStopsWhenTheControllerDoes() {
    pult.device("GUARDED").set(Loco.SPEED, 30);
    SimulatedLoco loco = pult.hardware("GUARDED_SIM", SimulatedLoco.class);
    pult.close();
    assertThat(loco.isMoving()).isFalse();
  }

  @Test
  void cvsAreWrittenAndReadOnBothTracks() {
    rail.params(300).set(XpressNet.CV, 5);
    rail.params(29, 1).set(XpressNet.CV, 5);
    lok1.params(29).set(Loco.CV, 2);
    lok1.params(29, 2).set(Loco.CVBIT, true);
    assertThat(Paper.commands(trace))
        .startsWith("23 1D 2C 05 17", "21 81 A0", "23 17 1D 05 2C", "21 81 A0");
    rail.params(256).set(XpressNet.CV, 7);
    rail.params(1024).set(XpressNet.CV, 8);
    assertThat(Stream.of(300, 256, 1024).map(cv -> rail.params(cv).get(XpressNet.CV)))
        .containsExactly(5, 7, 8);
    assertThat(pult.device("LOK1_SIM").params(29).get(Loco.CV)).isEqualTo(6);
  }

  @Test
  void programmingDoesNotRestartAHaltedLayoutAndFailsByName() {
    rail.set("POWER", "off");
    pult.device("RAIL_SIM").set(InterfacePanel.PROGRAMMER, SimulatedProgrammer.Load.NOTHING);
    assertFails(ErrorCode.HARDWARE, "no decoder", () -> rail.params(1).get(XpressNet.CV));
    assertThat(Paper.commands(trace)).doesNotContain("21 81 A0");
    assertThat(rail.get(XpressNet.TRACK)).isEqualTo(Track.OFF);
  }

  @Test
  void whileProgrammingCommandsAreRefusedAndAStopStands() {
    CompletableFuture<Reading> read = rail.params(1).startRead("CV");
    pult.advance(Duration.ofMillis(200));
    assertThat(rail.get(XpressNet.TRACK)).isEqualTo(Track.PROGRAMMING);
    assertFails(ErrorCode.WRONG_STATE, "service mode", () -> lok1.set(Loco.SPEED, 1));
    rail.call(XpressNet.STOP);
    assertFails(ErrorCode.WRONG_STATE, "stop", () -> pult.await(read));
    assertThat(rail.get(XpressNet.TRACK)).isEqualTo(Track.STOPPED);
  }

  @Test
  void theUsbInterfacesGetThePrefixAndAKeepAlive() {
    start(Options.NONE.with(RailOptions.INTERFACE, RailOptions.Interface.LI_USB));
    rail.call(XpressNet.RESUME);
    assertThat(Paper.commands(trace)).containsExactly("FF FE 21 81 A0");
    pult.advance(Duration.ofSeconds(5));
    assertThat(trace.takeSent())
        .anyMatch(frame -> frame.replace(" ", "").equalsIgnoreCase("FFFE212405"));
  }

  @Test
  void everyFaultOfThePanelIsSurvived() {
    TestDevice panel = pult.device("RAIL_SIM");
    for (Mischief.Answers answers : Mischief.Answers.values()) {
      panel.set(InterfacePanel.ANSWERS, answers);
      CompletableFuture<Boolean> request = rail.startSet(Route.ROUTE, new int[] {0x0E, 0x06, 0x0C});
      pult.runUntil(request::isDone);
      assertThat(request.isCompletedExceptionally())
          .as("%s", answers)
          .isEqualTo(!Set.of("NORMAL", "FEEDBACK_ONLY", "SURPLUS_ACK").contains(answers.name()));
      panel.set(InterfacePanel.ANSWERS, Mischief.Answers.NORMAL);
      pult.advance(Duration.ofSeconds(10));
      rail.call(XpressNet.RESUME);
    }
    panel.call(InterfacePanel.UNPLUG);
    assertFails(ErrorCode.OFFLINE, "unplugged", () -> lok1.set(Loco.SPEED, 1));
    panel.set(InterfacePanel.PLUGGED, true);
    pult.advance(Duration.ofSeconds(10));
    lok1.set(Loco.SPEED, 2);
    assertThat(panel.get(InterfacePanel.COILS)).isZero();
  }

  @Test
  void wrongConfigurationsAreNamed() {
    assertThatThrownBy(
            () ->
                Paper.layout("sim:xpressnet", Options.NONE)
                    .device("RAIL2", new XpressNet())
                    .start())
        .hasMessageContaining("one command station");
    assertThatThrownBy(
            () ->
                Paper.layout("sim:xpressnet", Options.NONE.with(RailOptions.TURNOUT_SHIFT, 4))
                    .device("W9", new Turnout(), 1021)
                    .start())
        .hasMessageContaining("1020 at most");
  }
}
