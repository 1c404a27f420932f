package io.pult.analog.internal.machine;

import io.pult.analog.internal.operator.Registers;
import io.pult.analog.internal.operator.Word;

/** The command unit's side of the STROBE/RDY handshake, with its five time limits. */
final class Handshake {
  /** RDY did not come in time. */
  static final class Timeout extends Exception {
    private static final long serialVersionUID = 1;

    static final int EDGE = 1;
    static final int BUSY = 2;
    static final int BUSY_IN_MOVE = 3;

    final int errorCode;

    Timeout(int errorCode) {
      super("RDY time-out " + errorCode);
      this.errorCode = errorCode;
    }
  }

  /** The resolution of the time limits, and what the command unit takes to switch a line. */
  private static final long TICK = 500;

  /** The resolution of RDY_WAIT_TIMEOUT1A. */
  private static final long LONG_TICK = 500_000;

  private final Backplane lines;
  private final CommandUnit unit;

  Handshake(Backplane lines, CommandUnit unit) {
    this.lines = lines;
    this.unit = unit;
  }

  /** Gives one command; a MOVE carries one bit. */
  void command(InterfaceCommand command) throws Timeout {
    command(command, true);
  }

  void moveWord() throws Timeout {
    for (int bit = 0; bit < Word.BITS; bit++) {
      command(InterfaceCommand.MOVE);
    }
  }

  /** Sends the lowest bits of a word over the service channel, and has the units act on them. */
  void service(int word, int bits) throws Timeout {
    for (int bit = 0; bit < bits; bit++) {
      command(InterfaceCommand.DEPOSIT_SRV_CH, ((word >> bit) & 1) != 0);
    }
    command(InterfaceCommand.EXEC_SRV_CH);
  }

  private void command(InterfaceCommand command, boolean serviceLevel) throws Timeout {
    lines.present(command, serviceLevel);
    try {
      edge(true);
      if (command == InterfaceCommand.MOVE) {
        endOfMoveHalf();
        edge(false);
        endOfMoveHalf();
      } else {
        lines.pass(TICK);
        lines.strobe(false);
        if (!ready(Registers.RDY_WAIT_TIMEOUT1, TICK)
            && !ready(Registers.RDY_WAIT_TIMEOUT1A, LONG_TICK)) {
          throw new Timeout(Timeout.BUSY);
        }
      }
    } finally {
      lines.strobe(false);
    }
    lines.pass(TICK);
  }

  /** Switches STROBE and waits until the units have taken notice. */
  private void edge(boolean high) throws Timeout {
    lines.pass(TICK);
    lines.strobe(high);
    if (!unit.detectsEdges()) {
      // When the grace period runs out, the pulse counts as too short to have been seen.
      lines.await(
          () -> !lines.isHigh(Backplane.RDY), unit.parameters[Registers.RDY_WAIT_PERIOD] * TICK);
    } else if (!lines.await(lines::readyFell, unit.parameters[Registers.RDY_EDGE_TIMEOUT] * TICK)) {
      throw new Timeout(Timeout.EDGE);
    }
  }

  private void endOfMoveHalf() throws Timeout {
    if (!ready(Registers.RDY_WAIT_TIMEOUT2, TICK)) {
      throw new Timeout(Timeout.BUSY_IN_MOVE);
    }
  }

  private boolean ready(int limit, long tick) {
    return lines.await(() -> lines.isHigh(Backplane.RDY), unit.parameters[limit] * tick);
  }
}
