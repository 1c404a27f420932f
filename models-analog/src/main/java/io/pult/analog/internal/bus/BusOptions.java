package io.pult.analog.internal.bus;

import io.pult.api.config.Option;
import io.pult.links.stream.LineSettings;
import java.time.Duration;

/** What the configuration can say about a two-wire bus and its nodes. */
public final class BusOptions {
  /** How the host asks for master requests. */
  public enum Polling {
    /** With g: a node that has a request is master at once. */
    GRANT,
    /** With r to every node, and then m to each that has a request. */
    RELEASE
  }

  public static final LineSettings LINE = LineSettings.of(115_200);

  public static final Option<Polling> POLLING =
      Option.choice("polling", Polling.class)
          .orElse(Polling.GRANT)
          .describe("Whether nodes are polled by g (grant), or by r and then m (release)");

  public static final Option<Duration> POLL_PERIOD =
      Option.duration("poll-period", Duration.ofMillis(1), Duration.ofSeconds(10))
          .orElse(Duration.ofMillis(50))
          .describe("The pause between two rounds of polls");

  public static final Option<Duration> TIMEOUT =
      Option.duration("timeout", Duration.ofMillis(4), Duration.ofSeconds(30))
          .orElse(Duration.ofMillis(100))
          .describe("How long a node may be silent when it is its turn");

  public static final Option<Duration> TENURE =
      Option.duration("tenure", Duration.ofMillis(20), Duration.ofMinutes(1))
          .orElse(Duration.ofMillis(500))
          .describe("How long a node may stay master before it is cut off");

  public static final Option<Integer> BUFFER =
      Option.integer("buffer", 3, Control.MAX_BLOCK)
          .orElse(64)
          .describe("The characters that the node's communication buffer holds");

  private BusOptions() {}
}
