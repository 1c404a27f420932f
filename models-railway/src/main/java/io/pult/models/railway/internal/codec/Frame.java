package io.pult.models.railway.internal.codec;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A header, whose low four bits count the data bytes, and those bytes. Immutable. */
public final class Frame {
  /** LI-USB and LI-USB-Ethernet put this before each frame, outside its XOR. */
  public static final int PREFIX = 0xFF;

  /** Follows the prefix of a command or an answer. */
  public static final int PROMPTED = 0xFE;

  /** Follows the prefix of a frame that nobody asked for. */
  public static final int UNPROMPTED = 0xFD;

  private final byte[] bytes;

  private Frame(byte[] bytes) {
    this.bytes = bytes;
  }

  /** A frame of these bytes, with its XOR added. */
  public static Frame of(int... content) {
    if (content.length + 1 != length(content[0])) {
      throw new IllegalArgumentException(
          "the header does not count " + (content.length - 1) + " bytes");
    }
    byte[] bytes = new byte[content.length + 1];
    for (int i = 0; i < content.length; i++) {
      bytes[i] = (byte) within("a byte", content[i], 0, 0xFF);
      bytes[content.length] ^= bytes[i];
    }
    return new Frame(bytes);
  }

  /** The frame that these bytes are, if their count and their XOR are right. */
  public static Optional<Frame> parse(byte[] bytes) {
    int sum = 0;
    for (byte value : bytes) {
      sum ^= value;
    }
    return bytes.length > 0 && bytes.length == length(bytes[0]) && sum == 0
        ? Optional.of(new Frame(bytes.clone()))
        : Optional.empty();
  }

  /** The length of a frame with this header, its XOR included. */
  public static int length(int header) {
    return (header & 0x0F) + 2;
  }

  public int at(int index) {
    return bytes[index] & 0xFF;
  }

  public byte[] bytes() {
    return bytes.clone();
  }

  /** The bytes behind the prefix and a mark, {@link #PROMPTED} or {@link #UNPROMPTED}. */
  public byte[] prefixed(int mark) {
    return ByteBuffer.allocate(bytes.length + 2)
        .put((byte) PREFIX)
        .put((byte) mark)
        .put(bytes)
        .array();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Frame that && Arrays.equals(bytes, that.bytes);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(bytes);
  }

  @Override
  public String toString() {
    return HexFormat.ofDelimiter(" ").withUpperCase().formatHex(bytes);
  }

  static int within(String what, int value, int min, int max) {
    if (value < min || value > max) {
      throw new IllegalArgumentException(
          what + " must be " + min + " to " + max + ", not " + value);
    }
    return value;
  }

  /** The loco address in two bytes from an index on. */
  int locoAt(int index) {
    return (at(index) & 0x3F) << 8 | at(index + 1);
  }

  /** A frame with a loco's address in its middle. From 100 on an address is long, and marked C0. */
  static Frame withLoco(int[] head, int loco, int... tail) {
    int high = within("a loco address", loco, 0, 9999) < 100 ? 0 : 0xC0 | loco >> 8;
    return of(
        Stream.of(head, new int[] {high, loco & 0xFF}, tail)
            .flatMapToInt(Arrays::stream)
            .toArray());
  }
}
