package io.pult.cli.internal;

import io.pult.api.config.ConfigException;
import java.io.IOException;
import java.util.List;
import java.util.function.Supplier;
import org.jline.utils.Signals;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(description = "Give the client commands over one connection, so that ownership lasts.")
final class ShellCommand extends Subcommand {
  /** What a shell reports for a process that SIGINT has ended. */
  private static final int INTERRUPTED = 130;

  @Mixin ClientOptions options = new ClientOptions();

  private long reconnects;
  private int firstFailure = Dispatcher.DONE;

  @Override
  void run(CliSession session) throws IOException {
    Controllers controllers = session.controllers(options);
    session.enterShell(options);
    if (session.isInteractive()) {
      new TerminalShell(session, controllers).run(line -> execute(session, controllers, line));
    } else {
      runScript(session, controllers);
    }
    session.watches().running().forEach(Watch::stop);
  }

  /** A script goes on after an error, but whoever ran it learns of the first one. */
  @Override
  int status() {
    return firstFailure;
  }

  private void runScript(CliSession session, Controllers controllers) throws IOException {
    Object before =
        Signals.register(
            "INT",
            () -> {
              if (!session.interrupt()) {
                System.exit(INTERRUPTED);
              }
            });
    try {
      ScriptInput script = new ScriptInput(session.in());
      while (!session.hasLeftShell() && !session.isOutputClosed() && script.advance()) {
        int status = execute(session, controllers, script::line);
        firstFailure = firstFailure == Dispatcher.DONE ? status : firstFailure;
      }
    } finally {
      Signals.unregister("INT", before);
    }
  }

  private int execute(CliSession session, Controllers controllers, Supplier<String> line) {
    List<String> words;
    try {
      words = ShellWords.split(line.get());
    } catch (UsageException | ConfigException e) {
      session.begin(false);
      return Dispatcher.report(session, e);
    }
    if (words.isEmpty()) {
      return Dispatcher.DONE;
    }
    noticeNewConnection(session, controllers);
    return Dispatcher.run(session, words.get(0).equalsIgnoreCase("quit") ? List.of("exit") : words);
  }

  private void noticeNewConnection(CliSession session, Controllers controllers) {
    if (controllers.reconnects() != reconnects) {
      reconnects = controllers.reconnects();
      session.note(
          "pult: the connection was lost and is back; what this shell owned is no longer its own");
    }
  }
}
