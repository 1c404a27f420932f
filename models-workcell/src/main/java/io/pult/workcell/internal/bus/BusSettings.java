package io.pult.workcell.internal.bus;

import io.pult.api.Numbers;
import io.pult.api.config.Option;
import io.pult.api.config.Options;
import io.pult.links.stream.LineSettings;
import java.time.Duration;
import java.util.List;

/** How the master runs one line. */
public record BusSettings(
    Profile profile,
    LineSettings line,
    Duplex duplex,
    Duration timeout,
    int retries,
    Wiring interrupts,
    Duration interruptPoll,
    int interruptLimit) {
  /** Whether master and stations share one pair of wires. */
  public enum Duplex {
    FULL,
    HALF
  }

  /** How the master learns of requests. */
  public enum Wiring {
    LINES,
    POLLED
  }

  private static final Option<Integer> BAUD =
      Option.integer(LineSettings.BAUD.key(), 1_200, 4_000_000)
          .orElse(19_200)
          .describe("Bits per second");
  private static final Option<Integer> STOP_BITS = LineSettings.STOP_BITS.orElse(1);
  private static final Option<Duplex> DUPLEX =
      Option.choice("duplex", Duplex.class)
          .orElse(Duplex.FULL)
          .describe("At half duplex the master hears its own words and compares them");
  private static final Option<Duration> TIMEOUT =
      Option.duration("timeout", Duration.ofMillis(1), Duration.ofMillis(500))
          .orElse(Duration.ofMillis(25))
          .describe("How long the master waits for a word; no station may wait longer");
  private static final Option<Integer> RETRIES =
      Option.integer("retries", 0, 10)
          .orElse(3)
          .describe("How often a failed transaction is repeated");
  private static final Option<Wiring> INTERRUPTS =
      Option.choice("interrupts", Wiring.class)
          .orElse(Wiring.LINES)
          .describe("lines: groups 0 to 3 are wired to CTS, DSR, DCD and RI; polled: they are not");
  private static final Option<Duration> INTERRUPT_POLL =
      Option.duration("interrupt-poll", Duration.ofMillis(1), Duration.ofSeconds(10))
          .orElse(Duration.ofMillis(20))
          .describe("The pause between two looks at the interrupt lines, or two polls");
  private static final Option<Integer> INTERRUPT_LIMIT =
      Option.integer("interrupt-limit", 2, 10_000)
          .orElse(50)
          .describe("A station is masked after this many requests with its line never at rest");

  public static final List<Option<?>> OPTIONS =
      List.of(
          BAUD, STOP_BITS, DUPLEX, TIMEOUT, RETRIES, INTERRUPTS, INTERRUPT_POLL, INTERRUPT_LIMIT);

  /** A silent station holds up the whole line for this long at most. */
  private static final Duration LONGEST_WAIT = Duration.ofSeconds(1);

  public BusSettings {
    if (timeout.multipliedBy(retries + 1L).compareTo(LONGEST_WAIT) > 0) {
      throw new IllegalArgumentException(
          String.format(
              "a timeout of %s with %d retries lets one silent station hold the line for more than"
                  + " %s; lower one of them",
              Numbers.format(timeout), retries, Numbers.format(LONGEST_WAIT)));
    } else if (timeout.toNanos() < 2 * line.characterNanos()) {
      throw new IllegalArgumentException(
          String.format(
              "a timeout of %s is shorter than two words at %d baud",
              Numbers.format(timeout), line.baud()));
    }
  }

  public static BusSettings of(Profile profile, Options options) {
    return new BusSettings(
        profile,
        new LineSettings(
            options.get(BAUD),
            8,
            LineSettings.Parity.SPACE,
            options.get(STOP_BITS),
            LineSettings.FlowControl.NONE),
        options.get(DUPLEX),
        options.get(TIMEOUT),
        options.get(RETRIES),
        options.get(INTERRUPTS),
        options.get(INTERRUPT_POLL),
        options.get(INTERRUPT_LIMIT));
  }
}
