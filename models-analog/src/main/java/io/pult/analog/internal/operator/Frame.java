package io.pult.analog.internal.operator;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * An operator command or its reply, as a block of the two-wire bus: a letter, then in hex a
 * sequence number, the data and a CRC-16/XMODEM of all characters before it.
 *
 * @param data upper-case hex digits
 */
public record Frame(char letter, int sequence, String data) {
  /** The letter of every reply. Its data begins with the {@link Outcome}. */
  public static final char REPLY = '=';

  /** The block by which a machine asks for its operator. */
  public static final String ATTENTION = "!";

  private static final HexFormat HEX = HexFormat.of().withUpperCase();
  private static final Pattern SHAPE = Pattern.compile("[!-~]([0-9A-F]{2}){3,255}");
  private static final int CRC_DIGITS = 4;

  public static Frame of(char letter, int sequence, byte[] data) {
    return new Frame(letter, sequence, HEX.formatHex(data));
  }

  /** Reads a block; empty if it is damaged. */
  public static Optional<Frame> decode(String block) {
    if (!SHAPE.matcher(block).matches()) {
      return Optional.empty();
    }
    int end = block.length() - CRC_DIGITS;
    Frame frame =
        new Frame(block.charAt(0), HexFormat.fromHexDigits(block, 1, 3), block.substring(3, end));
    return frame.encode().equals(block) ? Optional.of(frame) : Optional.empty();
  }

  public String encode() {
    String text = letter + HEX.toHexDigits((byte) sequence) + data;
    return text + HEX.toHexDigits((short) crc(text));
  }

  /** The data, whose numbers have their high byte first. */
  public ByteBuffer bytes() {
    return ByteBuffer.wrap(HEX.parseHex(data));
  }

  static int crc(String text) {
    int crc = 0;
    for (int i = 0; i < text.length(); i++) {
      crc ^= text.charAt(i) << 8;
      for (int bit = 0; bit < 8; bit++) {
        crc = ((crc << 1) ^ ((crc & 0x8000) == 0 ? 0 : 0x1021)) & 0xFFFF;
      }
    }
    return crc;
  }
}
