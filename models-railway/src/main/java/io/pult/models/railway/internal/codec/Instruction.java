package io.pult.models.railway.internal.codec;

import java.util.List;

/**
 * A frame from the host. {@link #frame} throws IllegalArgumentException for a value that the wire
 * cannot carry. Accessories and feedback groups count from 0 here, as on the wire.
 */
public sealed interface Instruction {
  Frame frame();

  /** An instruction that names one loco. */
  sealed interface ForLoco extends Instruction {
    int loco();
  }

  /** The instructions without arguments. */
  enum Plain implements Instruction {
    STOP_ALL(0x80),
    POWER_OFF(0x21, 0x80),
    RESUME(0x21, 0x81),
    ASK_STATUS(0x21, 0x24),
    ASK_STATION_VERSION(0x21, 0x21),
    ASK_SERVICE_RESULT(0x21, 0x10),
    ASK_INTERFACE_VERSION(0xF0);

    private final int header;
    private final int code;

    Plain(int header) {
      this(header, 0);
    }

    Plain(int header, int code) {
      this.header = header;
      this.code = code;
    }

    @Override
    public Frame frame() {
      return Frame.length(header) == 2 ? Frame.of(header) : Frame.of(header, code);
    }
  }

  /** Sets speed and direction, and takes the loco. The step may be {@link Steps#EMERGENCY}. */
  record Drive(int loco, Steps steps, int step, boolean forward) implements ForLoco {
    @Override
    public Frame frame() {
      return Frame.withLoco(new int[] {0xE4, steps.driveCode()}, loco, steps.encode(step, forward));
    }
  }

  /** Sets one group of functions, and takes the loco. */
  record SetFunctions(int loco, FunctionGroup group, int functions) implements ForLoco {
    public SetFunctions {
      functions &= group.mask();
    }

    @Override
    public Frame frame() {
      return Frame.withLoco(new int[] {0xE4, group.code()}, loco, group.encode(functions));
    }
  }

  /** The emergency stop of one loco. */
  record StopLoco(int loco) implements ForLoco {
    @Override
    public Frame frame() {
      return Frame.withLoco(new int[] {0x92}, loco);
    }
  }

  /** What can be asked about a loco. */
  enum Topic {
    INFO(0x00),
    MOMENTARY(0x07),
    HIGH_FUNCTIONS(0x09);

    final int code;

    Topic(int code) {
      this.code = code;
    }
  }

  /** A question about a loco. No answer names the loco. */
  record AskLoco(int loco, Topic topic) implements ForLoco {
    @Override
    public Frame frame() {
      return Frame.withLoco(new int[] {0xE3, topic.code}, loco);
    }
  }

  /** Writes a CV on the main track. */
  record WriteOnMain(int loco, int cv, int value) implements ForLoco {
    @Override
    public Frame frame() {
      return onMain(loco, 0xEC, cv, value);
    }
  }

  /** Writes one bit of a CV on the main track. */
  record WriteBitOnMain(int loco, int cv, int bit, boolean value) implements ForLoco {
    @Override
    public Frame frame() {
      return onMain(loco, 0xE8, cv, 0xF0 | (value ? 8 : 0) | Frame.within("the bit", bit, 0, 7));
    }
  }

  /** Switches one of an accessory's two outputs. Lenz's 2003 manual prints the on bit reversed. */
  record Switch(int accessory, int output, boolean on) implements Instruction {
    @Override
    public Frame frame() {
      int pair = Frame.within("the accessory", accessory, 0, 1023) & 3;
      return Frame.of(
          0x52,
          accessory >> 2,
          0x80 | (on ? 8 : 0) | pair << 1 | Frame.within("the output", output, 0, 1));
    }
  }

  /** Asks for half of a feedback group: two turnouts, or four inputs. */
  record AskFeedback(int group, int nibble) implements Instruction {
    /** The question that covers an accessory. */
    public static AskFeedback about(int accessory) {
      return new AskFeedback(accessory >> 2, accessory >> 1 & 1);
    }

    @Override
    public Frame frame() {
      return Frame.of(0x42, group, 0x80 | Frame.within("the nibble", nibble, 0, 1));
    }
  }

  /** Enters service mode and reads a CV. The result comes only on request. */
  record ReadCv(CvMethod method, int cv) implements Instruction {
    @Override
    public Frame frame() {
      return Frame.of(0x22, method.code(false, cv), cv & 0xFF);
    }
  }

  /** Enters service mode and writes a CV. */
  record WriteCv(CvMethod method, int cv, int value) implements Instruction {
    @Override
    public Frame frame() {
      return Frame.of(0x23, method.code(true, cv), cv & 0xFF, value);
    }
  }

  /** Whether the station gives locos their last speeds when it is switched on. */
  record SetStartMode(boolean automatic) implements Instruction {
    @Override
    public Frame frame() {
      return Frame.of(0x22, 0x22, automatic ? 4 : 0);
    }
  }

  /** Sets the interface's address on the bus; 0 only asks for it. */
  record SetBusAddress(int address) implements Instruction {
    @Override
    public Frame frame() {
      return Frame.of(0xF2, 0x01, Frame.within("the bus address", address, 0, 31));
    }
  }

  /** Sets the LI101F's baud rate. */
  record SetBaud(int baud) implements Instruction {
    static final List<Integer> RATES = List.of(19_200, 38_400, 57_600, 115_200);

    static int rate(int code) {
      return RATES.get(Frame.within("the baud code", code, 1, RATES.size()) - 1);
    }

    @Override
    public Frame frame() {
      return Frame.of(
          0xF2, 0x02, Frame.within("the baud code", RATES.indexOf(baud) + 1, 1, RATES.size()));
    }
  }

  private static Frame onMain(int loco, int code, int cv, int data) {
    int index = Frame.within("the CV", cv, 1, 1024) - 1;
    return Frame.withLoco(new int[] {0xE6, 0x30}, loco, code | index >> 8, index & 0xFF, data);
  }
}
