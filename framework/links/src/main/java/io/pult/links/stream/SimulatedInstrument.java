package io.pult.links.stream;

import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.function.Function;

/** The simulation of a {@code sim:stream} link, which a model's simulator plugs into. */
public final class SimulatedInstrument {
  private final SimulatedLine line;
  private final String terminator;

  SimulatedInstrument(SimulatedLine line, String terminator) {
    this.line = line;
    this.terminator = terminator;
  }

  /** Answers each line of text that comes. An empty result sends nothing. */
  public void onLine(Function<String, Optional<String>> answer) {
    StringBuilder text = new StringBuilder();
    line.connect(
        value -> {
          if (value == terminator.charAt(terminator.length() - 1)) {
            String request = text.toString();
            text.setLength(0);
            answer
                .apply(request)
                .ifPresent(
                    reply -> line.send((reply + terminator).getBytes(StandardCharsets.ISO_8859_1)));
          } else if (value != '\r' && text.length() < ByteStream.BUFFER_SIZE) {
            text.append((char) value);
          }
        });
  }

  /** The line itself, for bytes, delays and faults. */
  public SimulatedLine line() {
    return line;
  }
}
