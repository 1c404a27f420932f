package io.pult.analog.internal.operator;

/** A unit's registers and variables: their places, bits and codes. */
public final class UnitRegisters {
  public static final int MAX_UNITS = 32;

  public static final int EVENTS = 0;
  public static final int STOP_CODE = 1;
  public static final int ATN_CODE = 2;
  public static final int CHECKS = 3;
  public static final int ERROR_CODE = 4;
  public static final int TYPE = 5;
  public static final int LED = 6;

  /** Bit n is set if input n read FFFF in the last computing step. */
  public static final int OPEN_INPUTS = 7;

  public static final int NAME = 8;
  public static final int NAME_LENGTH = 16;
  public static final int SIZE = NAME + NAME_LENGTH;

  // EVENTS
  public static final int STOP_COND = 0x01;
  public static final int ATN_COND = 0x02;
  public static final int ATN_SWITCH = 0x04;

  // STOP CODE and ATN CODE
  public static final int COMPARED = 1;
  public static final int RANGE_PASSED = 2;
  public static final int CHECK_SET = 3;

  // CHECKS
  public static final int COMMAND_CHECK = 0x01;
  public static final int OVERLOAD = 0x02;
  public static final int MEMORY_FULL = 0x04;

  // Variables; V0 and V1 are the words of the two outputs.
  public static final int SAMPLE_COUNT = 2;
  public static final int SERVICE_WORD = 3;
  public static final int VARIABLES = 4;

  /** The channels of the output converter, and the samples that each holds. */
  public static final int CHANNELS = 8;

  public static final int MAX_SAMPLES = 4096;

  /** The most samples in one reply. */
  public static final int SAMPLES_PER_REPLY = 60;

  private UnitRegisters() {}
}
