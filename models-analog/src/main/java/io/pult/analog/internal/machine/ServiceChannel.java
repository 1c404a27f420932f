package io.pult.analog.internal.machine;

import io.pult.analog.internal.operator.UnitParameters;
import io.pult.analog.internal.operator.Word;

/**
 * A unit's end of the service channel. The word comes lowest bit first, so a short one needs only
 * its first bits: the function in bits 0 to 7, the unit (0 for all) in 8 to 15, data in 16 to 31.
 */
final class ServiceChannel {
  private static final int NOTHING = 0;
  private static final int CLEAR_CHECKS = 1;
  private static final int SET_INITIAL_VALUE = 2;

  private final int unitNumber;
  private final Operation operation;
  private final Conditions conditions;
  private int word;
  private int bits;
  private int lastWord;

  ServiceChannel(int unitNumber, Operation operation, Conditions conditions) {
    this.unitNumber = unitNumber;
    this.operation = operation;
    this.conditions = conditions;
  }

  int lastWord() {
    return lastWord;
  }

  void deposit(boolean high) {
    if (bits < Integer.SIZE) {
      word |= (high ? 1 : 0) << bits++;
    }
  }

  void execute() {
    lastWord = word;
    word = 0;
    bits = 0;
    int target = (lastWord >> 8) & 0xFF;
    if (target != 0 && target != unitNumber) {
      return;
    }
    switch (lastWord & 0xFF) {
      case NOTHING -> {}
      case CLEAR_CHECKS -> conditions.keepChecks(0);
      case SET_INITIAL_VALUE ->
          operation.parameters[UnitParameters.INITIAL] =
              UnitParameters.toFixed(Word.toUnits(lastWord >>> 16));
      default -> conditions.commandCheck(InterfaceCommand.EXEC_SRV_CH.code());
    }
  }
}
