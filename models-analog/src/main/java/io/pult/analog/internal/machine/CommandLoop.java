package io.pult.analog.internal.machine;

import io.pult.analog.internal.operator.Led;
import io.pult.analog.internal.operator.MachineState;
import io.pult.analog.internal.operator.Registers;
import io.pult.analog.internal.operator.Switch;

/** The command unit's main loop: machine states 0 to 13. */
final class CommandLoop {
  private static final long DEBOUNCE_NANOS = 5_000_000;

  private final CommandUnit unit;
  private final Backplane lines;
  private final Handshake handshake;
  private boolean switchPressed;
  private long bouncesUntil;

  /** Whether a series of runs was only paused by SINGLE CYCLE, so that LOOP COUNT goes on. */
  private boolean seriesPaused;

  /** Whether the coming INITIATE follows the last run unasked. */
  private boolean followsRun;

  CommandLoop(CommandUnit unit, Backplane lines, Handshake handshake) {
    this.unit = unit;
    this.lines = lines;
    this.handshake = handshake;
  }

  void pressRequestSwitch() {
    switchPressed = true;
  }

  /** The switch is moved by hand, and its contacts bounce. */
  void turnSwitch(Switch position) {
    unit.position = position;
    unit.calling = true;
    bouncesUntil = lines.now() + DEBOUNCE_NANOS;
  }

  /**
   * Does the work of the present state, and then the loop's general poll.
   *
   * @return whether another turn would do anything new
   */
  boolean turn() {
    if (unit.inService()) {
      return false;
    }
    MachineState before = unit.state;
    try {
      unit.state = work();
    } catch (Handshake.Timeout timeout) {
      unit.machineCheck(timeout);
    }
    if (!lines.isHigh(Backplane.ATN)) {
      unit.callOperator(Registers.DVC_ATN);
    }
    if (switchPressed) {
      switchPressed = false;
      unit.callOperator(Registers.MC_SWITCH);
    }
    return unit.state != before && !unit.inService();
  }

  private MachineState work() throws Handshake.Timeout {
    return switch (unit.state) {
      case POWERED_ON -> MachineState.POWERED_ON;
      case READY, READY_FOR_TEST -> {
        handshake.command(InterfaceCommand.IDLE);
        yield unit.position == Switch.RUN ? beginSeries() : unit.state;
      }
      case INITIATE -> {
        unit.runLed = Led.GREEN;
        unit.variables[Registers.CYCLE_COUNT] = 0;
        if (!seriesPaused && !followsRun) {
          unit.variables[Registers.LOOP_COUNT] = 0;
        }
        seriesPaused = false;
        followsRun = false;
        unit.variables[Registers.RUN_NUMBER]++;
        handshake.command(InterfaceCommand.INITIATE);
        yield MachineState.READ_SWITCH;
      }
      case READ_SWITCH -> unit.position == Switch.RUN ? MachineState.MOVE : MachineState.RUN_LEFT;
      case MOVE -> {
        handshake.moveWord();
        yield MachineState.SINGLE_STEP;
      }
      case SINGLE_STEP ->
          unit.inMode(Registers.SINGLE_STEP) ? stay(Registers.STEP_DONE) : MachineState.RUN;
      case RUN -> compute();
      case CONTINUE -> {
        unit.runLed = Led.GREEN;
        handshake.command(InterfaceCommand.PRIME);
        yield MachineState.READ_SWITCH;
      }
      case RUN_LEFT -> {
        debounce();
        unit.runLed = Led.RED;
        yield unit.position == Switch.RESET ? reset() : MachineState.HALTED;
      }
      case HALTED, HALTED_AFTER_RESET -> halted();
      case RESET -> leaveReset();
      case CONTINUE_STEP -> {
        handshake.command(InterfaceCommand.PRIME);
        handshake.moveWord();
        yield MachineState.RUN;
      }
    };
  }

  private MachineState compute() throws Handshake.Timeout {
    handshake.command(InterfaceCommand.RUN);
    int steps = count(Registers.CYCLE_COUNT);
    // STOP# is ignored if none of STOP, COUNT and LOOP is set, and if COUNT is to decide alone.
    boolean heedsStop =
        unit.inMode(Registers.STOP)
            || (unit.inMode(Registers.LOOP) && !unit.inMode(Registers.COUNT));
    boolean stopped = heedsStop && !lines.isHigh(Backplane.STOP);
    boolean counted =
        unit.inMode(Registers.COUNT) && steps >= unit.parameters[Registers.CYCLE_LIMIT];
    if (!stopped && !counted) {
      return MachineState.READ_SWITCH;
    }
    int runs = count(Registers.LOOP_COUNT);
    if (unit.inMode(Registers.LOOP) && runs >= unit.parameters[Registers.LOOP_LIMIT]) {
      return stay(Registers.LOOPS_DONE);
    } else if (unit.inMode(Registers.SINGLE_CYCLE)) {
      seriesPaused = unit.inMode(Registers.LOOP);
      return stay(Registers.CYCLE_DONE);
    }
    followsRun = true;
    return MachineState.INITIATE;
  }

  private MachineState halted() throws Handshake.Timeout {
    handshake.command(InterfaceCommand.IDLE);
    debounce();
    return switch (unit.position) {
      case RUN -> unit.state == MachineState.HALTED ? MachineState.CONTINUE : beginSeries();
      case HALT -> unit.state;
      case RESET -> reset();
    };
  }

  private MachineState reset() {
    unit.runLed = Led.GREEN_BLINKING;
    seriesPaused = false;
    return MachineState.RESET;
  }

  private MachineState leaveReset() {
    if (unit.position == Switch.RESET) {
      return MachineState.RESET;
    }
    debounce();
    unit.runLed = Led.RED;
    return unit.position == Switch.RUN ? beginSeries() : MachineState.HALTED_AFTER_RESET;
  }

  private MachineState beginSeries() {
    debounce();
    followsRun = false;
    return MachineState.INITIATE;
  }

  private MachineState stay(int requestCode) {
    unit.request(requestCode);
    return unit.state;
  }

  /** Counts a variable up. In an endless run it stops at its greatest value. */
  private int count(int variable) {
    if (unit.variables[variable] < Integer.MAX_VALUE) {
      unit.variables[variable]++;
    }
    return unit.variables[variable];
  }

  private void debounce() {
    lines.pass(Math.max(0, bouncesUntil - lines.now()));
  }
}
