package io.pult.analog.internal.operator;

import io.pult.api.ErrorCode;
import java.nio.ByteBuffer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The reply to the status command: the command unit at one moment. */
public record Status(
    int events,
    int requestCode,
    int usartChecks,
    int serialChecks,
    int internalChecks,
    int errorCode,
    int commonStats,
    MachineState state,
    Led attentionLed,
    Led runLed,
    Switch position,
    int cycleCount,
    int loopCount,
    int runNumber) {
  public static final int BYTES = 23;

  /**
   * Reads a reply's data.
   *
   * @throws PultException HARDWARE, for a code that has no meaning
   */
  public static Status decode(ByteBuffer data) {
    return new Status(
        next(data),
        next(data),
        next(data),
        next(data),
        next(data),
        next(data),
        next(data),
        next(data, MachineState.class),
        next(data, Led.class),
        next(data, Led.class),
        next(data, Switch.class),
        data.getInt(),
        data.getInt(),
        data.getInt());
  }

  public void encode(ByteBuffer data) {
    IntStream.of(
            events, requestCode, usartChecks, serialChecks, internalChecks, errorCode, commonStats)
        .forEach(register -> data.put((byte) register));
    Stream.<Coded>of(state, attentionLed, runLed, position)
        .forEach(each -> data.put((byte) each.code()));
    data.putInt(cycleCount).putInt(loopCount).putInt(runNumber);
  }

  public boolean has(int event) {
    return (events & event) != 0;
  }

  /** Whether the command loop has stopped and waits for the operator's log-in. */
  public boolean inService() {
    return (commonStats & Registers.SERVICE_MODE) != 0;
  }

  public boolean inTestMode() {
    return state != MachineState.POWERED_ON && (commonStats & Registers.RDY_EDGE_DETECT) == 0;
  }

  public boolean isComputing() {
    return !inService() && !state.isResting();
  }

  /** Whether the machine has stopped at the end of a run. */
  public boolean runEnded() {
    return requestCode == Registers.CYCLE_DONE || requestCode == Registers.LOOPS_DONE;
  }

  private static int next(ByteBuffer data) {
    return Byte.toUnsignedInt(data.get());
  }

  private static <E extends Enum<E> & Coded> E next(ByteBuffer data, Class<E> type) {
    int code = next(data);
    return Coded.find(type, code)
        .orElseThrow(
            () ->
                ErrorCode.HARDWARE.because(
                    "the machine's status holds "
                        + code
                        + ", which is no "
                        + type.getSimpleName()));
  }
}
