package io.pult.analog.internal.machine;

import static org.assertj.core.api.Assertions.assertThat;

import io.pult.analog.internal.operator.Led;
import io.pult.analog.internal.operator.MachineState;
import io.pult.analog.internal.operator.Registers;
import io.pult.analog.internal.operator.Status;
import io.pult.analog.internal.operator.UnitRegisters;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class HandshakeTest {
  private static final long MICRO = 1_000;
  private static final long MILLI = 1_000_000;

  private final Machine machine =
      Machines.ready(
          """
          cycle-limit: 2
          units:
            a: {type: input-converter, values: [-0.5]}
            b: {type: comparator, threshold: -1, signal: stop}
          wires: [a.out0 -> b.in0]
          """);

  private void everyUnit(Timing timing) {
    machine.units().forEach(unit -> unit.timing(timing));
  }

  /** Each change of STROBE (S high, s low) and RDY (R high, r low) during a command. */
  private String play(InterfaceCommand command) throws Handshake.Timeout {
    StringBuilder changes = new StringBuilder();
    AtomicInteger last = new AtomicInteger(machine.lines.levels());
    machine.lines.watch(
        (nanos, levels, outputs) -> {
          int changed = last.getAndSet(levels) ^ levels;
          changes.append(
              (changed & Backplane.STROBE) == 0
                  ? ""
                  : (levels & Backplane.STROBE) == 0 ? "s" : "S");
          changes.append(
              (changed & Backplane.RDY) == 0 ? "" : (levels & Backplane.RDY) == 0 ? "r" : "R");
        });
    machine.handshake.command(command);
    return changes.toString();
  }

  @ParameterizedTest
  @EnumSource(InterfaceCommand.class)
  void onlyMoveUsesBothEdges(InterfaceCommand command) throws Exception {
    assertThat(play(command)).isEqualTo(command == InterfaceCommand.MOVE ? "SrRsrR" : "SrsR");
  }

  @Test
  void readyReturnsOnlyWhenTheSlowestUnitIsDone() throws Exception {
    machine.units().get(1).timing(new Timing(500, 2 * MICRO, 700 * MICRO));
    assertThat(play(InterfaceCommand.RUN)).isEqualTo("SrsR");
    assertThat(machine.lines.now()).isBetween(700 * MICRO, 705 * MICRO);
  }

  @Test
  void aWordTravelsLowestBitFirstAndAnOpenInputReadsAllOnes() throws Exception {
    machine.handshake.command(InterfaceCommand.INITIATE);
    StringBuilder bits = new StringBuilder();
    for (int i = 0; i < 16; i++) {
      machine.handshake.command(InterfaceCommand.MOVE);
      bits.append(machine.lines.output(0) ? 1 : 0);
    }
    machine.handshake.command(InterfaceCommand.RUN);

    // -0.5 is the sign and 16,256 = 3F80.
    assertThat(bits).hasToString("0000000111111101");
    assertThat(machine.units().get(1).registers()[UnitRegisters.OPEN_INPUTS])
        .isEqualTo((byte) 0xFE);
  }

  @Test
  void stopIsPulledInRunAndReleasedByTheNextCommand() throws Exception {
    machine.handshake.command(InterfaceCommand.INITIATE);
    machine.handshake.moveWord();
    assertThat(machine.lines.isHigh(Backplane.STOP)).isTrue();
    machine.handshake.command(InterfaceCommand.RUN);
    assertThat(machine.lines.isHigh(Backplane.STOP)).isFalse();
    machine.handshake.command(InterfaceCommand.IDLE);
    assertThat(machine.lines.isHigh(Backplane.STOP)).isTrue();
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "RDY_EDGE_TIMEOUT kept, 10000, 2000, 40000, 0",
    "RDY_EDGE_TIMEOUT passed, 10500, 2000, 40000, 1",
    "RDY_WAIT_TIMEOUT1 passed but extended, 500, 2000, 1500000, 0",
    "RDY_WAIT_TIMEOUT1A kept, 500, 2000, 1001000000, 0",
    "RDY_WAIT_TIMEOUT1A passed, 500, 2000, 1001001000, 2",
    "RDY_WAIT_TIMEOUT2 kept, 500, 10000, 40000, 0",
    "RDY_WAIT_TIMEOUT2 passed, 500, 10500, 40000, 3"
  })
  void eachTimeLimitHasItsErrorCode(
      String limit, long reaction, long move, long run, int errorCode) {
    everyUnit(new Timing(reaction, move, run));
    Status status = Machines.run(machine);

    assertThat(status.errorCode()).isEqualTo(errorCode);
    assertThat(status.events()).isEqualTo(errorCode == 0 ? 0x02 : 0x08);
    assertThat(status.internalChecks()).isEqualTo(errorCode == 0 ? 0 : 0x04);
    assertThat(status.runLed()).isEqualTo(errorCode == 0 ? Led.RED_BLINKING : Led.FAST_BLINKING);
  }

  @ParameterizedTest
  @CsvSource({"1400000, 0", "1600000, 2"})
  void theBusyLimitIsTheFirstIntervalAndItsExtension(long run, int errorCode) {
    machine.commandUnit.parameters[Registers.RDY_WAIT_TIMEOUT1A] = 1;
    everyUnit(new Timing(500, 2 * MICRO, run));
    assertThat(Machines.run(machine).errorCode()).isEqualTo(errorCode);
  }

  @Test
  void inTestModeSilentUnitsCostOnlyTheGracePeriod() throws Exception {
    everyUnit(new Timing(Timing.FOREVER, MILLI, MILLI));
    machine.logIn(MachineState.READY_FOR_TEST);

    assertThat(play(InterfaceCommand.IDLE)).isEqualTo("Ss");
    assertThat(machine.lines.now()).isBetween(10 * MICRO, 12 * MICRO);
    assertThat(Machines.run(machine).requestCode()).isEqualTo(1);
  }

  @Test
  void inTestModeABusyUnitStillTimesOut() {
    everyUnit(new Timing(500, 2 * MICRO, Timing.FOREVER));
    machine.logIn(MachineState.READY_FOR_TEST);
    assertThat(Machines.run(machine).errorCode()).isEqualTo(2);
  }

  @Test
  void initialisingEndsAMachineCheck() {
    everyUnit(new Timing(500, Timing.FOREVER, MILLI));
    Machines.run(machine);
    everyUnit(Timing.NORMAL);
    machine.logIn(MachineState.READY);

    Status status = Machines.run(machine);
    assertThat(List.of(status.errorCode(), status.internalChecks(), status.requestCode()))
        .containsExactly(0, 0, 1);
  }
}
