package io.pult.cli.internal;

import java.io.IOException;

/** Turns what a terminal sends into keys: a character, or one of these names. */
final class TopKeys {
  static final String UP = "up";
  static final String DOWN = "down";
  static final String LEFT = "left";
  static final String RIGHT = "right";
  static final String PAGE_UP = "page up";
  static final String PAGE_DOWN = "page down";
  static final String HOME = "home";
  static final String END = "end";
  static final String ENTER = "enter";
  static final String ESCAPE = "escape";
  static final String BACKSPACE = "backspace";
  static final String TAB = "tab";
  static final String BACK_TAB = "back tab";
  static final String QUIT = "quit";
  static final String REDRAW = "redraw";
  static final String UNKNOWN = "unknown";

  private static final int ESC = 0x1B;
  private static final int MAX_SEQUENCE = 16;

  /** The characters that follow at once; negative if none does. */
  interface Rest {
    int next() throws IOException;
  }

  private TopKeys() {}

  static String decode(int first, Rest rest) throws IOException {
    return switch (first) {
      case ESC -> sequence(rest);
      case '\r', '\n' -> ENTER;
      case '\t' -> TAB;
      case '\b', 0x7F -> BACKSPACE;
      case 'C' & 0x1F, 'D' & 0x1F -> QUIT;
      case 'L' & 0x1F -> REDRAW;
      default -> Character.isISOControl(first) ? UNKNOWN : Character.toString(first);
    };
  }

  /** Takes a whole sequence, also an unknown one, so that its digits are not taken for keys. */
  private static String sequence(Rest rest) throws IOException {
    int opener = rest.next();
    if (opener != '[' && opener != 'O') {
      return opener < 0 || opener == ESC ? ESCAPE : UNKNOWN;
    }
    StringBuilder body = new StringBuilder();
    for (int next = rest.next(); next >= 0 && body.length() < MAX_SEQUENCE; next = rest.next()) {
      body.append((char) next);
      if (next >= '@' && next != '[') {
        break;
      }
    }
    return switch (body.toString()) {
      case "A" -> UP;
      case "B" -> DOWN;
      case "C" -> RIGHT;
      case "D" -> LEFT;
      case "5~" -> PAGE_UP;
      case "6~" -> PAGE_DOWN;
      case "H", "1~", "7~" -> HOME;
      case "F", "4~", "8~" -> END;
      case "Z" -> BACK_TAB;
      default -> UNKNOWN;
    };
  }
}
