package io.pult.analog.internal.machine;

import io.pult.analog.internal.operator.Led;
import io.pult.analog.internal.operator.MachineState;
import io.pult.analog.internal.operator.Registers;
import io.pult.analog.internal.operator.Status;
import io.pult.analog.internal.operator.Switch;
import io.pult.analog.internal.patch.Patch;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;

/** The command unit's memory, switches and LEDs, which its loop and its operator port share. */
final class CommandUnit {
  private static final List<Integer> TIME_LIMITS = List.of(20, 20, 2000, 2000, 20);

  final int[] parameters = new int[Registers.PARAMETERS];
  final int[] variables = new int[Registers.VARIABLES];
  final int[] registers = new int[Registers.SIZE];
  MachineState state = MachineState.POWERED_ON;
  Switch position = Switch.HALT;
  Led runLed = Led.RED_BLINKING;

  /** Whether the operator has asked a unit since the pending request was made. */
  boolean beingServed;

  /** Whether there is news that the operator has not been told of. */
  boolean calling;

  CommandUnit(Patch patch) {
    parameters[Registers.MODE] = patch.mode();
    parameters[Registers.CYCLE_LIMIT] = patch.cycleLimit();
    parameters[Registers.LOOP_LIMIT] = patch.loopLimit();
    for (int i = 0; i < TIME_LIMITS.size(); i++) {
      parameters[Registers.RDY_WAIT_PERIOD + i] = TIME_LIMITS.get(i);
    }
    registers[Registers.UNIT_COUNT] = patch.units().size();
    request(Registers.INITIALISE);
  }

  static boolean allows(int parameter, int value) {
    if (parameter == Registers.MODE) {
      return value >= 0 && value < 1 << Registers.MODE_BITS.size();
    } else if (parameter <= Registers.LOOP_LIMIT) {
      return value >= 1;
    }
    return parameter > Registers.RDY_WAIT_TIMEOUT2
        || (value >= 1 && value <= Registers.MAX_TIMEOUT);
  }

  boolean has(int register, int bits) {
    return (registers[register] & bits) != 0;
  }

  boolean inMode(int bits) {
    return (parameters[Registers.MODE] & bits) != 0;
  }

  boolean inService() {
    return has(Registers.COMMON_STATS, Registers.SERVICE_MODE);
  }

  boolean detectsEdges() {
    return has(Registers.COMMON_STATS, Registers.RDY_EDGE_DETECT);
  }

  boolean hasFailed() {
    return has(Registers.EVENTS, Registers.MACHINE_CHECK);
  }

  /** Leaves the command loop for the service loop. */
  void callOperator(int event) {
    registers[Registers.EVENTS] |= event;
    registers[Registers.COMMON_STATS] |= Registers.SERVICE_MODE;
    beingServed = false;
    calling = true;
  }

  void request(int code) {
    registers[Registers.REQUEST_CODE] = code;
    callOperator(Registers.MC_REQUEST);
  }

  void machineCheck(Handshake.Timeout timeout) {
    registers[Registers.INTERNAL_CHECKS] |= Registers.RDY_TIMEOUT;
    registers[Registers.ERROR_CODE] = timeout.errorCode;
    callOperator(Registers.MACHINE_CHECK);
  }

  /** Ends every request and goes back to the command loop, in a state. */
  void logIn(MachineState next) {
    registers[Registers.EVENTS] = 0;
    registers[Registers.REQUEST_CODE] = 0;
    registers[Registers.ERROR_CODE] = 0;
    registers[Registers.INTERNAL_CHECKS] &= ~Registers.RDY_TIMEOUT;
    registers[Registers.COMMON_STATS] &= ~Registers.SERVICE_MODE;
    state = next;
    switch (next) {
      case POWERED_ON -> request(Registers.INITIALISE);
      case READY -> registers[Registers.COMMON_STATS] |= Registers.RDY_EDGE_DETECT;
      case READY_FOR_TEST -> registers[Registers.COMMON_STATS] &= ~Registers.RDY_EDGE_DETECT;
      default -> {}
    }
    runLed =
        switch (next) {
          case POWERED_ON, READY, READY_FOR_TEST -> Led.RED_BLINKING;
          case RUN_LEFT, HALTED, HALTED_AFTER_RESET -> Led.RED;
          case RESET -> Led.GREEN_BLINKING;
          default -> Led.GREEN;
        };
  }

  Status status() {
    return new Status(
        registers[Registers.EVENTS],
        registers[Registers.REQUEST_CODE],
        registers[Registers.USART_CHECKS],
        registers[Registers.SERIAL_CHECKS],
        registers[Registers.INTERNAL_CHECKS],
        registers[Registers.ERROR_CODE],
        registers[Registers.COMMON_STATS],
        state,
        shown(state.isResting() ? Led.GREEN : Led.RED),
        shown(runLed),
        position,
        variables[Registers.CYCLE_COUNT],
        variables[Registers.LOOP_COUNT],
        variables[Registers.RUN_NUMBER]);
  }

  byte[] registerBytes() {
    Status status = status();
    registers[Registers.MACHINE_STATE] = state.code();
    registers[Registers.LED_STATE] =
        (status.runLed().blinkBits() << 4) | status.attentionLed().blinkBits();
    ByteBuffer bytes = ByteBuffer.allocate(registers.length);
    Arrays.stream(registers).forEach(register -> bytes.put((byte) register));
    return bytes.array();
  }

  /** An error or a request takes over both LEDs. */
  private Led shown(Led otherwise) {
    if (hasFailed()) {
      return Led.FAST_BLINKING;
    } else if (inService()) {
      return beingServed && state != MachineState.POWERED_ON
          ? Led.GREEN_BLINKING
          : Led.RED_BLINKING;
    }
    return otherwise;
  }
}
