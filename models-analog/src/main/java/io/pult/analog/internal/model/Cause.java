package io.pult.analog.internal.model;

/** Why the machine last called its operator. The first four have the numbers of REQUEST CODE. */
enum Cause {
  NONE,
  CYCLE_DONE,
  STEP_DONE,
  LOOPS_DONE,
  COMPARE_STOP,
  REQUEST_SWITCH,
  /** A unit has set OVERLOAD or MEMORY FULL, or has a condition of its own. */
  UNIT_CHECK,
  MACHINE_CHECK
}
