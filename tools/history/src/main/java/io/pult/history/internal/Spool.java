package io.pult.history.internal;

import io.pult.api.Update;
import io.pult.api.history.GapReason;
import io.pult.proto.internal.Topics;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * The bounded buffer between the recorder and one sink. What finds no room becomes a gap. Safe for
 * any thread, and nothing in it waits.
 */
public final class Spool {
  private static final long BATCH_BYTES = 2_000_000;

  /**
   * A clock that goes back further than this begins a new run; a smaller step only crowds the
   * times.
   */
  private static final long CLOCK_STEP_MICROS = 1_000_000;

  /** The tracks of a run that a step of the clock has ended, and the time at which they ended. */
  private record Ended(Queue<Track> tracks, long micros) {}

  private final String controller;
  private final long capacity;
  private final Track[] tracks;
  private @Nullable Ended ended;
  private GapReason cause = GapReason.BUFFER_FULL;
  private long used;
  private long taken;
  private long collectedMicros;
  private int turn;
  private boolean full;
  private boolean stopped;

  public Spool(String controller, List<Choice> choices, long capacity) {
    this.controller = controller;
    this.capacity = capacity;
    long run = ThreadLocalRandom.current().nextLong();
    tracks = choices.stream().map(choice -> new Track(choice, run)).toArray(Track[]::new);
  }

  /** Takes an update of the series with this index. */
  public void offer(int index, Update update, long now) {
    offer(index, update, now, 0);
  }

  /** The same, from a source that had missed no change before the time {@code calm}. */
  synchronized void offer(int index, Update update, long now, long calm) {
    noticeClock(now);
    // An empty buffer takes a value of any size.
    full |= used > 0 && used + Track.cost(update.reading().value()) > capacity;
    if (full) {
      tracks[index].drop(update, now, calm, cause);
    } else {
      used += tracks[index].add(update, now, calm);
    }
  }

  /** Says that every update up to this time has been offered. */
  public synchronized void collected(long now) {
    noticeClock(now);
    collectedMicros = now;
    for (int i = 0; i < tracks.length && !full && used < capacity; i++) {
      used += tracks[i].refresh(now);
    }
  }

  public synchronized void stop(long now) {
    collected(now);
    stopped = true;
    for (Track track : tracks) {
      used += track.stop(now);
    }
  }

  /** The next chunks. Their room stays taken until {@link #written}. */
  public synchronized List<Topics.Chunk> take() {
    List<Topics.Chunk> chunks = new ArrayList<>();
    while (ended != null && taken < BATCH_BYTES) {
      Optional<Topics.Chunk> chunk =
          ended.tracks().element().take(controller, ended.micros(), true, cost -> taken += cost);
      chunk.ifPresent(chunks::add);
      if (chunk.isEmpty()) {
        ended.tracks().remove();
        ended = ended.tracks().isEmpty() ? null : ended;
      }
    }
    for (int i = 0; i < tracks.length && taken < BATCH_BYTES; i++) {
      tracks[turn]
          .take(controller, collectedMicros, stopped, cost -> taken += cost)
          .ifPresent(chunks::add);
      turn = (turn + 1) % tracks.length;
    }
    return chunks;
  }

  /**
   * Frees the room of what was taken. Says whether so much waits that the writer should not rest.
   */
  public synchronized boolean written() {
    used -= taken;
    taken = 0;
    cause = GapReason.BUFFER_FULL;
    // Only from half empty, or a slow sink would leave a gap between every two values.
    full &= used > capacity / 2;
    return isPressing();
  }

  public synchronized void failed(GapReason reason) {
    cause = reason;
  }

  /** Whether the writer should not wait for its period. */
  public synchronized boolean isPressing() {
    return used >= Math.min(BATCH_BYTES, capacity / 4);
  }

  private void noticeClock(long now) {
    if (now < collectedMicros - CLOCK_STEP_MICROS && ended == null && tracks.length > 0) {
      ended = new Ended(new ArrayDeque<>(Arrays.asList(tracks)), collectedMicros);
      long run = ThreadLocalRandom.current().nextLong();
      for (int i = 0; i < tracks.length; i++) {
        used += tracks[i].stop(collectedMicros);
        tracks[i] = tracks[i].restarted(run);
      }
      collectedMicros = now;
    }
  }
}
