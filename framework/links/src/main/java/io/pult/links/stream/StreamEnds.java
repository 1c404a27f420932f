package io.pult.links.stream;

import io.pult.api.link.LinkContext;
import java.util.Optional;

/** A link's stream, not yet open, and on a {@code sim:} link the line to connect hardware to. */
public record StreamEnds(ByteStream stream, Optional<SimulatedLine> line) {
  /** Makes them for any of the three kinds of URL. Such a link can be scripted and replayed. */
  public static StreamEnds of(LinkContext context, LineSettings defaults) {
    StreamEnds ends = bare(context, defaults);
    return new StreamEnds(new TracedStream(ends.stream(), context.tracer()), ends.line());
  }

  private static StreamEnds bare(LinkContext context, LineSettings defaults) {
    Optional<ByteStream> standIn = context.standIn(ByteStream.class);
    if (standIn.isPresent()) {
      return new StreamEnds(standIn.get(), Optional.empty());
    } else if (!context.spec().isSimulated()) {
      return new StreamEnds(Streams.create(context, defaults), Optional.empty());
    }
    SimulatedLine line =
        new SimulatedLine(context.clock(), defaults.overriddenBy(context.spec().options()));
    return new StreamEnds(line.stream(context), Optional.of(line));
  }
}
