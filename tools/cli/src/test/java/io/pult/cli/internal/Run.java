package io.pult.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.InputStream;
import java.io.StringWriter;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** One pult command in this process, on a thread of its own. */
final class Run {
  final StringWriter out = new StringWriter();
  final StringWriter err = new StringWriter();
  final CliSession session;
  private final CompletableFuture<Integer> status = new CompletableFuture<>();

  Run(InputStream in, Map<String, String> environment, String... args) {
    session = new CliSession(in, out, err, environment);
    new Thread(
            () -> {
              int result;
              try (session) {
                result = Dispatcher.run(session, List.of(args));
              }
              status.complete(result);
            })
        .start();
  }

  static Run of(String... args) {
    return new Run(InputStream.nullInputStream(), Map.of(), args);
  }

  static void until(java.util.concurrent.Callable<Boolean> condition) {
    await().pollInterval(Duration.ofMillis(5)).atMost(Duration.ofSeconds(60)).until(condition);
  }

  int status() {
    return status.join();
  }

  /** Standard output, once the command has ended. */
  List<String> lines() {
    status.join();
    return out.toString().lines().toList();
  }

  String errors() {
    status.join();
    return err.toString();
  }

  Run awaitOutput(String text) {
    until(() -> out.toString().contains(text) || status.isDone());
    assertThat(out.toString()).as(err.toString()).contains(text);
    return this;
  }

  /** Ctrl-C, once the command is waiting. */
  Run interrupt() {
    until(() -> status.isDone() || session.interrupt());
    return this;
  }
}
