package io.pult.analog.internal.machine;

import io.pult.analog.internal.operator.Led;
import io.pult.analog.internal.operator.UnitRegisters;
import io.pult.analog.internal.operator.Word;
import io.pult.analog.internal.patch.Patch;
import io.pult.analog.internal.patch.Patch.UnitSpec;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Optional;

/** One unit's side of the command interface: its handshake, shift registers and requests. */
public final class Unit {
  private enum Phase {
    LISTENING,
    ACCEPTING,
    EXECUTING,
    PUTTING_BIT,
    AWAITING_TRAILING_EDGE,
    ACCEPTING_INPUT,
    TAKING_BIT
  }

  private static final long SHORT_COMMAND_NANOS = 3_000;
  private static final int NO_WIRE = -1;

  private final int index;
  private final UnitSpec spec;
  private final Operation operation;
  private final Conditions conditions = new Conditions();
  private final ServiceChannel service;
  private final int[] sources;
  private final int[] received;
  private final int[] sending;
  private Timing timing = Timing.NORMAL;
  private Phase phase = Phase.LISTENING;
  private long due = Backplane.NEVER;
  private InterfaceCommand command = InterfaceCommand.IDLE;
  private boolean serviceLevel;
  private int bit;
  private int openInputs;
  private boolean switchPressed;

  Unit(Patch patch, int index) {
    this.index = index;
    spec = patch.units().get(index);
    operation = Operation.of(spec, conditions);
    service = new ServiceChannel(index + 1, operation, conditions);
    received = new int[spec.type().inputs()];
    sending = new int[spec.type().outputs()];
    sources = new int[received.length];
    Arrays.fill(sources, NO_WIRE);
    patch.wires().stream()
        .filter(wire -> wire.target() == index)
        .forEach(wire -> sources[wire.input()] = Backplane.line(wire.source(), wire.output()));
  }

  public void timing(Timing changed) {
    timing = changed;
  }

  public Timing timing() {
    return timing;
  }

  /** Presses the request switch until the unit has looked at it, at the end of a command. */
  public void press() {
    switchPressed = true;
  }

  public UnitSpec spec() {
    return spec;
  }

  /** The converter, if this unit is an input converter. */
  public Optional<InputConverter> inputConverter() {
    return operation instanceof InputConverter converter
        ? Optional.of(converter)
        : Optional.empty();
  }

  public Led led() {
    if (conditions.has(UnitRegisters.COMMAND_CHECK)) {
      return Led.FAST_BLINKING;
    } else if (conditions.wantsAttention()) {
      return Led.RED_BLINKING;
    }
    return command == InterfaceCommand.IDLE ? Led.GREEN : Led.RED;
  }

  Operation operation() {
    return operation;
  }

  Conditions conditions() {
    return conditions;
  }

  byte[] registers() {
    ByteBuffer registers = ByteBuffer.allocate(UnitRegisters.SIZE);
    conditions.writeTo(registers);
    return registers
        .put(UnitRegisters.TYPE, (byte) spec.type().code())
        .put(UnitRegisters.LED, (byte) led().code())
        .put(UnitRegisters.OPEN_INPUTS, (byte) openInputs)
        .put(UnitRegisters.NAME, spec.name().getBytes(StandardCharsets.US_ASCII))
        .array();
  }

  int[] variables() {
    int samples = operation instanceof OutputConverter converter ? converter.count() : 0;
    return new int[] {operation.output(0), operation.output(1), samples, service.lastWord()};
  }

  /** When it next acts by itself. */
  long due() {
    return due;
  }

  /** The wired lines that it holds low. */
  int pulls() {
    boolean busy =
        phase == Phase.EXECUTING || phase == Phase.PUTTING_BIT || phase == Phase.TAKING_BIT;
    return (busy ? Backplane.RDY : 0)
        | (conditions.wantsStop() ? Backplane.STOP : 0)
        | (conditions.wantsAttention() ? Backplane.ATN : 0);
  }

  void strobeChanged(Backplane lines) {
    boolean high = lines.isHigh(Backplane.STROBE);
    if (high && phase == Phase.LISTENING) {
      enter(Phase.ACCEPTING, lines, timing.reaction());
    } else if (!high && phase == Phase.AWAITING_TRAILING_EDGE) {
      enter(Phase.ACCEPTING_INPUT, lines, timing.reaction());
    }
  }

  void act(Backplane lines) {
    switch (phase) {
      case ACCEPTING -> accept(lines);
      case EXECUTING -> {
        execute();
        endCommand();
      }
      case PUTTING_BIT -> putBit(lines);
      case ACCEPTING_INPUT -> enter(Phase.TAKING_BIT, lines, timing.move());
      case TAKING_BIT -> {
        takeBit(lines);
        endCommand();
      }
      case LISTENING, AWAITING_TRAILING_EDGE -> due = Backplane.NEVER;
    }
  }

  void abandonCommand() {
    phase = Phase.LISTENING;
    due = Backplane.NEVER;
  }

  private void accept(Backplane lines) {
    conditions.releaseStop();
    command = lines.command();
    serviceLevel = lines.isHigh(Backplane.SRVCH);
    switch (command) {
      case MOVE -> enter(Phase.PUTTING_BIT, lines, timing.move());
      case RUN -> enter(Phase.EXECUTING, lines, timing.run());
      default -> enter(Phase.EXECUTING, lines, SHORT_COMMAND_NANOS);
    }
  }

  private void execute() {
    switch (command) {
      case IDLE, MOVE -> {}
      case PRIME -> prime();
      case INITIATE -> {
        conditions.newRun();
        operation.initiate();
        prime();
      }
      case RUN -> {
        openInputs = 0;
        for (int i = 0; i < received.length; i++) {
          openInputs |= received[i] == Word.OPEN ? 1 << i : 0;
        }
        operation.run(received);
        prime();
      }
      case DEPOSIT_SRV_CH -> service.deposit(serviceLevel);
      case EXEC_SRV_CH -> service.execute();
      case RESERVED -> conditions.commandCheck(command.code());
    }
  }

  private void prime() {
    bit = 0;
    Arrays.setAll(sending, operation::output);
  }

  private void putBit(Backplane lines) {
    for (int i = 0; i < sending.length; i++) {
      lines.drive(Backplane.line(index, i), ((sending[i] >> bit) & 1) != 0);
    }
    if (lines.isHigh(Backplane.STROBE)) {
      phase = Phase.AWAITING_TRAILING_EDGE;
      due = Backplane.NEVER;
    } else {
      // The trailing edge is polled, not caught, so one that has passed counts too.
      enter(Phase.ACCEPTING_INPUT, lines, timing.reaction());
    }
  }

  private void takeBit(Backplane lines) {
    for (int i = 0; i < received.length; i++) {
      boolean high = sources[i] == NO_WIRE || lines.output(sources[i]);
      received[i] = (received[i] >> 1) | (high ? 1 << (Word.BITS - 1) : 0);
    }
    bit = (bit + 1) % Word.BITS;
  }

  private void endCommand() {
    if (switchPressed) {
      switchPressed = false;
      conditions.switchRequest();
    }
    abandonCommand();
  }

  private void enter(Phase next, Backplane lines, long nanos) {
    phase = next;
    due = lines.now() + nanos;
  }
}
