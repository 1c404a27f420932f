package io.pult.models.railway.internal.codec;

import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** A frame from the interface: an answer, or something that nobody asked for. */
public sealed interface Message {
  Frame frame();

  /** The messages without arguments. Those with the header 01 are the interface's own. */
  enum Notice implements Message {
    HOST_ERROR(0x01, 0x01, "the interface got an incomplete frame"),
    STATION_TIMEOUT(0x01, 0x02, "the command station did not answer the interface"),
    BUS_ERROR(0x01, 0x03, "the interface reports an error on the bus"),
    /** Confirms a command, except after a slot loss, when it only says that the slot is back. */
    ACK(0x01, 0x04, "acknowledged"),
    SLOT_LOST(0x01, 0x05, "the command station no longer addresses the interface"),
    OVERFLOW(0x01, 0x06, "the interface's buffer overflowed"),
    SLOT_BACK(0x01, 0x07, "the command station addresses the interface again"),
    NO_SLOT(0x01, 0x08, "the interface has no slot on the bus"),
    BAD_PARAMETER(0x01, 0x09, "the interface refuses a parameter"),
    SEND_AGAIN(0x01, 0x0A, "the interface asks for the command again"),
    POWER_IS_OFF(0x61, 0x00, "track power is off"),
    RESUMED(0x61, 0x01, "operation has resumed"),
    SERVICE_MODE(0x61, 0x02, "the command station is in service mode"),
    PROGRAMMER_READY(0x61, 0x11, "the programmer has no result"),
    SHORT_CIRCUIT(0x61, 0x12, "there is a short circuit on the programming track"),
    NO_DECODER(0x61, 0x13, "no decoder answers on the programming track"),
    PROGRAMMER_BUSY(0x61, 0x1F, "the programmer is busy"),
    TRANSFER_ERROR(0x61, 0x80, "the command station reports a transfer error"),
    BUSY(0x61, 0x81, "the command station is busy"),
    UNSUPPORTED(0x61, 0x82, "the command station does not support it"),
    ALL_STOPPED(0x81, 0x00, "all locos are stopped");

    final int header;
    final int code;
    private final String text;

    Notice(int header, int code, String text) {
      this.header = header;
      this.code = code;
      this.text = text;
    }

    @Override
    public Frame frame() {
      return Frame.of(header, code);
    }

    @Override
    public String toString() {
      return text;
    }
  }

  /** The station's status byte. */
  record Status(int bits) implements Message {
    /** Sources differ on which of bits 0 and 1 is "off" and which "stopped". */
    public boolean isHalted() {
      return (bits & 3) != 0;
    }

    public boolean isProgramming() {
      return (bits & 8) != 0;
    }

    @Override
    public Frame frame() {
      return Frame.of(0x62, 0x22, bits);
    }
  }

  /** The station's version, in BCD. Before 3.0 it names no type. */
  record StationVersion(int version, OptionalInt type) implements Message {
    @Override
    public Frame frame() {
      return type.isPresent()
          ? Frame.of(0x63, 0x21, version, type.getAsInt())
          : Frame.of(0x62, 0x21, version);
    }
  }

  /** The interface's versions, in BCD. */
  record InterfaceVersion(int hardware, int software) implements Message {
    @Override
    public Frame frame() {
      return Frame.of(0x02, hardware, software);
    }
  }

  /** The interface's address on the bus. */
  record BusAddress(int address) implements Message {
    @Override
    public Frame frame() {
      return Frame.of(0xF2, 0x01, address);
    }
  }

  /** The interface's baud rate. */
  record Baud(int baud) implements Message {
    @Override
    public Frame frame() {
      return new Instruction.SetBaud(baud).frame();
    }
  }

  /**
   * A result of service mode.
   *
   * @param cv 0 stands for the highest, which is 256 or 1024 by the station's version
   * @param direct false for paged and register mode, on which a station may fall back
   */
  record CvResult(int cv, int value, boolean direct) implements Message {
    @Override
    public Frame frame() {
      return Frame.of(0x63, direct ? 0x14 | cv >> 8 : 0x10, cv & 0xFF, value);
    }
  }

  /** A loco's state, with F0 to F12. It is taken if another device on the bus drives it. */
  record LocoInfo(Steps steps, int step, boolean forward, int functions, boolean taken)
      implements Message {
    @Override
    public Frame frame() {
      return Frame.of(
          0xE4,
          steps.infoCode() | (taken ? 8 : 0),
          steps.encode(step, forward),
          FunctionGroup.F0_F4.encode(functions),
          functions >> 5 & 0xFF);
    }
  }

  /** F13 to F28 of a loco; bit n is Fn. */
  record HighFunctions(int functions) implements Message {
    @Override
    public Frame frame() {
      return Frame.of(0xE3, 0x52, functions >> 13 & 0xFF, functions >> 21 & 0xFF);
    }
  }

  /** Which of F0 to F12 are momentary; bit n is Fn. */
  record Momentary(int functions) implements Message {
    @Override
    public Frame frame() {
      return Frame.of(0xE3, 0x50, FunctionGroup.F0_F4.encode(functions), functions >> 5 & 0xFF);
    }
  }

  /** Another device has taken a loco. Only the one that drove it before is told. */
  record LocoTaken(int loco) implements Message {
    @Override
    public Frame frame() {
      return Frame.withLoco(new int[] {0xE3, 0x40}, loco);
    }
  }

  /** A refusal that concerns a consist or double header, with a code from 1 to 8. */
  record ConsistError(int code) implements Message {
    @Override
    public Frame frame() {
      return Frame.of(0xE1, 0x80 | code);
    }
  }

  /** One to seven reports. With one, a broadcast looks just like an answer. */
  record Feedback(List<Nibble> nibbles) implements Message {
    public Feedback {
      nibbles = List.copyOf(nibbles);
    }

    @Override
    public Frame frame() {
      IntStream pairs =
          nibbles.stream().flatMapToInt(nibble -> IntStream.of(nibble.group(), nibble.encode()));
      return Frame.of(IntStream.concat(IntStream.of(0x40 + 2 * nibbles.size()), pairs).toArray());
    }
  }
}
