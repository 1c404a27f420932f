package io.pult.analog.internal.machine;

import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;

/**
 * The lines between the command unit and its units, the patch panel's wires, and the machine's time
 * in nanoseconds. Time passes only while the command unit waits.
 */
final class Backplane {
  /** Sees the lines whenever one of them may have changed. */
  @FunctionalInterface
  interface Probe {
    void sample(long nanos, int levels, long outputs);
  }

  // The bits of levels(); CMD2 to CMD0 are the lowest three. A set bit is a high level.
  static final int COMMAND = 0x07;
  static final int STROBE = 0x08;
  static final int SRVCH = 0x10;
  static final int RDY = 0x20;
  static final int STOP = 0x40;
  static final int ATN = 0x80;

  static final long NEVER = Long.MAX_VALUE;

  private final Unit[] units;
  private Probe probe = (nanos, levels, outputs) -> {};
  private long now;
  private InterfaceCommand command = InterfaceCommand.IDLE;
  private boolean serviceChannel = true;
  private boolean strobe;
  private int pulledLow;
  private boolean readyFell;

  /** The level of each unit's two outputs. A line that nobody drives is high. */
  private long outputs = -1;

  Backplane(List<Unit> units) {
    this.units = units.toArray(Unit[]::new);
  }

  /** The bit of an output among the patch panel's lines. */
  static int line(int unitIndex, int output) {
    return 2 * unitIndex + output;
  }

  void watch(Probe watcher) {
    probe = watcher;
  }

  long now() {
    return now;
  }

  int levels() {
    return command.code()
        | (strobe ? STROBE : 0)
        | (serviceChannel ? SRVCH : 0)
        | ((RDY | STOP | ATN) & ~pulledLow);
  }

  boolean isHigh(int signal) {
    return (levels() & signal) != 0;
  }

  InterfaceCommand command() {
    return command;
  }

  /** Whether RDY has fallen since the last edge of STROBE: the command unit's catch flip-flop. */
  boolean readyFell() {
    return readyFell;
  }

  boolean output(int line) {
    return ((outputs >>> line) & 1) != 0;
  }

  void drive(int line, boolean high) {
    outputs = high ? outputs | (1L << line) : outputs & ~(1L << line);
  }

  void present(InterfaceCommand code, boolean serviceLevel) {
    command = code;
    serviceChannel = serviceLevel;
    settle();
  }

  void strobe(boolean high) {
    if (strobe != high) {
      strobe = high;
      readyFell = false;
      for (Unit unit : units) {
        unit.strobeChanged(this);
      }
      settle();
    }
  }

  /** Lets the units work until a condition holds; false if the time ran out first. */
  boolean await(BooleanSupplier condition, long nanos) {
    long limit = now + nanos;
    while (!condition.getAsBoolean()) {
      long next = NEVER;
      for (Unit unit : units) {
        next = Math.min(next, unit.due());
      }
      if (next > limit) {
        now = limit;
        return false;
      }
      now = next;
      for (Unit unit : units) {
        if (unit.due() == now) {
          unit.act(this);
        }
      }
      settle();
    }
    return true;
  }

  void pass(long nanos) {
    await(() -> false, nanos);
  }

  /** Ends every handshake that a time-out left half done. */
  void releaseUnits() {
    strobe(false);
    Arrays.stream(units).forEach(Unit::abandonCommand);
    settle();
  }

  /** Works out the wired lines: each is low while any unit pulls it. */
  void settle() {
    int pulled = 0;
    for (Unit unit : units) {
      pulled |= unit.pulls();
    }
    readyFell |= (pulled & ~pulledLow & RDY) != 0;
    pulledLow = pulled;
    probe.sample(now, levels(), outputs);
  }
}
