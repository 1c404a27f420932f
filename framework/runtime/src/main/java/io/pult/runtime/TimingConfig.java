package io.pult.runtime;

import io.pult.api.Numbers;
import io.pult.api.Selector;
import io.pult.api.timing.TimingEvent;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;

/**
 * What the software pulse centre plays, over and over.
 *
 * @param supercycle the accelerator of each pulse
 * @param pulse the length of one pulse
 * @param events what each pulse holds, in order of time
 * @param lateAfter an EQM that begins later than this after its event counts as late
 */
public record TimingConfig(
    List<Integer> supercycle, Duration pulse, List<Event> events, Duration lateAfter) {
  public static final Duration DEFAULT_LATE_AFTER = Duration.ofMillis(5);

  /** An event's code, and its time from the start of the pulse. */
  public record Event(int code, Duration offset) {}

  public TimingConfig {
    supercycle = List.copyOf(supercycle);
    events = events.stream().sorted(Comparator.comparing(Event::offset)).toList();
    require(
        !supercycle.isEmpty() && supercycle.size() <= 1024, "a supercycle has 1 to 1024 pulses");
    require(
        supercycle.stream().allMatch(vacc -> vacc >= 0 && vacc < Selector.VACCS),
        "a supercycle's accelerators are 0 to 15");
    require(
        pulse.toMillis() >= 1 && pulse.toHours() < 1, "a pulse lasts from 1 ms to under an hour");
    require(!events.isEmpty() && events.size() <= 64, "a pulse has 1 to 64 events");
    for (Event event : events) {
      require(
          event.code() >= 0 && event.code() <= 255,
          "an event's code is 0 to 255, not " + event.code());
      require(
          !event.offset().isNegative() && event.offset().compareTo(pulse) < 0,
          "event "
              + event.code()
              + " at "
              + Numbers.format(event.offset())
              + " is outside the pulse of "
              + Numbers.format(pulse));
    }
  }

  /** A supercycle with the default events. */
  public static TimingConfig of(List<Integer> supercycle, Duration pulse) {
    return new TimingConfig(supercycle, pulse, defaultEvents(pulse), DEFAULT_LATE_AFTER);
  }

  /**
   * Prepare at the start, beam on at 40 %, beam off at 60 %, cycle end at 70 %, commands at 80 %.
   */
  public static List<Event> defaultEvents(Duration pulse) {
    Duration tenth = pulse.dividedBy(10);
    return List.of(
        new Event(TimingEvent.PREPARE, Duration.ZERO),
        new Event(TimingEvent.BEAM_ON, tenth.multipliedBy(4)),
        new Event(TimingEvent.BEAM_OFF, tenth.multipliedBy(6)),
        new Event(TimingEvent.CYCLE_END, tenth.multipliedBy(7)),
        new Event(TimingEvent.COMMAND, tenth.multipliedBy(8)));
  }

  private static void require(boolean condition, String rule) {
    if (!condition) {
      throw new IllegalArgumentException(rule);
    }
  }
}
