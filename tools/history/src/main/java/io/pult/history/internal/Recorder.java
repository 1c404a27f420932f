package io.pult.history.internal;

import io.pult.api.Clock;
import io.pult.api.Update;
import io.pult.api.history.Series;
import io.pult.runtime.Controller;
import io.pult.runtime.Session;
import io.pult.runtime.Subscription;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/**
 * Subscribes to the chosen series as any client would, and offers their updates to the spools. An
 * EQM pays for queueing an update and waking this thread, and for nothing more.
 */
public final class Recorder implements AutoCloseable {
  private static final Duration TICK = Duration.ofMillis(500);
  private static final Duration STOP_LIMIT = Duration.ofSeconds(2);

  /** So that one busy series cannot starve the others. */
  private static final int UPDATES_PER_TURN = 1024;

  private record Ready(int index, Subscription subscription) {}

  private final Controller controller;
  private final List<Choice> choices;
  private final List<Feeder> feeders;
  private final Worker worker = new Worker("pult-archive", this::live);

  /** A subscription is in here once at most, since it signals again only after it was emptied. */
  private final Queue<Ready> ready = new ConcurrentLinkedQueue<>();

  private long tickNanos;

  /** When every subscription was last found empty. */
  private long calmMicros;

  Recorder(Controller controller, List<Choice> choices, List<Feeder> feeders) {
    this.controller = controller;
    this.choices = choices;
    this.feeders = feeders;
  }

  /** Returns at once. Each sink, under its name, gets a buffer and a thread of its own. */
  public static Recorder start(
      Controller controller, List<Choice> choices, long bufferBytes, Map<String, Sink> sinks) {
    List<Feeder> feeders = new ArrayList<>();
    sinks.forEach(
        (name, sink) ->
            feeders.add(
                new Feeder(
                    name, new Spool(controller.config().name(), choices, bufferBytes), sink)));
    Recorder recorder = new Recorder(controller, choices, feeders);
    recorder.worker.start();
    return recorder;
  }

  /** Close it before the controller. It waits 2 s at most for each sink. */
  @Override
  public void close() {
    worker.stop(STOP_LIMIT);
    feeders.forEach(feeder -> feeder.stop(STOP_LIMIT));
  }

  void subscribe(Session session) {
    for (int i = 0; i < choices.size(); i++) {
      int index = i;
      Choice choice = choices.get(i);
      Series series = choice.series();
      session.subscribe(
          controller.endpoint(series.device(), series.property()),
          series.selector(),
          choice.trigger(),
          subscription -> {
            ready.add(new Ready(index, subscription));
            worker.wake();
          });
    }
  }

  /** Gives each subscription that is ready one turn. */
  void collect() {
    Clock clock = controller.clock();
    long began = clock.wallMicros();
    boolean emptied = true;
    for (int turns = ready.size(); turns > 0; turns--) {
      emptied &= drain(ready.remove());
    }
    if (emptied) {
      calmMicros = began;
    }
    if (clock.nanos() >= tickNanos) {
      tickNanos = clock.nanos() + TICK.toNanos();
      feeders.forEach(feeder -> feeder.spool().collected(began));
    }
    for (Feeder feeder : feeders) {
      if (feeder.spool().isPressing()) {
        feeder.wake();
      }
    }
  }

  /** Says whether the subscription is empty. */
  private boolean drain(Ready next) {
    for (int i = 0; i < UPDATES_PER_TURN; i++) {
      Update update = next.subscription().poll();
      if (update == null) {
        return true;
      }
      long now = controller.clock().wallMicros();
      for (Feeder feeder : feeders) {
        feeder.spool().offer(next.index(), update, now, calmMicros);
      }
    }
    ready.add(next);
    return false;
  }

  private void live() {
    try (Session session = controller.connect("archive")) {
      subscribe(session);
      collect();
      feeders.forEach(Feeder::start);
      while (!worker.isStopping()) {
        if (ready.isEmpty()) {
          worker.rest(TICK);
        }
        collect();
      }
      collect();
      feeders.forEach(feeder -> feeder.spool().stop(controller.clock().wallMicros()));
    }
  }
}
