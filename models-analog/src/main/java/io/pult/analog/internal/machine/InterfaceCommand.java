package io.pult.analog.internal.machine;

import io.pult.analog.internal.operator.Coded;

/** The codes on CMD2 to CMD0. */
enum InterfaceCommand implements Coded {
  IDLE(0),
  PRIME(1),
  MOVE(2),
  RUN(3),
  DEPOSIT_SRV_CH(4),
  EXEC_SRV_CH(5),
  INITIATE(6),
  RESERVED(7);

  private final int code;

  InterfaceCommand(int code) {
    this.code = code;
  }

  @Override
  public int code() {
    return code;
  }
}
