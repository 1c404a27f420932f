package io.pult.analog.internal.bus;

import io.pult.api.ErrorCode;
import io.pult.api.config.DeviceSpec;
import java.util.Map;

/** The reserved characters, and the rules for addresses and blocks that follow from them. */
public final class Control {
  public static final char EOT = 0x04;
  public static final char ENQ = 0x05;
  public static final char ACK = 0x06;
  public static final char BEL = 0x07;
  public static final char CR = 0x0D;
  public static final char NAK = 0x15;
  public static final char ETB = 0x17;
  public static final char CAN = 0x18;
  public static final char EM = 0x19;

  /** The address of the host controller. */
  public static final char HOST = 0xFF;

  // The letters of the commands that take an address.
  public static final char SENSE_AND_RELEASE = 'r';
  public static final char SENSE_AND_GRANT = 'g';
  public static final char GRANT = 'm';
  public static final char SELECT = 's';

  /** Pult's own, for the diagnostic buffer: the node sends its dump. */
  public static final char DUMP = 'd';

  /** The longest block that the host, or any node, takes. */
  public static final int MAX_BLOCK = 255;

  private static final Map<Character, String> NAMES =
      Map.of(
          EOT, "EOT", ENQ, "ENQ", ACK, "ACK", BEL, "BEL", CR, "CR", NAK, "NAK", ETB, "ETB", CAN,
          "CAN", EM, "EM");

  private Control() {}

  public static boolean isReserved(int character) {
    return character <= EM && NAMES.containsKey((char) character);
  }

  public static boolean isDeviceAddress(int address) {
    return address > 0 && address < HOST && !isReserved(address);
  }

  /** Checks a configured address; throws {@link IllegalArgumentException} with the cause. */
  public static void checkAddress(DeviceSpec device) {
    int address = device.address().orElse(0);
    if (!isDeviceAddress(address)) {
      throw new IllegalArgumentException(
          "the address 0x%02X is not allowed: a node takes 1 to 254, but not the control characters"
                  .formatted(address)
              + " 0x04 to 0x07, 0x0D, 0x15 and 0x17 to 0x19");
    }
  }

  /** Checks that a block can be sent to a buffer of a size; throws BAD_DATA. */
  public static void checkBlock(String block, int bufferSize) {
    if (block.length() > bufferSize) {
      throw ErrorCode.BAD_DATA.because(
          "the block has " + block.length() + " characters, and the buffer takes " + bufferSize);
    }
    for (int i = 0; i < block.length(); i++) {
      char character = block.charAt(i);
      if (character > 0xFF || isReserved(character)) {
        throw ErrorCode.BAD_DATA.because(
            "character "
                + (i + 1)
                + " is "
                + (character > 0xFF
                    ? "not in ISO 8859-1"
                    : NAMES.get(character) + ", which the bus reserves")
                + "; send binary data as hex");
      }
    }
  }

  public static String command(char letter, int address) {
    return new String(new char[] {letter, (char) address, CR});
  }

  /** Whether a block is a command with this letter. */
  public static boolean isCommand(CharSequence block, char letter) {
    return block.length() == 2 && block.charAt(0) == letter;
  }

  /** Characters as a trace or a message shows them, such as {@code sA<CR>42<ENQ>}. */
  public static String show(String characters) {
    StringBuilder shown = new StringBuilder();
    for (int i = 0; i < characters.length(); i++) {
      char character = characters.charAt(i);
      if (character >= ' ' && character <= '~' && character != '<') {
        shown.append(character);
      } else {
        shown
            .append('<')
            .append(NAMES.getOrDefault(character, "%02X".formatted((int) character)))
            .append('>');
      }
    }
    return shown.toString();
  }
}
