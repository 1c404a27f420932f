package io.pult.runtime.config;

import io.pult.api.Numbers;
import io.pult.api.config.Option;
import io.pult.api.config.Options;
import io.pult.api.config.YamlNode;
import io.pult.runtime.Limits;
import java.time.Duration;
import java.util.List;

/** Reads the section limits. */
final class LimitsReader {
  static final String KEY = "limits";

  private static final int MILLION = 1_000_000;
  private static final Limits.Totals USUAL = Limits.Totals.DEFAULT;

  private static final Option<Integer> CONNECTIONS =
      Option.integer("connections", 1, 60_000).orElse(USUAL.connections());
  private static final Option<Integer> PER_HOST =
      Option.integer("connections-per-host", 1, 60_000).orElse(USUAL.connectionsPerHost());
  private static final Option<Duration> HANDSHAKE =
      Option.duration("handshake", Duration.ofMillis(100), Duration.ofMinutes(5))
          .orElse(USUAL.handshake());
  private static final Option<Integer> IN_FLIGHT =
      Option.integer("in-flight", 1, MILLION).orElse(Limits.DEFAULT.inFlight());
  private static final Option<Integer> LINK_QUEUE =
      Option.integer("link-queue", 2, 2 * MILLION).orElse(Limits.DEFAULT.linkQueue());
  private static final Option<Integer> SUBSCRIPTIONS =
      Option.integer("subscriptions", 1, MILLION).orElse(Limits.DEFAULT.subscriptions());
  private static final Option<Integer> ALL_SUBSCRIPTIONS =
      Option.integer("all-subscriptions", 1, 100 * MILLION).orElse(USUAL.subscriptions());
  private static final Option<Long> MEMORY =
      Option.bytes("memory", 16L << 20, 1L << 40).orElse(USUAL.memoryBytes());

  private LimitsReader() {}

  static Limits read(YamlNode node) {
    Options given =
        node.options(
            List.of(
                CONNECTIONS,
                PER_HOST,
                HANDSHAKE,
                IN_FLIGHT,
                LINK_QUEUE,
                SUBSCRIPTIONS,
                ALL_SUBSCRIPTIONS,
                MEMORY));
    requireBelow(node, given, IN_FLIGHT, LINK_QUEUE);
    requireBelow(node, given, SUBSCRIPTIONS, ALL_SUBSCRIPTIONS);
    return new Limits(
        Limits.DEFAULT.lease(),
        given.get(IN_FLIGHT),
        given.get(SUBSCRIPTIONS),
        given.get(LINK_QUEUE),
        new Limits.Totals(
            given.get(CONNECTIONS),
            given.get(PER_HOST),
            given.get(HANDSHAKE),
            given.get(ALL_SUBSCRIPTIONS),
            given.get(MEMORY)));
  }

  /** Nothing if all are the defaults. */
  static List<String> lines(Limits limits) {
    Limits.Totals totals = limits.totals();
    return limits.equals(Limits.DEFAULT.withLease(limits.lease()))
        ? List.of()
        : List.of(
            KEY + ":",
            line(CONNECTIONS, totals.connections()),
            line(PER_HOST, totals.connectionsPerHost()),
            line(HANDSHAKE, totals.handshake()),
            line(IN_FLIGHT, limits.inFlight()),
            line(LINK_QUEUE, limits.linkQueue()),
            line(SUBSCRIPTIONS, limits.subscriptions()),
            line(ALL_SUBSCRIPTIONS, totals.subscriptions()),
            line(MEMORY, Numbers.formatBytes(totals.memoryBytes())));
  }

  private static String line(Option<?> option, Object value) {
    return "  " + ConfigPrinter.entry(option.key(), value);
  }

  private static void requireBelow(
      YamlNode node, Options given, Option<Integer> one, Option<Integer> all) {
    if (given.get(one) >= given.get(all)) {
      throw node.mistake(
          one.key()
              + " ("
              + given.get(one)
              + ") must be below "
              + all.key()
              + " ("
              + given.get(all)
              + "), or one client could leave nothing to the others");
    }
  }
}
