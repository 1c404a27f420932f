package io.pult.links.stream;

import io.pult.api.link.LinkContext;
import java.util.Optional;

/** A link's stream, not yet open, and on a {@code sim:} link the line to connect hardware to. */
public record StreamEnds(ByteStream stream, Optional<SimulatedLine> line) {
  /** Makes them for any of the three kinds of URL. */
  public static StreamEnds of(LinkContext context, LineSettings defaults) {
    if (!context.spec().isSimulated()) {
      return new StreamEnds(Streams.create(context, defaults), Optional.empty());
    }
    SimulatedLine line =
        new SimulatedLine(context.clock(), defaults.overriddenBy(context.spec().options()));
    return new StreamEnds(line.stream(context), Optional.of(line));
  }
}
