package io.pult.cli.internal;

import io.pult.api.Names;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.UserInterruptException;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;

/** The shell on a terminal: a prompt with editing, history and completion. */
final class TerminalShell {
  private final CliSession session;
  private final Controllers controllers;

  TerminalShell(CliSession session, Controllers controllers) {
    this.session = session;
    this.controllers = controllers;
  }

  void run(Consumer<Supplier<String>> execute) throws IOException {
    try (Terminal terminal = openTerminal()) {
      terminal.handle(
          Terminal.Signal.INT,
          signal -> {
            // The terminal has echoed ^C, and the prompt should not follow it on the same line.
            terminal.writer().println();
            session.interrupt();
          });
      LineReader reader = reader(terminal);
      session.useTerminal(reader::printAbove);
      if (!session.json()) {
        session.note(
            "Tab completes, 'help' lists the commands, Ctrl-C ends a watch, Ctrl-D leaves.");
      }
      while (!session.hasLeftShell()) {
        try {
          reader.readLine(prompt()).lines().forEach(line -> execute.accept(() -> line));
        } catch (UserInterruptException e) {
          // Ctrl-C at the prompt drops the line; it is also what one tries against a flood.
          if (e.getPartialLine().isEmpty() && !session.watches().running().isEmpty()) {
            session.watches().running().forEach(Watch::stop);
            session.note("The watches in the background have ended.");
          }
        } catch (EndOfFileException e) {
          session.leaveShell();
        }
      }
    } finally {
      session.useTerminal(null);
    }
  }

  static Terminal openTerminal() throws IOException {
    // The probe for grapheme clusters waits for an answer that many terminals never give.
    return TerminalBuilder.builder().system(true).dumb(true).graphemeCluster(false).build();
  }

  private LineReader reader(Terminal terminal) {
    LineReaderBuilder builder =
        LineReaderBuilder.builder()
            .terminal(terminal)
            .appName("pult")
            .completer(new ShellCompleter(controllers))
            .option(LineReader.Option.CASE_INSENSITIVE, true)
            .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
            .option(LineReader.Option.INSERT_TAB, false);
    session
        .environment("HOME")
        .map(Path::of)
        .filter(Files::isWritable)
        .ifPresent(
            home -> builder.variable(LineReader.HISTORY_FILE, home.resolve(".pult_history")));
    return builder.build();
  }

  private String prompt() {
    // JLine reads % in a prompt as a directive.
    return Names.printable(controllers.title()).replace("%", "%%") + "> ";
  }
}
