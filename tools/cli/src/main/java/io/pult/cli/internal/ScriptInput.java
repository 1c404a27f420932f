package io.pult.cli.internal;

import io.pult.api.config.TextFile;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;

/**
 * The lines of a pipe or file, each as soon as it is there, in the encodings of {@link TextFile}.
 */
final class ScriptInput {
  /** Room for the largest array of reals. */
  static final int MAX_LINE = 2 << 20;

  private final BufferedReader reader;
  private final boolean wide;
  private final StringBuilder line = new StringBuilder();

  ScriptInput(InputStream in) throws IOException {
    BufferedInputStream bytes = new BufferedInputStream(in);
    bytes.mark(1);
    wide = bytes.read() >= 0xFE;
    bytes.reset();
    // Latin-1 keeps the bytes as they are, so that each line can be decoded once it is whole.
    reader =
        new BufferedReader(
            new InputStreamReader(
                bytes, wide ? StandardCharsets.UTF_16 : StandardCharsets.ISO_8859_1));
  }

  /** Reads the next line; false at the end of the input. CRLF gives an extra, empty one. */
  boolean advance() throws IOException {
    line.setLength(0);
    for (int c = reader.read(); c >= 0; c = reader.read()) {
      if (c == '\n' || c == '\r') {
        return true;
      } else if (line.length() <= MAX_LINE) {
        line.append((char) c);
      }
    }
    return !line.isEmpty();
  }

  String line() {
    if (line.length() > MAX_LINE) {
      throw new UsageException("a line may have " + MAX_LINE + " characters at most");
    }
    return wide
        ? line.toString()
        : TextFile.decode("standard input", line.toString().getBytes(StandardCharsets.ISO_8859_1));
  }
}
