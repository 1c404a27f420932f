package io.pult.cli.internal;

import io.pult.api.Clock;
import io.pult.api.Numbers;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jline.utils.Signals;

/** Turns SIGTERM, SIGINT and SIGHUP into a request to stop, and holds the process to a deadline. */
final class StopSignals implements AutoCloseable {
  /** Above what the servers, the links and the settings allow themselves together. */
  private static final Duration DEADLINE = Duration.ofSeconds(15);

  private static final Duration TIME_TO_SAY_SO = Duration.ofMillis(500);

  private final CompletableFuture<Boolean> received = new CompletableFuture<>();
  private final Map<String, Object> previous = new HashMap<>();
  private final Thread stopper = Thread.currentThread();

  /** The calling thread is the one that will do the stopping. */
  StopSignals() {
    for (String signal : List.of("INT", "TERM", "HUP")) {
      previous.put(signal, Signals.register(signal, this::signalled));
    }
  }

  CompletableFuture<?> received() {
    return received;
  }

  @Override
  public void close() {
    previous.forEach(Signals::unregister);
  }

  /** The deadline outlasts {@link #close}, since a plug-in's shutdown hook may hang too. */
  private void signalled() {
    if (received.complete(true)) {
      after(
          DEADLINE,
          () -> {
            // Standard error may be the very thing that is stuck.
            after(TIME_TO_SAY_SO, () -> Runtime.getRuntime().halt(Dispatcher.FAILED));
            System.err.println(
                "pult: not stopped after "
                    + Numbers.format(DEADLINE)
                    + ", so ending by force; it was waiting in "
                    + Stream.of(stopper.getStackTrace()).limit(12).toList());
          });
    }
  }

  private static void after(Duration delay, Runnable action) {
    Thread thread =
        new Thread(
            () -> {
              Clock.SYSTEM.sleepUntil(Clock.SYSTEM.nanos() + delay.toNanos());
              action.run();
            },
            "pult-stop-deadline");
    thread.setDaemon(true);
    thread.start();
  }
}
