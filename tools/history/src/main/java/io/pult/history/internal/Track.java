package io.pult.history.internal;

import io.pult.api.Trigger;
import io.pult.api.Update;
import io.pult.api.Value;
import io.pult.api.history.GapReason;
import io.pult.api.history.HistoryEntry;
import io.pult.api.history.Series;
import io.pult.proto.internal.Descriptions;
import io.pult.proto.internal.Histories;
import io.pult.proto.internal.Topics;
import java.util.ArrayDeque;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * One series in a {@link Spool}: it numbers the entries, and holds those that wait. The spool
 * locks.
 */
final class Track {
  /** An unchanged value is repeated, so that retention never takes the only entry that tells it. */
  static final long REPEAT_MICROS = 3_600_000_000L;

  static final long MARK_MICROS = 10_000_000;
  private static final long FORM_MICROS = 60_000_000;
  private static final int CHUNK_BYTES = 256 * 1024;

  /** The heap that an entry takes beside its data. */
  private static final int ENTRY_BYTES = 256;

  private final Choice choice;
  private final long run;
  private final Queue<HistoryEntry> waiting = new ArrayDeque<>(2);

  /** The newest update, even if it found no room. */
  private @Nullable Update latest;

  private @Nullable GapReason overflow;
  private long overflowMicros;
  private long dropped;
  private long sequence;
  private long startMicros;
  private long lastMicros;
  private long markedMicros;
  private long formMicros;
  private boolean stopSent;

  Track(Choice choice, long run) {
    this.choice = choice;
    this.run = run;
  }

  /** The same series in a new run, which begins with the present value. */
  Track restarted(long newRun) {
    Track next = new Track(choice, newRun);
    next.latest = latest;
    return next;
  }

  static long cost(HistoryEntry entry) {
    return entry instanceof HistoryEntry.Sample sample
        ? cost(sample.reading().value())
        : ENTRY_BYTES;
  }

  static long cost(Value value) {
    return ENTRY_BYTES
        + (value.kind() == Value.Kind.TEXT ? 3L * value.asText().length() : 10L * value.count());
  }

  /**
   * Queues an update, behind the gap that it ends. Returns the bytes that this takes.
   *
   * @param calm a time before which no change was missed
   */
  long add(Update update, long now, long calm) {
    long time = timeOf(update, now);
    long bytes = 0;
    if (overflow != null) {
      bytes = endOverflow(overflow, time, update.missed());
    } else if (update.missed() > 0 && sequence > 0) {
      bytes = gap(missedSince(calm, time), time, GapReason.MISSED, update.missed());
    }
    latest = new Update(update.reading(), 0, update.problem());
    return bytes
        + queue(
            new HistoryEntry.Sample(
                place(time), run, ++sequence, update.reading(), update.problem()));
  }

  void drop(Update update, long now, long calm, GapReason reason) {
    if (overflow == null) {
      long time = timeOf(update, now);
      overflowMicros = update.missed() > 0 && sequence > 0 ? missedSince(calm, time) : time;
    }
    // The sink may tell why it is stuck only after the buffer has filled.
    if (overflow == null || overflow == GapReason.BUFFER_FULL) {
      overflow = reason;
    }
    dropped += 1 + update.missed();
    latest = new Update(update.reading(), 0, update.problem());
  }

  /** Queues the present value again if a gap or a long silence has hidden it. */
  long refresh(long now) {
    return latest != null && (overflow != null || now - lastMicros >= REPEAT_MICROS)
        ? repeat(latest, now)
        : 0;
  }

  /** Ends an open gap, since no value will come to end it. */
  long stop(long now) {
    return overflow == null ? 0 : endOverflow(overflow, now, 0);
  }

  /**
   * The next chunk, if there is anything to tell.
   *
   * @param now the time up to which every update has been offered
   * @param freed told the cost of each entry that leaves
   */
  Optional<Topics.Chunk> take(
      String controller, long now, boolean stopped, java.util.function.LongConsumer freed) {
    boolean markDue = stopped ? !stopSent : overflow == null && now - markedMicros >= MARK_MICROS;
    if (waiting.isEmpty() && (!markDue || sequence == 0)) {
      return Optional.empty();
    }
    Series series = choice.series();
    Topics.Chunk.Builder chunk =
        Topics.Chunk.newBuilder()
            .setVersion(Sink.VERSION)
            .setController(controller)
            .setDevice(series.device())
            .setProperty(series.property())
            .addAllParams(series.selector().params())
            .setRun(run)
            .setStartMicros(startMicros);
    if (choice.form().slave()) {
      chunk.setVacc(series.selector().vacc());
    }
    if (now - formMicros >= FORM_MICROS || formMicros == 0) {
      chunk.setForm(Descriptions.encode(choice.form()));
      formMicros = now;
    }
    for (long bytes = 0; bytes < CHUNK_BYTES && !waiting.isEmpty(); ) {
      HistoryEntry entry = waiting.remove();
      chunk.addEntries(Histories.encode(entry)).setUntilMicros(entry.timeMicros());
      bytes += cost(entry);
      freed.accept(cost(entry));
    }
    if (waiting.isEmpty()) {
      stopSent = stopped;
      chunk
          .setStopped(stopped)
          .setUntilMicros(overflow == null ? Math.max(now, lastMicros) : lastMicros);
    }
    markedMicros = now;
    return Optional.of(chunk.setSequence(sequence - waiting.size()).build());
  }

  private long repeat(Update update, long now) {
    long bytes = overflow == null ? 0 : endOverflow(overflow, now, 0);
    return bytes
        + queue(
            new HistoryEntry.Sample(
                place(now), run, ++sequence, update.reading(), update.problem()));
  }

  /**
   * A reading keeps its old time when only its quality changes, and a setting for as long as it
   * stands.
   */
  private long timeOf(Update update, long now) {
    long own = update.reading().timeMicros();
    boolean isNews =
        choice.trigger() instanceof Trigger.OnChange
            && latest != null
            && sequence > 0
            && own != latest.reading().timeMicros()
            && own > lastMicros
            && own <= now;
    return isNews ? own : now;
  }

  /** Periods may be skipped while the recorder is calm, but changes are missed only in a burst. */
  private long missedSince(long calm, long until) {
    return choice.trigger() instanceof Trigger.OnChange
        ? Math.max(lastMicros, Math.min(calm, until - 1))
        : lastMicros;
  }

  private long endOverflow(GapReason reason, long until, long missed) {
    long bytes = gap(overflowMicros, until, reason, dropped + missed);
    overflow = null;
    dropped = 0;
    return bytes;
  }

  private long gap(long from, long until, GapReason reason, long count) {
    long time = place(from);
    return queue(
        new HistoryEntry.Gap(
            time, run, ++sequence, OptionalLong.of(Math.max(time, until)), reason, count));
  }

  /** Times rise strictly within a run, so that a time names one entry. */
  private long place(long time) {
    lastMicros = Math.max(time, lastMicros + 1);
    if (sequence == 0) {
      startMicros = lastMicros;
    }
    return lastMicros;
  }

  private long queue(HistoryEntry entry) {
    waiting.add(entry);
    return cost(entry);
  }
}
