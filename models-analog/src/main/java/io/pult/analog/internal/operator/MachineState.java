package io.pult.analog.internal.operator;

/** The states of the command unit's main loop. */
public enum MachineState implements Coded {
  POWERED_ON(0),
  READY(1),
  INITIATE(2),
  READ_SWITCH(3),
  MOVE(4),
  SINGLE_STEP(5),
  RUN(6),
  CONTINUE(7),
  RUN_LEFT(8),
  HALTED(9),
  RESET(10),
  HALTED_AFTER_RESET(11),
  CONTINUE_STEP(12),
  READY_FOR_TEST(13);

  private final int code;

  MachineState(int code) {
    this.code = code;
  }

  @Override
  public int code() {
    return code;
  }

  /** Whether the loop stays in it until the switch or the operator moves it on. */
  public boolean isResting() {
    return switch (this) {
      case POWERED_ON, READY, HALTED, RESET, HALTED_AFTER_RESET, READY_FOR_TEST -> true;
      default -> false;
    };
  }
}
