package io.pult.analog.internal.model;

import io.pult.analog.TwoWire;
import io.pult.analog.internal.operator.Coded;
import io.pult.analog.internal.operator.Frame;
import io.pult.analog.internal.operator.MachineState;
import io.pult.analog.internal.operator.Opcode;
import io.pult.analog.internal.operator.Outcome;
import io.pult.analog.internal.operator.Status;
import io.pult.analog.internal.operator.Switch;
import io.pult.api.ErrorCode;
import io.pult.api.PultException;
import io.pult.api.model.Device;
import io.pult.api.model.Local;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/** The operator commands, as the operator unit sends them. A damaged exchange is repeated. */
final class Operator {
  private static final int ATTEMPTS = 3;
  private static final Local<AtomicInteger> SEQUENCE = Local.of(spec -> new AtomicInteger());

  private final Device<TwoWire> device;

  Operator(Device<TwoWire> device) {
    this.device = device;
  }

  Status status() throws IOException {
    return Status.decode(exchange(Opcode.STATUS, bytes(), Status.BYTES));
  }

  int[] registers(int unit, int first, int count) throws IOException {
    ByteBuffer reply = exchange(Opcode.READ_REGISTERS, bytes(unit, first, count), count);
    return IntStream.range(0, count).map(i -> Byte.toUnsignedInt(reply.get(i))).toArray();
  }

  void clearChecks(int unit, int register) throws IOException {
    exchange(Opcode.WRITE_REGISTER, bytes(unit, register, 0), 0);
  }

  int[] parameters(int unit, int first, int count) throws IOException {
    return integers(Opcode.READ_PARAMETERS, unit, first, count);
  }

  void setParameter(int unit, int index, int value) throws IOException {
    exchange(Opcode.WRITE_PARAMETER, bytes(unit, index).putInt(value), 0);
  }

  int variable(int unit, int index) throws IOException {
    return integers(Opcode.READ_VARIABLES, unit, index, 1)[0];
  }

  void setVariable(int index, int value) throws IOException {
    exchange(Opcode.WRITE_VARIABLE, bytes(0, index).putInt(value), 0);
  }

  int[] samples(int unit, int channel, int first, int count) throws IOException {
    ByteBuffer reply =
        exchange(Opcode.READ_SAMPLES, bytes(unit, channel, first >> 8, first, count), 2 * count);
    return IntStream.range(0, count).map(i -> reply.getChar(2 * i)).toArray();
  }

  void logIn(MachineState state) throws IOException {
    exchange(Opcode.LOG_IN, bytes(state.code()), 0);
  }

  void turn(Switch position) throws IOException {
    exchange(Opcode.SWITCH, bytes(position.code()), 0);
  }

  void clearRequest(int unit) throws IOException {
    exchange(Opcode.CLEAR_REQUEST, bytes(unit), 0);
  }

  void service(int word, int bits) throws IOException {
    exchange(Opcode.SERVICE_CHANNEL, bytes(bits).putInt(word), 0);
  }

  void interfaceCommand(int code) throws IOException {
    exchange(Opcode.INTERFACE_COMMAND, bytes(code), 0);
  }

  void reset() throws IOException {
    exchange(Opcode.RESET, bytes(), 0);
  }

  private int[] integers(Opcode opcode, int unit, int first, int count) throws IOException {
    int[] values = new int[count];
    exchange(opcode, bytes(unit, first, count), Integer.BYTES * count).asIntBuffer().get(values);
    return values;
  }

  private static ByteBuffer bytes(int... values) {
    ByteBuffer bytes = ByteBuffer.allocate(values.length + Integer.BYTES);
    Arrays.stream(values).forEach(value -> bytes.put((byte) value));
    return bytes;
  }

  private ByteBuffer exchange(Opcode opcode, ByteBuffer arguments, int replyBytes)
      throws IOException {
    int sequence = device.local(SEQUENCE).updateAndGet(last -> last % 0xFF + 1);
    byte[] data = new byte[arguments.position()];
    arguments.get(0, data);
    Frame command = Frame.of((char) opcode.code(), sequence, data);
    ByteBuffer reply = replyTo(command).bytes();
    int code = Byte.toUnsignedInt(reply.get());
    Outcome outcome = Coded.find(Outcome.class, code).orElse(null);
    String subject = "the operator command " + command.letter() + " " + command.data();
    if (outcome != Outcome.DONE) {
      ErrorCode error =
          outcome == Outcome.LIMIT_CHECK
              ? ErrorCode.BAD_DATA
              : outcome == Outcome.CR_CHECK ? ErrorCode.WRONG_STATE : ErrorCode.HARDWARE;
      throw error.because(
          "the machine refused "
              + subject.strip()
              + ": "
              + (outcome == null ? "outcome " + code : outcome.text()));
    } else if (reply.remaining() != replyBytes) {
      throw ErrorCode.HARDWARE.because(
          "the reply to "
              + subject.strip()
              + " has "
              + reply.remaining()
              + " bytes, not "
              + replyBytes);
    }
    return reply.slice();
  }

  /** A repeat has the same sequence number, by which the machine knows not to act twice. */
  private Frame replyTo(Frame command) throws IOException {
    PultException failure = ErrorCode.HARDWARE.because("the reply was damaged");
    int silences = 0;
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
      try {
        Optional<Frame> reply =
            Frame.decode(device.link().read(command.encode()))
                .filter(
                    frame ->
                        frame.letter() == Frame.REPLY && frame.sequence() == command.sequence())
                .filter(frame -> !frame.data().isEmpty());
        if (reply.isPresent()) {
          return reply.get();
        }
        device.link().resynchronise();
      } catch (PultException e) {
        failure = e;
        silences += e.code() == ErrorCode.TIMEOUT ? 1 : 0;
      }
    }
    String cause = "no sound reply in " + ATTEMPTS + " attempts; " + failure.getMessage();
    if (silences == ATTEMPTS) {
      device.offline(cause);
      throw ErrorCode.OFFLINE.because(cause);
    }
    throw ErrorCode.HARDWARE.because(cause);
  }
}
