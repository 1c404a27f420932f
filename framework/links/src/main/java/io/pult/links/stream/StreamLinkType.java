package io.pult.links.stream;

import io.pult.api.config.DeviceSpec;
import io.pult.api.config.LinkSpec;
import io.pult.api.config.Option;
import io.pult.api.link.LinkContext;
import io.pult.api.link.LinkDriver;
import io.pult.api.link.LinkType;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The link of every model that works with an {@link Instrument}. */
public final class StreamLinkType implements LinkType<Instrument> {
  /** What ends a line of text. */
  public enum Terminator {
    LF,
    CR,
    CRLF;

    String text() {
      return switch (this) {
        case LF -> "\n";
        case CR -> "\r";
        case CRLF -> "\r\n";
      };
    }
  }

  public static final Option<Terminator> TERMINATOR =
      Option.choice("terminator", Terminator.class)
          .orElse(Terminator.LF)
          .describe("What ends a line of text, in both directions");
  public static final Option<Duration> TIMEOUT =
      Option.duration("timeout", Duration.ofMillis(1), Duration.ofMinutes(1))
          .orElse(Duration.ofMillis(500))
          .describe("How long an answer may take");

  private static final LineSettings DEFAULTS = LineSettings.of(9600);

  @Override
  public String name() {
    return "stream";
  }

  @Override
  public Class<Instrument> api() {
    return Instrument.class;
  }

  @Override
  public List<Option<?>> options() {
    List<Option<?>> options = new ArrayList<>(DEFAULTS.options());
    options.add(TERMINATOR);
    options.add(TIMEOUT);
    return options;
  }

  @Override
  public void check(LinkSpec link) {
    StreamUrl.parse(link.url(), name());
  }

  @Override
  public LinkDriver<Instrument> create(LinkContext context) {
    StreamEnds ends = StreamEnds.of(context, DEFAULTS);
    String terminator = context.spec().option(TERMINATOR).text();
    return new Driver(
        new Instrument(ends.stream(), context),
        ends.line().map(line -> new SimulatedInstrument(line, terminator)));
  }

  private record Driver(Instrument instrument, Optional<Object> simulation)
      implements LinkDriver<Instrument> {
    @Override
    public Instrument attach(DeviceSpec device) {
      return instrument;
    }

    @Override
    public void open() throws IOException {
      instrument.stream().open();
    }

    @Override
    public void close() {
      instrument.stream().close();
    }

    @Override
    public void abort() {
      instrument.stream().abort();
    }
  }
}
