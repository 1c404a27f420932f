package io.pult.runtime;

import io.pult.api.Clock;
import io.pult.api.timing.TimingEvent;
import io.pult.api.timing.TimingSource;

/**
 * The software pulse centre. Every event is timed from the start, so the supercycle does not drift.
 */
final class PulseCentre implements TimingSource {
  /** GSI's number for a software pulse centre. */
  static final int NUMBER = 7;

  private final TimingConfig config;
  private volatile boolean stopped;

  PulseCentre(TimingConfig config) {
    this.config = config;
  }

  @Override
  public int pulseCentre() {
    return NUMBER;
  }

  @Override
  public void start(Clock clock, Timer timer, Listener listener) {
    new Player(clock, timer, listener).plan();
  }

  @Override
  public void stop() {
    stopped = true;
  }

  private final class Player {
    private final Clock clock;
    private final Timer timer;
    private final Listener listener;
    private final long origin;
    private long pulse;
    private int index;
    private long pulseMicros;

    Player(Clock clock, Timer timer, Listener listener) {
      this.clock = clock;
      this.timer = timer;
      this.listener = listener;
      // One pulse's time for the devices to start.
      this.origin = clock.nanos() + config.pulse().toNanos();
    }

    void plan() {
      if (!stopped) {
        timer.at(due(), this::play);
      }
    }

    private long pulseStart() {
      return origin + pulse * config.pulse().toNanos();
    }

    private long due() {
      return pulseStart() + config.events().get(index).offset().toNanos();
    }

    private void play() {
      if (index == 0) {
        pulseMicros = clock.wallMicros() - (clock.nanos() - pulseStart()) / 1000;
      }
      int vacc = config.supercycle().get((int) (pulse % config.supercycle().size()));
      listener.event(
          new TimingEvent(
              TimingEvent.word(config.events().get(index).code(), vacc),
              pulse + 1,
              pulseMicros,
              due()));
      index = (index + 1) % config.events().size();
      pulse += index == 0 ? 1 : 0;
      plan();
    }
  }
}
