package io.pult.testkit;

import io.pult.api.Clock;
import io.pult.api.Selector;
import io.pult.api.timing.TimingEvent;
import io.pult.api.timing.TimingSource;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A timing source whose events a test raises. */
final class ManualTiming implements TimingSource {
  private static final int SOFTWARE_PULSE_CENTRE = 7;

  private final Clock clock;
  private @Nullable Listener listener;
  private long cycle;
  private long cycleMicros;
  private int vacc = Selector.NO_VACC;

  ManualTiming(Clock clock) {
    this.clock = clock;
  }

  @Override
  public int pulseCentre() {
    return SOFTWARE_PULSE_CENTRE;
  }

  @Override
  public void start(Clock unused, Timer timer, Listener events) {
    listener = events;
  }

  @Override
  public void stop() {
    listener = null;
  }

  void raise(int code, int accelerator) {
    if (code == TimingEvent.PREPARE || accelerator != vacc) {
      cycle++;
      cycleMicros = clock.wallMicros();
      vacc = accelerator;
    }
    listener()
        .event(
            new TimingEvent(
                TimingEvent.word(code, accelerator), cycle, cycleMicros, clock.nanos()));
  }

  Listener listener() {
    return Objects.requireNonNull(
        listener, "this controller has no manual timing: build it with manualTiming()");
  }
}
