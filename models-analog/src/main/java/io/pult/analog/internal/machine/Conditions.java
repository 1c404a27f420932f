package io.pult.analog.internal.machine;

import io.pult.analog.internal.operator.UnitRegisters;
import io.pult.analog.internal.patch.Patch;
import java.nio.ByteBuffer;

/** A unit's EVENTS and CHECKS with their codes, from which STOP# and ATN# follow. */
final class Conditions {
  private int events;
  private int stopCode;
  private int attentionCode;
  private int checks;
  private int errorCode;

  boolean wantsStop() {
    return (events & UnitRegisters.STOP_COND) != 0;
  }

  boolean wantsAttention() {
    return (events & (UnitRegisters.ATN_COND | UnitRegisters.ATN_SWITCH)) != 0;
  }

  boolean has(int check) {
    return (checks & check) != 0;
  }

  void signal(Patch.Signal signal, int code) {
    switch (signal) {
      case NONE -> {}
      case STOP -> {
        events |= UnitRegisters.STOP_COND;
        stopCode = code;
      }
      case ATTENTION -> {
        events |= UnitRegisters.ATN_COND;
        attentionCode = code;
      }
    }
  }

  /** Sets a check, and calls the operator the first time in a run. */
  void flag(int check) {
    if (!has(check)) {
      checks |= check;
      // The check can be read from CHECKS, so it must not hide the code of a compare stop.
      signal(Patch.Signal.ATTENTION, attentionCode == 0 ? UnitRegisters.CHECK_SET : attentionCode);
    }
  }

  void commandCheck(int code) {
    checks |= UnitRegisters.COMMAND_CHECK;
    errorCode = code;
  }

  void switchRequest() {
    events |= UnitRegisters.ATN_SWITCH;
  }

  void releaseStop() {
    events &= ~UnitRegisters.STOP_COND;
  }

  void clearRequest() {
    events &= UnitRegisters.STOP_COND;
    attentionCode = 0;
  }

  void newRun() {
    stopCode = 0;
    checks &= UnitRegisters.COMMAND_CHECK;
  }

  /** Keeps only the checks of a mask. */
  void keepChecks(int mask) {
    checks &= mask;
    if (!has(UnitRegisters.COMMAND_CHECK)) {
      errorCode = 0;
    }
  }

  void writeTo(ByteBuffer registers) {
    registers
        .put(UnitRegisters.EVENTS, (byte) events)
        .put(UnitRegisters.STOP_CODE, (byte) stopCode)
        .put(UnitRegisters.ATN_CODE, (byte) attentionCode)
        .put(UnitRegisters.CHECKS, (byte) checks)
        .put(UnitRegisters.ERROR_CODE, (byte) errorCode);
  }
}
