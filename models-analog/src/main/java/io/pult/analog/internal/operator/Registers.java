package io.pult.analog.internal.operator;

import java.util.List;

/** The command unit's registers, parameters and variables: their places, bits and codes. */
public final class Registers {
  public static final int EVENTS = 0;
  public static final int REQUEST_CODE = 1;
  public static final int USART_CHECKS = 2;
  public static final int SERIAL_CHECKS = 3;
  public static final int INTERNAL_CHECKS = 4;
  public static final int ERROR_CODE = 5;
  public static final int COMMON_STATS = 6;
  public static final int MACHINE_STATE = 7;
  public static final int EXTERNAL_COMMAND_CODE = 8;
  public static final int DEVICE_ADRS = 10;
  public static final int SERBUFF_SAVED = 11;
  public static final int LED_STATE = 15;

  /** The first register that is Pult's own. */
  public static final int UNIT_COUNT = 27;

  public static final int SIZE = 28;

  // EVENTS
  public static final int MC_SWITCH = 0x01;
  public static final int MC_REQUEST = 0x02;
  public static final int DVC_ATN = 0x04;
  public static final int MACHINE_CHECK = 0x08;

  // REQUEST CODE
  public static final int CYCLE_DONE = 0x01;
  public static final int STEP_DONE = 0x02;
  public static final int LOOPS_DONE = 0x03;
  public static final int INITIALISE = 0xFF;

  // SERIAL CHECKS
  public static final int BUFFER_FULL = 0x01;
  public static final int BUFFER_EMPTY = 0x02;
  public static final int CMD_CHECK = 0x10;
  public static final int DATA_CHECK = 0x20;
  public static final int CR_CHECK = 0x40;

  // INTERNAL CHECKS
  public static final int RDY_TIMEOUT = 0x04;
  public static final int ADRS_CHECK = 0x08;
  public static final int LIMIT_CHECK = 0x10;

  // COMMON STATS
  public static final int RDY_EDGE_DETECT = 0x10;
  public static final int SERVICE_MODE = 0x20;

  // Parameters
  public static final int MODE = 0;
  public static final int CYCLE_LIMIT = 1;
  public static final int LOOP_LIMIT = 2;
  public static final int RDY_WAIT_PERIOD = 3;
  public static final int RDY_EDGE_TIMEOUT = 4;
  public static final int RDY_WAIT_TIMEOUT1 = 5;
  public static final int RDY_WAIT_TIMEOUT1A = 6;
  public static final int RDY_WAIT_TIMEOUT2 = 7;
  public static final int PARAMETERS = 16;
  public static final int MAX_TIMEOUT = 65_535;

  // CALCULATION MODE
  public static final int SINGLE_STEP = 0x01;
  public static final int SINGLE_CYCLE = 0x02;
  public static final int LOOP = 0x04;
  public static final int STOP = 0x08;
  public static final int COUNT = 0x10;
  public static final List<String> MODE_BITS =
      List.of("single_step", "single_cycle", "loop", "stop", "count");

  // Variables
  public static final int CYCLE_COUNT = 0;
  public static final int LOOP_COUNT = 1;

  /** Counts every INITIATE, so that the operator can tell one run's samples from the next's. */
  public static final int RUN_NUMBER = 2;

  public static final int VARIABLES = 16;

  private Registers() {}
}
