package io.pult.models.railway.internal.driver;

import io.pult.api.model.Device;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Work on the link that takes steps. No step holds the thread for more than one answer, so that a
 * stop can go between any two. A job is used once, and fails by throwing a {@link PultException}.
 */
@FunctionalInterface
public interface Job {
  Optional<Duration> DONE = Optional.empty();

  /** The pause of a job that waits for something or is about to repeat. */
  Optional<Duration> SOON = Optional.of(Duration.ofMillis(20));

  Job NOTHING = device -> DONE;

  /** Takes a step; returns the pause before the next one, or {@link #DONE}. */
  Optional<Duration> step(Device<Railway> device) throws IOException;

  /** Runs the job for a request. However it ends, {@code publish} brings the table up to date. */
  default void run(Device<Railway> device, Consumer<Device<Railway>> publish) throws IOException {
    Optional<Duration> pause = DONE;
    try {
      pause = step(device);
    } finally {
      if (pause.isEmpty()) {
        publish.accept(device);
      }
    }
    pause.ifPresent(delay -> device.then(delay, next -> run(next, publish)));
  }

  static Job inOrder(Job... jobs) {
    return inOrder(List.of(jobs));
  }

  static Job inOrder(List<Job> jobs) {
    Deque<Job> left = new ArrayDeque<>(jobs);
    return device -> {
      long yieldAt = device.clock().nanos() + TimeUnit.MILLISECONDS.toNanos(50);
      while (!left.isEmpty()) {
        Optional<Duration> pause =
            device.clock().nanos() < yieldAt
                ? left.element().step(device)
                : Optional.of(Duration.ZERO);
        if (pause.isPresent()) {
          return pause;
        }
        left.remove();
      }
      return DONE;
    };
  }

  /** A job that is chosen when its time comes. */
  static Job later(Supplier<Job> choice) {
    List<Job> chosen = new ArrayList<>(1);
    return device -> {
      if (chosen.isEmpty()) {
        chosen.add(choice.get());
      }
      return chosen.get(0).step(device);
    };
  }

  /** A job that needs no link. */
  static Job of(Consumer<Device<Railway>> action) {
    return device -> {
      action.accept(device);
      return DONE;
    };
  }
}
