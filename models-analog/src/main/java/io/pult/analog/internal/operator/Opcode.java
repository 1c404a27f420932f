package io.pult.analog.internal.operator;

/** The operator commands. Each is known by a letter. */
public enum Opcode implements Coded {
  STATUS('S', 0, false),
  READ_REGISTERS('R', 3, false),
  WRITE_REGISTER('W', 3, true),
  READ_PARAMETERS('P', 3, false),
  WRITE_PARAMETER('Q', 6, true),
  READ_VARIABLES('V', 3, false),
  WRITE_VARIABLE('U', 6, true),
  READ_SAMPLES('M', 5, false),
  LOG_IN('L', 1, true),
  SWITCH('H', 1, true),
  CLEAR_REQUEST('K', 1, true),
  SERVICE_CHANNEL('X', 5, true),
  INTERFACE_COMMAND('I', 1, true),
  RESET('Z', 0, true);

  private final char letter;
  private final int argumentBytes;
  private final boolean changes;

  Opcode(char letter, int argumentBytes, boolean changes) {
    this.letter = letter;
    this.argumentBytes = argumentBytes;
    this.changes = changes;
  }

  @Override
  public int code() {
    return letter;
  }

  public int argumentBytes() {
    return argumentBytes;
  }

  /** Whether it changes the machine, so that a repeated frame must not be carried out again. */
  public boolean changes() {
    return changes;
  }
}
