package io.pult.models.railway.internal.driver;

import io.pult.api.model.Device;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * Keeps jobs on the same thing in their order. Without it, a change of direction could overtake a
 * speed that is being repeated, and two turnout coils would draw current at once.
 */
final class Turns {
  private final Map<Object, Deque<Job>> queues = new HashMap<>();

  /** The job, once those that began before it on the same thing have ended. */
  Job on(Object thing, Job job) {
    return Job.later(
        () -> {
          Deque<Job> queue = queues.computeIfAbsent(thing, key -> new ArrayDeque<>());
          queue.add(job);
          return device -> job.equals(queue.peek()) ? step(queue, device) : Job.SOON;
        });
  }

  /** Whether a job on the thing has begun and not ended. */
  boolean isBusy(Object thing) {
    Deque<Job> queue = queues.get(thing);
    return queue != null && !queue.isEmpty();
  }

  /** Steps do not outlive a link failure. */
  void clear() {
    queues.clear();
  }

  private static Optional<Duration> step(Deque<Job> queue, Device<Railway> device)
      throws IOException {
    Optional<Duration> pause = Job.DONE;
    try {
      pause = queue.element().step(device);
      return pause;
    } finally {
      if (pause.isEmpty()) {
        queue.remove();
      }
    }
  }
}
