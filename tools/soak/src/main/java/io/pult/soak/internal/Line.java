package io.pult.soak.internal;

import io.pult.api.config.DeviceSpec;
import io.pult.api.link.LinkDriver;
import java.io.IOException;
import java.util.concurrent.Semaphore;

/** A link without hardware that fails when it is told to. */
public final class Line implements LinkDriver<Line> {
  private final Semaphore aborted = new Semaphore(0);
  private int opensToFail;

  Line() {}

  /** The link fails now, and so do the first tries to reopen it. */
  void drop() throws IOException {
    opensToFail = 3;
    throw new IOException("the soak has cut the line");
  }

  /** Blocks as a read does, until the runtime's watchdog aborts it. */
  void jam() throws IOException {
    aborted.drainPermits();
    aborted.acquireUninterruptibly();
    throw new IOException("the jammed read was aborted");
  }

  /** Blocks for good, deaf to aborts and interrupts. */
  void hang() {
    new Semaphore(0).acquireUninterruptibly();
  }

  @Override
  public Line attach(DeviceSpec device) {
    return this;
  }

  @Override
  public void open() throws IOException {
    if (opensToFail > 0) {
      opensToFail--;
      throw new IOException("the line is still cut");
    }
  }

  @Override
  public void abort() {
    aborted.release();
  }

  @Override
  public void close() {}
}
