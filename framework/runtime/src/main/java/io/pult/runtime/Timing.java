package io.pult.runtime;

import io.pult.api.Clock;
import io.pult.api.Names;
import io.pult.api.link.Priority;
import io.pult.api.timing.TimingEvent;
import io.pult.api.timing.TimingSource;
import io.pult.runtime.internal.schedule.Loop;
import io.pult.runtime.internal.schedule.Work;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Takes the events of the controller's timing source, if it has one, and hands them to the links.
 */
final class Timing implements TimingSource.Listener {
  private static final Logger LOG = LoggerFactory.getLogger(Timing.class);

  final Loop loop;
  final long lateNanos;
  final AtomicLong events = new AtomicLong();
  private final Clock clock;
  private final @Nullable TimingSource source;
  private final long pulseNanos;
  private volatile List<Link> links = List.of();
  private volatile long cycle;
  private volatile boolean lost;

  Timing(Clock clock, Optional<TimingConfig> config, @Nullable TimingSource other) {
    this.clock = clock;
    this.loop = new Loop("pult-timing", clock);
    this.source = other != null ? other : config.map(PulseCentre::new).orElse(null);
    this.lateNanos =
        config.map(TimingConfig::lateAfter).orElse(TimingConfig.DEFAULT_LATE_AFTER).toNanos();
    this.pulseNanos = config.map(timing -> timing.pulse().toNanos()).orElse(Long.MAX_VALUE);
  }

  boolean isPresent() {
    return source != null;
  }

  /** Whether events come, so that commands can wait for one. */
  boolean isRunning() {
    return source != null && !lost;
  }

  int pulseCentre() {
    return source == null ? PulseCentre.NUMBER : source.pulseCentre();
  }

  /** Whether an event's pulse has ended, so that serving it would disturb another accelerator's. */
  boolean isOver(TimingEvent event) {
    return event.cycle() != cycle || clock.nanos() - event.nanos() >= pulseNanos;
  }

  void start(List<Link> all) {
    links = all;
    if (source != null) {
      source.start(
          clock, (nanos, action) -> loop.submitAt(Work.of(Priority.EVENT, action), nanos), this);
    }
  }

  void stop() {
    if (source != null) {
      source.stop();
    }
    loop.stop();
  }

  @Override
  public void event(TimingEvent event) {
    lost = false;
    cycle = event.cycle();
    events.incrementAndGet();
    links.forEach(link -> link.events.offer(event));
  }

  @Override
  public void lost(String reason) {
    lost = true;
    LOG.warn(
        "timing is lost, and commands run at once until it returns: {}", Names.printable(reason));
    links.forEach(link -> link.events.timingLost());
  }
}
