package io.pult.analog.internal.machine;

import io.pult.analog.internal.operator.Coded;
import io.pult.analog.internal.operator.Frame;
import io.pult.analog.internal.operator.MachineState;
import io.pult.analog.internal.operator.Opcode;
import io.pult.analog.internal.operator.Outcome;
import io.pult.analog.internal.operator.Registers;
import io.pult.analog.internal.operator.Switch;
import io.pult.analog.internal.operator.UnitParameters;
import io.pult.analog.internal.operator.UnitRegisters;
import io.pult.analog.internal.patch.Patch;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;

/** The command unit's firmware for the operator commands. It acts between two machine states. */
public final class OperatorPort {
  private static final int MAX_REPLY_BYTES = 1 + 2 * UnitRegisters.SAMPLES_PER_REPLY;

  private static final class Refusal extends Exception {
    private static final long serialVersionUID = 1;
    private final Outcome outcome;

    Refusal(Outcome outcome) {
      super(outcome.text());
      this.outcome = outcome;
    }
  }

  private Patch patch;
  private Machine machine;
  private String lastChange = "";
  private String lastReply = "";

  public OperatorPort(Patch patch) {
    this.patch = patch;
    machine = new Machine(patch);
  }

  /** The machine since its last reset. */
  public Machine machine() {
    return machine;
  }

  /** Switches the machine off, plugs in a patch and switches it on. */
  public void powerOn(Patch plugged) {
    patch = plugged;
    reset();
  }

  /** Switches the machine off and on. */
  public void reset() {
    machine = new Machine(patch);
  }

  /** Notes a block that did not fit the buffer, and answers it. */
  public String overflow() {
    machine.commandUnit.registers[Registers.SERIAL_CHECKS] |= Registers.BUFFER_FULL;
    return refuse(0, Outcome.DAMAGED);
  }

  /** Carries out the command in a block, and returns the reply's block. */
  public String execute(String block) {
    machine.commandUnit.registers[Registers.SERBUFF_SAVED] = block.length();
    if (block.isEmpty()) {
      machine.commandUnit.registers[Registers.SERIAL_CHECKS] |= Registers.BUFFER_EMPTY;
    }
    Frame frame = Frame.decode(block).orElse(null);
    if (frame == null) {
      return refuse(0, Outcome.DAMAGED);
    } else if (!block.equals(lastChange)) {
      Optional<Opcode> opcode = Coded.find(Opcode.class, frame.letter());
      lastChange = opcode.filter(Opcode::changes).isPresent() ? block : "";
      lastReply =
          opcode
              .map(known -> answer(known, frame))
              .orElseGet(() -> refuse(frame.sequence(), Outcome.CMD_CHECK));
    }
    return lastReply;
  }

  private String answer(Opcode opcode, Frame frame) {
    machine.commandUnit.registers[Registers.EXTERNAL_COMMAND_CODE] = opcode.code();
    ByteBuffer reply = ByteBuffer.allocate(MAX_REPLY_BYTES).put((byte) Outcome.DONE.code());
    try {
      require(frame.bytes().remaining() == opcode.argumentBytes(), Outcome.DATA_CHECK);
      carryOut(opcode, frame.bytes(), reply);
    } catch (Refusal refusal) {
      return refuse(frame.sequence(), refusal.outcome);
    } catch (Handshake.Timeout timeout) {
      machine.commandUnit.machineCheck(timeout);
      return refuse(frame.sequence(), Outcome.MACHINE_CHECK);
    }
    return Frame.of(Frame.REPLY, frame.sequence(), Arrays.copyOf(reply.array(), reply.position()))
        .encode();
  }

  private void carryOut(Opcode opcode, ByteBuffer in, ByteBuffer reply)
      throws Refusal, Handshake.Timeout {
    switch (opcode) {
      case STATUS -> machine.status().encode(reply);
      case READ_REGISTERS -> readRegisters(next(in), next(in), next(in), reply);
      case WRITE_REGISTER -> writeRegister(next(in), next(in), next(in));
      case READ_PARAMETERS -> read(parameters(next(in)), next(in), next(in), reply);
      case WRITE_PARAMETER -> writeParameter(next(in), next(in), in.getInt());
      case READ_VARIABLES -> read(variables(next(in)), next(in), next(in), reply);
      case WRITE_VARIABLE -> writeVariable(next(in), next(in), in.getInt());
      case READ_SAMPLES -> readSamples(next(in), next(in), in.getChar(), next(in), reply);
      case LOG_IN -> logIn(coded(MachineState.class, in));
      case SWITCH -> {
        machine.commandUnit.position = coded(Switch.class, in);
        machine.settle();
      }
      case CLEAR_REQUEST -> {
        unit(next(in)).conditions().clearRequest();
        machine.lines.settle();
      }
      case SERVICE_CHANNEL -> {
        int bits = next(in);
        require(bits >= 1 && bits <= Integer.SIZE, Outcome.CR_CHECK);
        handshake().service(in.getInt(), bits);
      }
      case INTERFACE_COMMAND -> interfaceCommand(coded(InterfaceCommand.class, in));
      case RESET -> reset();
    }
  }

