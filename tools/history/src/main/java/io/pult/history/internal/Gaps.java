package io.pult.history.internal;

import io.pult.api.history.GapReason;
import io.pult.api.history.HistoryEntry;
import io.pult.api.history.HistoryEntry.Gap;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * Finds the gaps that nobody could write, from the sequence numbers and the ends of the runs. So a
 * kill, a lost Kafka segment or a folder that was left out cannot pass for a quiet time.
 */
final class Gaps {
  /** Three of the marks that a living recording sends. */
  static final long SILENCE_MICROS = 3 * Track.MARK_MICROS;

  private final Map<Long, Run> runs;
  private final long horizon;
  private final long now;

  Gaps(Map<Long, Run> runs, long horizon, long now) {
    this.runs = runs;
    this.horizon = horizon;
    this.now = now;
  }

  /**
   * The gaps between two neighbours; null stands for the start or the end of all that is stored.
   */
  List<Gap> between(@Nullable HistoryEntry before, @Nullable HistoryEntry after, long since) {
    List<Gap> gaps = new ArrayList<>();
    if (before != null && after != null) {
      if (before.run() == after.run()) {
        missing(gaps, end(before), after.timeMicros(), after.sequence() - before.sequence() - 1);
        return gaps;
      } else if (run(before).until() > after.timeMicros()
          || run(after).start() < before.timeMicros()) {
        return List.of(
            gap(after.timeMicros(), OptionalLong.of(after.timeMicros()), GapReason.OVERLAP, 0));
      }
    }
    OptionalLong next = after == null ? OptionalLong.empty() : OptionalLong.of(run(after).start());
    if (before != null) {
      tail(gaps, before, next);
    } else if (since < next.orElse(Long.MAX_VALUE)) {
      gaps.add(
          gap(
              since,
              next,
              since < horizon || after == null ? GapReason.EXPIRED : GapReason.NOT_RECORDED,
              0));
    }
    if (after != null) {
      missing(gaps, run(after).start(), after.timeMicros(), after.sequence() - 1);
    }
    return gaps;
  }

  private void tail(List<Gap> gaps, HistoryEntry last, OptionalLong next) {
    Run run = run(last);
    missing(gaps, end(last), run.until(), run.sequence() - last.sequence());
    if (run.stopped()) {
      gaps.add(gap(run.until(), next, GapReason.STOPPED, 0));
    } else if (next.isPresent()) {
      gaps.add(gap(run.until(), next, GapReason.DOWN, 0));
    } else if (now - run.until() > SILENCE_MICROS) {
      gaps.add(gap(run.until(), next, GapReason.SILENT, 0));
    }
  }

  private void missing(List<Gap> gaps, long from, long until, long count) {
    if (count > 0) {
      gaps.add(
          gap(
              from,
              OptionalLong.of(until),
              from < horizon ? GapReason.EXPIRED : GapReason.LOST,
              count));
    }
  }

  private Run run(HistoryEntry entry) {
    return Objects.requireNonNull(runs.get(entry.run()));
  }

  private static long end(HistoryEntry entry) {
    return entry instanceof Gap gap
        ? gap.untilMicros().orElse(gap.timeMicros())
        : entry.timeMicros();
  }

  private static Gap gap(long from, OptionalLong until, GapReason reason, long count) {
    return new Gap(from, 0, 0, until, reason, count);
  }
}
