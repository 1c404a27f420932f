package io.pult.bench.internal;

import io.pult.api.config.DeviceSpec;
import io.pult.api.link.LinkContext;
import io.pult.api.link.LinkDriver;
import java.util.concurrent.locks.LockSupport;

/** The benchmark's hardware: an output register and an interrupt line, which take no time. */
public final class Card implements LinkDriver<Card> {
  static final String LINE = "edge";
  private static final long INTERRUPT_PAUSE_NANOS = 100_000;

  private final LinkContext context;
  volatile double output;

  /** When the latest interrupt was raised. On Linux all processes share this clock. */
  volatile long raisedNanos;

  /**
   * Lets the next interrupt wait until this one is served, so that none is merged and lost to the
   * figures.
   */
  volatile boolean raised;

  Card(LinkContext context) {
    this.context = context;
  }

  /**
   * Raises interrupts for a time from a thread of its own, as a driver's reader does; the last has
   * the time 0.
   */
  void interrupt(String device, int millis) {
    long end = System.nanoTime() + millis * 1_000_000L;
    Worker.daemon(
        () -> {
          do {
            raise(device, false);
          } while (System.nanoTime() - end < 0);
          raise(device, true);
        });
  }

  private void raise(String device, boolean last) {
    do {
      LockSupport.parkNanos(INTERRUPT_PAUSE_NANOS);
    } while (raised);
    raised = true;
    raisedNanos = last ? 0 : System.nanoTime();
    context.interrupt(device, LINE);
  }

  @Override
  public Card attach(DeviceSpec device) {
    return this;
  }

  @Override
  public void open() {}

  @Override
  public void close() {}
}