  private void readRegisters(int number, int first, int count, ByteBuffer reply) throws Refusal {
    byte[] registers = number == 0 ? machine.commandUnit.registerBytes() : unit(number).registers();
    require(first + count <= registers.length, Outcome.ADRS_CHECK);
    reply.put(registers, first, count);
  }

  /** Only the check registers can be written, and a write keeps the bits that are set in it. */
  private void writeRegister(int number, int offset, int keep) throws Refusal {
    if (number == 0) {
      require(
          offset >= Registers.USART_CHECKS && offset <= Registers.INTERNAL_CHECKS,
          Outcome.ADRS_CHECK);
      machine.commandUnit.registers[offset] &= keep;
    } else {
      require(offset == UnitRegisters.CHECKS, Outcome.ADRS_CHECK);
      unit(number).conditions().keepChecks(keep);
    }
  }

  private static void read(int[] values, int first, int count, ByteBuffer reply) throws Refusal {
    require(first + count <= values.length, Outcome.ADRS_CHECK);
    Arrays.stream(values, first, first + count).forEach(reply::putInt);
  }

  private void writeParameter(int number, int index, int value) throws Refusal {
    int[] parameters = parameters(number);
    require(index < parameters.length, Outcome.ADRS_CHECK);
    require(
        number == 0 ? CommandUnit.allows(index, value) : UnitParameters.allows(index, value),
        Outcome.LIMIT_CHECK);
    parameters[index] = value;
  }

  private void writeVariable(int number, int index, int value) throws Refusal {
    require(
        number == 0 && index < Registers.VARIABLES && index != Registers.RUN_NUMBER,
        Outcome.ADRS_CHECK);
    require(value >= 0 || index > Registers.RUN_NUMBER, Outcome.LIMIT_CHECK);
    machine.commandUnit.variables[index] = value;
  }

  private void readSamples(int number, int channel, int first, int count, ByteBuffer reply)
      throws Refusal {
    if (!(unit(number).operation() instanceof OutputConverter converter)) {
      throw new Refusal(Outcome.ADRS_CHECK);
    }
    require(
        channel < UnitRegisters.CHANNELS && first + count <= UnitRegisters.MAX_SAMPLES,
        Outcome.ADRS_CHECK);
    require(count <= UnitRegisters.SAMPLES_PER_REPLY, Outcome.LIMIT_CHECK);
    for (int i = first; i < first + count; i++) {
      reply.putShort((short) converter.word(channel, i));
    }
  }

  private void logIn(MachineState state) throws Refusal {
    boolean initialises = state == MachineState.READY || state == MachineState.READY_FOR_TEST;
    require(initialises || !machine.commandUnit.hasFailed(), Outcome.MACHINE_CHECK);
    require(initialises || machine.commandUnit.state != MachineState.POWERED_ON, Outcome.CR_CHECK);
    machine.logIn(state);
    machine.settle();
  }

  private void interfaceCommand(InterfaceCommand command) throws Refusal, Handshake.Timeout {
    require(!machine.status().isComputing(), Outcome.CR_CHECK);
    if (command == InterfaceCommand.INITIATE) {
      machine.commandUnit.variables[Registers.RUN_NUMBER]++;
    }
    handshake().command(command);
  }

  private Handshake handshake() throws Refusal {
    require(!machine.commandUnit.hasFailed(), Outcome.MACHINE_CHECK);
    return machine.handshake;
  }

  private int[] parameters(int number) throws Refusal {
    return number == 0 ? machine.commandUnit.parameters : unit(number).operation().parameters;
  }

  private int[] variables(int number) throws Refusal {
    return number == 0 ? machine.commandUnit.variables : unit(number).variables();
  }

  private Unit unit(int number) throws Refusal {
    require(number >= 1 && number <= machine.units().size(), Outcome.ADRS_CHECK);
    machine.commandUnit.registers[Registers.DEVICE_ADRS] = number;
    machine.commandUnit.beingServed = true;
    return machine.units().get(number - 1);
  }

  private String refuse(int sequence, Outcome outcome) {
    int[] registers = machine.commandUnit.registers;
    switch (outcome) {
      case CMD_CHECK -> registers[Registers.SERIAL_CHECKS] |= Registers.CMD_CHECK;
      case DAMAGED, DATA_CHECK -> registers[Registers.SERIAL_CHECKS] |= Registers.DATA_CHECK;
      case CR_CHECK -> registers[Registers.SERIAL_CHECKS] |= Registers.CR_CHECK;
      case ADRS_CHECK -> registers[Registers.INTERNAL_CHECKS] |= Registers.ADRS_CHECK;
      case LIMIT_CHECK -> registers[Registers.INTERNAL_CHECKS] |= Registers.LIMIT_CHECK;
      case DONE, MACHINE_CHECK -> {}
    }
    return Frame.of(Frame.REPLY, sequence, new byte[] {(byte) outcome.code()}).encode();
  }

  private static <E extends Enum<E> & Coded> E coded(Class<E> type, ByteBuffer in) throws Refusal {
    return Coded.find(type, next(in)).orElseThrow(() -> new Refusal(Outcome.CR_CHECK));
  }

  private static int next(ByteBuffer in) {
    return Byte.toUnsignedInt(in.get());
  }

  private static void require(boolean condition, Outcome otherwise) throws Refusal {
    if (!condition) {
      throw new Refusal(otherwise);
    }
  }
}
