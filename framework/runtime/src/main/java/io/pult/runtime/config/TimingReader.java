package io.pult.runtime.config;

import io.pult.api.Numbers;
import io.pult.api.Selector;
import io.pult.api.config.Mistakes;
import io.pult.api.config.Option;
import io.pult.api.config.Options;
import io.pult.api.config.YamlNode;
import io.pult.runtime.TimingConfig;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Reads the supercycle of the software pulse centre. */
final class TimingReader {
  static final String KEY = "timing";

  private static final Duration LONGEST = Duration.ofMinutes(59);

  static final Option<List<Integer>> SUPERCYCLE =
      Option.integer("supercycle", 0, Selector.VACCS - 1).list();
  static final Option<Duration> PULSE = Option.duration("pulse", Duration.ofMillis(1), LONGEST);
  static final Option<Duration> LATE_AFTER =
      Option.duration("late-after", Duration.ZERO, LONGEST).orElse(TimingConfig.DEFAULT_LATE_AFTER);
  static final Option<Integer> CODE = Option.integer("code", 0, 255);

  private TimingReader() {}

  static TimingConfig read(YamlNode node) {
    Options options = node.options(List.of(SUPERCYCLE, PULSE, LATE_AFTER), "events");
    Duration pulse = options.get(PULSE);
    List<TimingConfig.Event> events =
        node.find("events")
            .map(list -> events(list, pulse))
            .orElseGet(() -> TimingConfig.defaultEvents(pulse));
    return node.check(
        () -> new TimingConfig(options.get(SUPERCYCLE), pulse, events, options.get(LATE_AFTER)));
  }

  private static List<TimingConfig.Event> events(YamlNode list, Duration pulse) {
    Option<Duration> at =
        Option.of(
            "at",
            "a time with its unit, within the pulse of " + Numbers.format(pulse),
            text ->
                (text.equals("0") ? Optional.of(Duration.ZERO) : Numbers.parseDuration(text))
                    .filter(time -> time.compareTo(pulse) < 0));
    Mistakes mistakes = new Mistakes();
    List<TimingConfig.Event> events = new ArrayList<>();
    for (YamlNode item : list.items()) {
      mistakes
          .attempt(() -> item.options(List.of(CODE, at)))
          .ifPresent(event -> events.add(new TimingConfig.Event(event.get(CODE), event.get(at))));
    }
    mistakes.throwIfAny();
    return events;
  }
}
