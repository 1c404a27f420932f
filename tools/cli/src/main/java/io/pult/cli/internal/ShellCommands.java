package io.pult.cli.internal;

import io.pult.api.ErrorCode;
import io.pult.json.internal.JsonObject;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** The commands that make sense only inside the shell. */
final class ShellCommands {
  private ShellCommands() {}

  @Command(description = "List the watches in the background.")
  static final class ListWatches extends Subcommand {
    @Override
    void run(CliSession session) {
      List<Watch> running = session.watches().running();
      session.show(
          () ->
              new JsonObject()
                  .putEach(
                      "watches",
                      running,
                      watch ->
                          new JsonObject()
                              .put("watch", watch.number())
                              .put("subject", watch.subject())),
          () ->
              running.stream()
                  .map(watch -> "[" + watch.number() + "] " + watch.subject())
                  .toList());
    }
  }

  @Command(description = "End a watch in the background, or all of them.")
  static final class Unwatch extends Subcommand {
    @Parameters(arity = "0..1", paramLabel = "N", description = "The number of the watch.")
    @Nullable Integer number;

    @Override
    void run(CliSession session) {
      session.watches().select(number).forEach(Watch::stop);
      session.done();
    }
  }

  @Command(
      description = "Wait until a watch in the background has reached its --count, or all have.")
  static final class Wait extends Subcommand {
    @Parameters(arity = "0..1", paramLabel = "N", description = "The number of the watch.")
    @Nullable Integer number;

    @Override
    void run(CliSession session) {
      await(
          session,
          CompletableFuture.allOf(
              session.watches().select(number).stream()
                  .map(Watch::ended)
                  .toArray(CompletableFuture<?>[]::new)));
    }
  }

  @Command(description = "Do nothing for a while, and keep what the shell owns.")
  static final class Sleep extends Subcommand {
    @Parameters(paramLabel = "TIME", description = "Such as 200ms or 5s.")
    Duration time = Duration.ZERO;

    @Override
    void run(CliSession session) {
      await(
          session,
          new CompletableFuture<Boolean>()
              .completeOnTimeout(true, time.toNanos(), TimeUnit.NANOSECONDS));
    }
  }

  @Command(description = "Leave the shell, and give up what it owns. Also quit, or Ctrl-D.")
  static final class Exit extends Subcommand {
    @Override
    void run(CliSession session) {
      session.leaveShell();
    }
  }

  private static void await(CliSession session, CompletableFuture<?> end) {
    if (session.await(end)) {
      session.done();
      return;
    }
    // A script's next commands count on the wait, so they must not run early.
    if (!session.onTerminal()) {
      session.leaveShell();
    }
    throw ErrorCode.TIMEOUT.because("the wait was interrupted");
  }
}
