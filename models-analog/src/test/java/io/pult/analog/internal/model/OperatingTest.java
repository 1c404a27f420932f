package io.pult.analog.internal.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pult.analog.internal.node.MachineNode;
import io.pult.analog.internal.node.Mailbox;
import io.pult.analog.internal.node.Node;
import io.pult.analog.internal.operator.Led;
import io.pult.api.DeviceState;
import io.pult.api.Quality;
import io.pult.testkit.TestDevice;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OperatingTest {
  private final Lab lab = new Lab();
  private final TestDevice machine = lab.machine;

  @AfterEach
  void close() {
    lab.close();
  }

  private void runEndlessly() {
    machine.set("MODE", "0");
    machine.set("SAMPLESTEPS", "1000");
    machine.set("SWITCH", "run");
  }

  @Test
  void theMachineIsInitialisedAndItsParametersAreRead() {
    assertThat(lab.state()).isEqualTo(1);
    assertThat(machine.get(Properties.MODE)).isEqualTo(0x12);
    assertThat(machine.get(Properties.TIMEOUTS)).containsExactly(20, 20, 2000, 2000, 20);
    assertThat(machine.get(Properties.UNITS))
        .isEqualTo("1 x integrator, 2 v integrator, 3 scope output-converter");
    assertThat(machine.get(Properties.ATNLED)).isEqualTo(Led.GREEN);
    assertThat(machine.params(1).get(Properties.UNITLED)).isEqualTo(Led.GREEN);
    assertThat(machine.get(Properties.REGISTERS)[7]).isEqualTo(1);
    assertThat(machine.read(Properties.TRACE).quality()).isEqualTo(Quality.GOOD);
  }

  @Test
  void anEndlessRunLeavesTheLinkFree() {
    runEndlessly();
    lab.pult.advance(Duration.ofMillis(300));
    lab.pult.device("NODE").timeout(Duration.ofMillis(30)).set("TEXT", "hi");

    assertThat(machine.state()).isEqualTo(DeviceState.BUSY);
    assertThat(machine.get(Properties.RUNLED)).isEqualTo(Led.GREEN);
    assertThat(machine.get(Properties.CYCLECOUNT)).isGreaterThan(1000);
    assertThatThrownBy(() -> machine.call("STEP"))
        .hasMessageContaining("STEP needs the switch at halt");
    assertThatThrownBy(() -> machine.set("COMMAND", "idle")).hasMessageContaining("halt it first");
    assertThatThrownBy(() -> machine.set("STEPSIZE", "0.1"))
        .hasMessageContaining("halt the machine first");
  }

  @Test
  void fetchingLongTracesLeavesTheLinkFree() {
    machine.set("SAMPLESTEPS", "1");
    machine.set("SWITCH", "run");
    lab.pult.runUntil(() -> machine.get(Properties.REQUESTCODE) == 1);
    for (int i = 0; i < 10; i++) {
      lab.pult.device("NODE").timeout(Duration.ofMillis(60)).set("TEXT", "hi");
      lab.pult.advance(Duration.ofMillis(30));
    }
    assertThat(lab.trace(0)).isEmpty();

    machine.set("CYCLELIMIT", "10");
    lab.run();
    assertThat(lab.trace(0)).hasSize(10);
  }

  @Test
  void resetThenRunBeginsAnew() {
    runEndlessly();
    lab.pult.advance(Duration.ofMillis(100));
    machine.set("SWITCH", "reset");
    lab.awaitRest();
    assertThat(lab.state()).isEqualTo(10);
    machine.set("SWITCH", "halt");
    assertThat(lab.state()).isEqualTo(11);
    machine.call("STEP");
    assertThat(machine.get(Properties.CYCLECOUNT)).isEqualTo(1);
  }

  @Test
  void theSwitchOnThePanelStartsARunToo() {
    machine.set("CYCLELIMIT", "10");
    machine.set("MODE", "0x14");
    machine.set("LOOPLIMIT", "3");
    lab.panel.set("SWITCH", "run");
    lab.pult.advance(Duration.ofMillis(200));

    assertThat(machine.get(Properties.REQUEST)).isEqualTo(Cause.LOOPS_DONE);
    assertThat(machine.get(Properties.LOOPCOUNT)).isEqualTo(3);
    assertThat(lab.trace(0)).hasSize(2);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 2})
  void aRequestSwitchIsReportedAndClearedAndTheRunGoesOn(int unit) {
    runEndlessly();
    lab.panel.params(unit).call("PRESS");
    lab.pult.advance(Duration.ofMillis(150));

    assertThat(machine.get(Properties.REQUEST)).isEqualTo(Cause.REQUEST_SWITCH);
    assertThat(machine.get(Properties.REQUESTUNIT)).isEqualTo(unit);
    assertThat(machine.get(Properties.EVENTS)).isZero();
    assertThat(machine.params(2).get(Properties.REGISTERS)[0]).isZero();
    assertThat(machine.get(Properties.RUNLED)).isEqualTo(Led.GREEN);
  }

  @ParameterizedTest
  @CsvSource({
    "silent, 1, no unit answered STROBE",
    "stuck_in_run, 2, stayed busy",
    "stuck_in_move, 3, in a MOVE"
  })
  void aMachineCheckIsNamedAndEndedByReset(String behaviour, int code, String text) {
    runEndlessly();
    lab.panel.set("BEHAVIOUR", behaviour);
    lab.pult.advance(Duration.ofSeconds(2));
    assertThat(machine.get(Properties.ERRORCODE)).isEqualTo(code);
    assertThat(machine.get(Properties.REQUEST)).isEqualTo(Cause.MACHINE_CHECK);
    assertThat(machine.state()).isEqualTo(DeviceState.ERROR);
    assertThatThrownBy(() -> machine.set("SWITCH", "run"))
        .hasMessageContainingAll(text, "call RESET");

    lab.panel.set("BEHAVIOUR", "normal");
    machine.call("RESET");
    machine.call("STEP");
    assertThat(machine.get(Properties.ERRORCODE)).isZero();
    assertThat(machine.state()).isEqualTo(DeviceState.READY);
  }

  @Test
  void testModeRunsThroughWithSilentUnits() {
    machine.set("TESTMODE", "1");
    lab.panel.set("BEHAVIOUR", "silent");
    machine.set("CYCLELIMIT", "5");
    lab.run();
    assertThat(machine.get(Properties.REQUEST)).isEqualTo(Cause.CYCLE_DONE);
    assertThat(lab.state()).isEqualTo(13);
  }

  @Test
  void theServiceChannelAndSingleCommandsReachTheUnits() {
    machine.set("SERVICE", "0xFEFF0202");
    assertThat(machine.params(2).get(Properties.INITIAL)).isEqualTo(-1f);
    assertThat(machine.params(3).get(Properties.SERVICEWORD)).isEqualTo(0xFEFF0202);
    assertThatThrownBy(() -> machine.params(8).set("SERVICE", "0x100"))
        .hasMessage("0x100 does not fit 8 bits");

    machine.set("COMMAND", "reserved");
    assertThat(lab.errors()).contains("COMMAND CHECK");
    assertThat(machine.params(1).get(Properties.UNITLED)).isEqualTo(Led.FAST_BLINKING);
    machine.call("CLEARCHECKS");
    assertThat(machine.params(1).get(Properties.UNITLED)).isNotEqualTo(Led.FAST_BLINKING);
  }

  @Test
  void aUnitThatIsNotThereIsRefusedByNumber() {
    assertThatThrownBy(() -> machine.params(4).set("INITIAL", "0"))
        .hasMessage("there is no unit 4: the machine has units 1 to 3");
    assertThatThrownBy(() -> lab.panel.params(1).set("INPUT", "0"))
        .hasMessage("unit 1 (x) is no input converter");
  }

  @Test
  void initReturnsToTheParametersOfPowerOnAndResetKeepsThem() {
    machine.set("CYCLELIMIT", "7");
    machine.call("RESET");
    assertThat(machine.get(Properties.CYCLELIMIT)).isEqualTo(7);
    machine.call("INIT");
    assertThat(machine.get(Properties.CYCLELIMIT)).isEqualTo(2501);
  }

  @Test
  void aPowerCycleIsNoticedAndLeavesNoOldValue() {
    machine.set("CYCLELIMIT", "7");
    lab.run();
    lab.panel.call("POWERCYCLE");
    lab.pult.advance(Duration.ofMillis(200));

    assertThat(machine.get(Properties.CYCLELIMIT)).isEqualTo(2501);
    assertThat(lab.trace(0)).isEmpty();
    assertThat(lab.errors()).contains("the machine has been reset");
  }

  @ParameterizedTest
  @ValueSource(strings = {"PLUGGED", "ADAPTER"})
  void aRunSurvivesTheLossOfTheLine(String connector) {
    machine.set("SWITCH", "run");
    lab.panel.set(connector, "0");
    lab.pult.advance(Duration.ofSeconds(2));
    assertThat(machine.read(Properties.STATE).quality()).isEqualTo(Quality.INVALID);
    assertThat(machine.read(Properties.TRACE).quality()).isEqualTo(Quality.INVALID);

    lab.panel.set(connector, "1");
    lab.pult.advance(Duration.ofSeconds(15));
    assertThat(machine.read(Properties.TRACE).quality()).isEqualTo(Quality.GOOD);
    assertThat(Lab.worstError(lab.trace(0), 10 * Math.PI / 500, t -> 0.8 * Math.cos(t)))
        .isLessThan(0.005);
    assertThat(machine.get(Properties.LOOPCOUNT)).isEqualTo(1);
  }

  @Test
  void aStepIsMadeExactlyOnceWhicheverCharacterIsLost() {
    machine.set("SAMPLESTEPS", "1");
    machine.call("STEP");
    lab.panel.set("LOSE", "10000");
    machine.call("STEP");
    int characters = 10_000 - (int) lab.panel.read("LOSE").value().asLong();

    for (int position = 1; position <= characters; position++) {
      lab.panel.set("LOSE", String.valueOf(position));
      machine.call("STEP");
      assertThat(machine.get(Properties.CYCLECOUNT))
          .as("character %d", position)
          .isEqualTo(position + 2);
    }
    assertThat(lab.trace(0)).hasSize(characters + 2);
    assertThat(Lab.worstError(lab.trace(0), Math.PI / 250, t -> 0.8 * Math.cos(t)))
        .isLessThan(0.001);
  }

  @Test
  void lateRepliesThatAreStillComingDoNotUseUpTheAttempts() {
    byte[] late = ("0".repeat(100) + "\004").repeat(4).getBytes(StandardCharsets.US_ASCII);
    lab.pult.hardware("A_SIM", MachineNode.class).node().bus().line().send(late);
    assertThat(machine.params(1).get(Properties.INITIAL)).isEqualTo(0.8f);
  }

  @Test
  void thePanelGivesTheLastRunAsAValueChangeDump() {
    assertThatThrownBy(() -> lab.panel.read("VCD")).hasMessageContaining("nothing is recorded");
    machine.set("CYCLELIMIT", "100");
    lab.run();
    assertThat(lab.panel.read("VCD").value().asText())
        .contains("STROBE", "x_out0")
        .hasSizeBetween(10_000, 65_536);
  }

  @Test
  void nothingLooksValidWhileTheRepliesMakeNoSense() {
    List<String> values = List.of("STATE", "SWITCH", "CYCLECOUNT", "TRACE");
    machine.set("CYCLELIMIT", "10");
    lab.run();
    Node real = lab.pult.hardware("A_SIM", MachineNode.class).node();
    real.setPlugged(false);
    // It answers polls, and gives each command back in place of a reply.
    Mailbox parrot = new Mailbox(real.bus(), real.address(), 64);
    lab.pult.advance(Duration.ofSeconds(2));
    assertThat(machine.isOnline()).isTrue();
    assertThat(values).allMatch(name -> machine.read(name).quality() == Quality.INVALID);

    parrot.node().setPlugged(false);
    real.setPlugged(true);
    lab.pult.advance(Duration.ofSeconds(5));
    assertThat(values).allMatch(name -> machine.read(name).quality() == Quality.GOOD);
    assertThat(lab.trace(0)).hasSize(2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"STATE", "TESTMODE"})
  void aLogInRightAfterAPowerCycleDoesNotHideIt(String property) {
    machine.set("CYCLELIMIT", "7");
    lab.pult.hardware("A_SIM", MachineNode.class).port().reset();
    machine.set(property, "1");
    assertThat(machine.get(Properties.CYCLELIMIT)).isEqualTo(2501);
    assertThat(lab.errors()).contains("the machine has been reset");
  }

  @Test
  void aSeriesThatBeginsWithAStepCountsItsRunsFromZero() {
    machine.set("CYCLELIMIT", "10");
    machine.set("MODE", "0x14");
    machine.set("LOOPLIMIT", "3");
    lab.run();
    machine.call("STEP");
    assertThat(machine.get(Properties.LOOPCOUNT)).isZero();
    lab.run();
    assertThat(machine.get(Properties.REQUEST)).isEqualTo(Cause.LOOPS_DONE);
    assertThat(machine.get(Properties.LOOPCOUNT)).isEqualTo(3);
  }
}
