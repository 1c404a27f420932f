package io.pult.analog.internal.machine;

import io.pult.analog.internal.operator.MachineState;
import io.pult.analog.internal.operator.Registers;
import io.pult.analog.internal.operator.Status;
import io.pult.analog.internal.operator.Switch;
import io.pult.analog.internal.patch.Patch;
import java.util.List;
import java.util.stream.IntStream;

/** One analog computer from power-on. It has no thread: its owner lets its time pass. */
public final class Machine {
  /** Enough turns of the loop to come from any state to the next rest, or well into a run. */
  private static final int TURNS_TO_SETTLE = 8;

  final CommandUnit commandUnit;
  final Backplane lines;
  final Handshake handshake;
  private final List<Unit> units;
  private final CommandLoop loop;
  private final Waveform waveform;

  /** The time that the machine has been given. A long command may have taken it further. */
  private long allowed;

  public Machine(Patch patch) {
    units = IntStream.range(0, patch.units().size()).mapToObj(i -> new Unit(patch, i)).toList();
    commandUnit = new CommandUnit(patch);
    lines = new Backplane(units);
    handshake = new Handshake(lines, commandUnit);
    loop = new CommandLoop(commandUnit, lines, handshake);
    waveform = new Waveform(patch);
    lines.watch(waveform);
  }

  /** The units; that of number n is at index n - 1. */
  public List<Unit> units() {
    return units;
  }

  public Status status() {
    return commandUnit.status();
  }

  public Waveform waveform() {
    return waveform;
  }

  /**
   * Whether it has entered its service loop, or its switch was moved, since this was last asked.
   */
  public boolean takeCall() {
    boolean calling = commandUnit.calling;
    commandUnit.calling = false;
    return calling;
  }

  /** Moves the run/halt/reset switch by hand. */
  public void turnSwitch(Switch position) {
    loop.turnSwitch(position);
    settle();
  }

  /** Presses the command unit's request switch. */
  public void press() {
    loop.pressRequestSwitch();
  }

  /** Lets time pass. Of the IDLE commands of a rest, which are all alike, only one is played. */
  public void advance(long nanos) {
    allowed += nanos;
    while (lines.now() < allowed) {
      if (!turn()) {
        lines.pass(Math.max(0, allowed - lines.now()));
      }
    }
  }

  /** Lets the loop follow a switch or a log-in, however soon the next one comes. */
  void settle() {
    int turns = 0;
    while (turns < TURNS_TO_SETTLE && turn()) {
      turns++;
    }
  }

  void logIn(MachineState state) {
    lines.releaseUnits();
    commandUnit.logIn(state);
  }

  boolean turn() {
    if (!commandUnit.inService()) {
      waveform.before(commandUnit.state, commandUnit.variables[Registers.CYCLE_COUNT]);
    }
    return loop.turn();
  }
}
