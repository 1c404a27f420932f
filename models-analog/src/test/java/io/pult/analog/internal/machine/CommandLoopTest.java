package io.pult.analog.internal.machine;

import static org.assertj.core.api.Assertions.assertThat;

import io.pult.analog.internal.operator.Coded;
import io.pult.analog.internal.operator.Led;
import io.pult.analog.internal.operator.MachineState;
import io.pult.analog.internal.operator.Status;
import io.pult.analog.internal.operator.Switch;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandLoopTest {
  /** The comparator gives STOP# in the third step of each run. */
  private static final String PATCH =
      """
      step: 0.1
      cycle-limit: 5
      loop-limit: 2
      units:
        one: {type: input-converter, values: [1]}
        t: {type: integrator}
        end: {type: comparator, threshold: 0.15, signal: stop}
      wires: [one.out0 -> t.in0, t.out0 -> end.in0]
      """;

  private static Machine inMode(String mode) {
    return Machines.ready("mode: [" + mode + "]\n" + PATCH);
  }

  @ParameterizedTest(name = "state {0} with the switch at {1} leads to {2}")
  @CsvSource({
    "0, RUN, 0, RED_BLINKING, ''",
    "1, HALT, 1, RED_BLINKING, 0",
    "1, RESET, 1, RED_BLINKING, 0",
    "1, RUN, 2, RED_BLINKING, 0",
    "2, RUN, 3, GREEN, 6",
    "3, RUN, 4, GREEN, ''",
    "3, HALT, 8, GREEN, ''",
    "3, RESET, 8, GREEN, ''",
    "4, RUN, 5, GREEN, 2222222222222222",
    "5, RUN, 6, GREEN, ''",
    "6, RUN, 3, GREEN, 3",
    "7, RUN, 3, GREEN, 1",
    "8, HALT, 9, RED, ''",
    "8, RESET, 10, GREEN_BLINKING, ''",
    "9, HALT, 9, RED, 0",
    "9, RUN, 7, RED, 0",
    "9, RESET, 10, GREEN_BLINKING, 0",
    "10, RESET, 10, GREEN_BLINKING, ''",
    "10, RUN, 2, RED, ''",
    "10, HALT, 11, RED, ''",
    "11, HALT, 11, RED, 0",
    "11, RUN, 2, RED, 0",
    "11, RESET, 10, GREEN_BLINKING, 0",
    "12, RUN, 6, GREEN, 12222222222222222",
    "13, HALT, 13, RED_BLINKING, 0",
    "13, RUN, 2, RED_BLINKING, 0"
  })
  void eachStateGivesItsCommandsAndLeadsOn(
      int from, Switch position, int to, Led led, String codes) {
    Machine machine = inMode("count");
    List<Integer> commands = Machines.commands(machine);
    machine.commandUnit.position = position;
    machine.logIn(Coded.find(MachineState.class, from).orElseThrow());

    assertThat(Machines.states(machine, 1)).containsExactly(to);
    assertThat(commands.stream().map(String::valueOf).collect(Collectors.joining()))
        .isEqualTo(codes);
    assertThat(machine.status().runLed()).isEqualTo(led);
  }

  @ParameterizedTest
  @CsvSource({
    "'count, single-cycle', 1, 5, 1",
    "'stop, single-cycle', 1, 3, 1",
    "'stop, count, single-cycle', 1, 3, 1",
    "'count, loop', 3, 5, 2",
    "'stop, loop', 3, 3, 2",
    "'loop', 3, 3, 2",
    "'count, loop, single-cycle', 1, 5, 1"
  })
  void theModeDecidesWhatEndsARunAndWhichRequestIsMade(
      String mode, int request, int steps, int runs) {
    Status status = Machines.run(inMode(mode));

    assertThat(List.of(status.requestCode(), status.cycleCount(), status.loopCount()))
        .containsExactly(request, steps, runs);
    assertThat(status.events()).isEqualTo(0x02);
    assertThat(status.inService()).isTrue();
  }

  @Test
  void withoutSingleCycleOrLoopOneRunFollowsAnother() {
    Machine machine = inMode("stop");
    machine.commandUnit.position = Switch.RUN;

    assertThat(Machines.states(machine, 15))
        .containsExactly(2, 3, 4, 5, 6, 3, 4, 5, 6, 3, 4, 5, 6, 2, 3);
    assertThat(machine.status().loopCount()).isEqualTo(1);
  }

  @Test
  void withNoModeStopIsIgnored() {
    Machine machine = inMode("");
    machine.commandUnit.position = Switch.RUN;

    assertThat(Machines.states(machine, 2 + 4 * 8).subList(1, 34)).doesNotContain(2);
    assertThat(machine.status().cycleCount()).isEqualTo(8);
  }

  @Test
  void aSeriesGoesOnCountingAfterEachSingleCycle() {
    Machine machine = inMode("count, loop, single-cycle");
    List<Integer> requests = new ArrayList<>();
    for (int run = 0; run < 3; run++) {
      requests.add(Machines.run(machine).requestCode());
      machine.logIn(MachineState.READY);
    }
    assertThat(requests).containsExactly(1, 3, 1);
  }

  @Test
  void singleStepStopsBeforeEachRun() {
    Machine machine = inMode("single-step");
    Status status = Machines.run(machine);
    assertThat(List.of(status.state().code(), status.requestCode(), status.cycleCount()))
        .containsExactly(5, 2, 0);

    machine.logIn(MachineState.CONTINUE_STEP);
    assertThat(Machines.states(machine, 6)).containsExactly(6, 3, 4, 5, 5, 5);
    assertThat(machine.status().cycleCount()).isEqualTo(1);
    assertThat(machine.status().requestCode()).isEqualTo(2);
  }

  @Test
  void aUnitsRequestSwitchIsAnsweredOnlyAfterAllSixteenMoves() {
    Machine machine = inMode("count");
    List<Integer> commands = Machines.commands(machine);
    machine.logIn(MachineState.MOVE);
    machine.units().get(1).press();

    assertThat(Machines.states(machine, 2)).containsExactly(5, 5);
    assertThat(commands).hasSize(16);
    assertThat(machine.status().events()).isEqualTo(0x04);
    assertThat(machine.status().attentionLed()).isEqualTo(Led.RED_BLINKING);
    assertThat(machine.units().get(1).led()).isEqualTo(Led.RED_BLINKING);
    assertThat(machine.units().get(1).registers()[0]).isEqualTo((byte) 0x04);
  }

  @Test
  void theCommandUnitsRequestSwitchCallsTheOperator() {
    Machine machine = inMode("count");
    machine.press();
    machine.turn();
    assertThat(machine.status().events()).isEqualTo(0x01);
  }

  @Test
  void aSwitchMovedByHandIsDebounced() {
    Machine machine = inMode("count");
    machine.turnSwitch(Switch.RUN);
    assertThat(machine.lines.now()).isGreaterThan(5_000_000);
    assertThat(machine.status().isComputing()).isTrue();
  }
}
