package io.pult.api.link;

import java.io.IOException;

/**
 * Work that runs once each time it is asked for. At most one run is pending. Safe for any thread.
 */
public interface LinkTask {
  /** The work. An {@link IOException} fails the link. */
  @FunctionalInterface
  interface Work {
    void run() throws IOException;
  }

  /** Asks for a run as soon as its priority allows. */
  void trigger();

  /** Asks for a run at a time of the monotonic clock. An earlier pending run stands instead. */
  void triggerAt(long nanos);

  /** Drops the pending run. */
  void cancel();
}
