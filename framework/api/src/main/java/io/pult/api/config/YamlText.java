package io.pult.api.config;

import io.pult.api.Names;
import java.util.Iterator;
import java.util.Optional;

/**
 * Undoes what word processors and web pages do to YAML, or names it. Quoted text stays as it is.
 */
final class YamlText {
  private static final String TYPOGRAPHIC_QUOTES = "“”„‘’‚«»";
  private static final String LONG_DASHES = "–—";
  private static final char MINUS_SIGN = 0x2212;
  private static final char NEXT_LINE = 0x85;
  private static final char NO_QUOTE = 0;

  private YamlText() {}

  /** Returns the text with plain spaces only, line for line. */
  static String clean(String file, String text) {
    StringBuilder out = new StringBuilder(text.length());
    int number = 0;
    for (Iterator<String> lines = text.lines().iterator(); lines.hasNext(); ) {
      String line = lines.next();
      number++;
      checkCharacters(file, number, line);
      String plain = plain(line);
      String content = plain.stripLeading();
      if (!content.isEmpty()
          && !content.startsWith("#")
          && line.lastIndexOf('\t', plain.length() - content.length() - 1) >= 0) {
        throw new ConfigException(
            file, number, "this line is indented with a tab; YAML takes only spaces there");
      }
      out.append(plain).append('\n');
    }
    return out.toString();
  }

  /** What is wrong with an unquoted value, if a word processor has been at it. */
  static Optional<String> typography(String value) {
    if (value.length() > 1 && TYPOGRAPHIC_QUOTES.indexOf(value.charAt(0)) >= 0) {
      return Optional.of(Names.quote(value) + " begins with a typographic quote; write \" instead");
    } else if (value.length() > 1 && LONG_DASHES.indexOf(value.charAt(0)) >= 0) {
      return Optional.of(Names.quote(value) + " begins with a long dash; write - instead");
    }
    return Optional.empty();
  }

  /** The likely cause of a syntax error in a line, as an ending for the message. */
  static String hint(String line, String problem) {
    if (line.chars().anyMatch(c -> TYPOGRAPHIC_QUOTES.indexOf(c) >= 0)) {
      return "; write \" in place of the typographic quotes";
    } else if (line.startsWith("```")) {
      return "; remove the lines of backticks, which belong to the page that this was copied from";
    } else if (problem.contains("escape")) {
      return "; put text with a backslash, such as a Windows path, in single quotes";
    } else if (problem.contains("mapping values are not allowed")) {
      return "; check the indentation and the space after each colon, and put text that holds ': ' in quotes";
    } else if (problem.contains("<block ")) {
      return "; check the indentation";
    }
    return problem.contains("cannot start any token") ? "; put the text in quotes" : "";
  }

  private static void checkCharacters(String file, int number, String line) {
    for (int i = 0; i < line.length(); i++) {
      char c = line.charAt(i);
      if ((Character.isISOControl(c) && c != '\t' && c != NEXT_LINE) || c >= 0xFFFE) {
        throw new ConfigException(
            file,
            number,
            String.format(
                "the control character U+%04X is not allowed; is this a text file?", (int) c));
      }
    }
  }

  private static String plain(String line) {
    StringBuilder out = new StringBuilder(line.length());
    char quote = NO_QUOTE;
    for (int i = 0; i < line.length(); i++) {
      char c = line.charAt(i);
      if (quote != NO_QUOTE) {
        out.append(c);
        boolean escapes = quote == '"' ? c == '\\' : line.startsWith("''", i);
        if (escapes && i + 1 < line.length()) {
          out.append(line.charAt(++i));
        } else if (c == quote) {
          quote = NO_QUOTE;
        }
      } else if (c == '\t' || Character.isSpaceChar(c)) {
        out.append(' ');
      } else if (Character.getType(c) != Character.FORMAT) {
        if ((c == '"' || c == '\'')
            && (out.isEmpty() || " [{,:".indexOf(out.charAt(out.length() - 1)) >= 0)) {
          quote = c;
        }
        out.append(c == MINUS_SIGN ? '-' : c);
      }
    }
    return out.toString();
  }
}
