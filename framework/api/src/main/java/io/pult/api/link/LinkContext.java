package io.pult.api.link;

import io.pult.api.Clock;
import io.pult.api.config.LinkSpec;
import java.io.IOException;
import java.util.Optional;

/**
 * What the runtime offers to a link's driver and simulator. Safe for any thread; nothing blocks.
 */
public interface LinkContext {
  LinkSpec spec();

  Clock clock();

  Tracer tracer();

  /**
   * What a test has put in place of the link's lowest transport: a script, or a recorded trace. Ask
   * once, when the driver is made. Outside tests there is none.
   */
  default <T> Optional<T> standIn(Class<T> transport) {
    return Optional.empty();
  }

  /** Queues the EQMs that are connected to an interrupt line, for every device of the link. */
  void interrupt(String line);

  /** Queues one device's EQMs for a line. Interrupts are served in the order in which they came. */
  void interrupt(String device, String line);

  /**
   * Makes work of the driver's own. It runs on the link's thread, and waits while the link is down.
   */
  LinkTask task(String name, Priority priority, LinkTask.Work work);

  /** Makes work of a simulator. It runs on the link's thread, whether the link is up or not. */
  LinkTask simulatorTask(String name, Runnable work);

  /** Whether urgent work is due, so that a series of repeats should give the thread back. */
  boolean urgentWaiting();

  /** Reports a failure that no EQM has met, such as the end of a reader thread's stream. */
  void failed(IOException cause);
}
