package io.pult.cli.internal;

import io.pult.api.ErrorCode;
import io.pult.api.Names;
import io.pult.api.PultException;
import io.pult.api.config.ConfigException;
import io.pult.client.NoConnectionException;
import io.pult.json.internal.JsonObject;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Runs one command, and turns its failure into words and an exit status. */
final class Dispatcher {
  static final int DONE = 0;
  static final int FAILED = 1;
  static final int WRONG_USAGE = 2;
  static final int NO_CONNECTION = 3;

  private Dispatcher() {}

  static int run(CliSession session, List<String> args) {
    int end = args.indexOf("--");
    session.begin(args.subList(0, end < 0 ? args.size() : end).contains("--json"));
    try {
      return execute(session, new ArrayList<>(args));
    } catch (IOException | RuntimeException e) {
      return report(
          session,
          e instanceof UncheckedIOException wrapper
              ? Objects.requireNonNull(wrapper.getCause())
              : e);
    }
  }

  /** Tells the user of a failure, and returns its exit status. */
  static int report(CliSession session, Exception failure) {
    String message = String.valueOf(failure.getMessage());
    if (failure instanceof UsageException) {
      session.fail(ErrorCode.BAD_PARAMETER, message, List.of("pult: " + message));
      return WRONG_USAGE;
    } else if (failure instanceof ConfigException) {
      session.fail(ErrorCode.BAD_DATA, message, message.lines().toList());
      return WRONG_USAGE;
    } else if (failure instanceof NoConnectionException lost) {
      session.fail(lost.code(), message, List.of("pult: " + message));
      return NO_CONNECTION;
    } else if (failure instanceof PultException refusal) {
      session.fail(refusal.code(), message, List.of(refusal.code() + ": " + message));
    } else if (failure instanceof IOException) {
      String words = message + reason(failure);
      session.fail(ErrorCode.INTERNAL, words, List.of("pult: " + words));
    } else {
      session.fail(
          ErrorCode.INTERNAL,
          failure.toString(),
          List.of(
              "INTERNAL: "
                  + failure
                  + "; this is a fault in Pult or a plug-in, and PULT_DEBUG=1 shows where"));
    }
    if (session.environment("PULT_DEBUG").isPresent()) {
      session.printTrace(failure);
    }
    return FAILED;
  }

  /** These exceptions have only a path for their message. */
  static String reason(Exception failure) {
    if (failure instanceof NoSuchFileException) {
      return ": there is no such file or folder";
    } else if (failure instanceof AccessDeniedException) {
      return ": this user has no access";
    }
    return failure instanceof FileAlreadyExistsException
        ? ": a file of this name is in the way"
        : "";
  }

  private static int execute(CliSession session, List<String> args) throws IOException {
    if (args.isEmpty()) {
      HelpCommand.overview(false).forEach(session::note);
      return WRONG_USAGE;
    } else if (List.of("--version", "-V", "version").contains(args.get(0))) {
      String version =
          Objects.requireNonNullElse(
              Main.class.getPackage().getImplementationVersion(), "(not packaged)");
      session.show(
          () -> new JsonObject().put("version", version), () -> List.of("pult " + version));
      return DONE;
    } else if (List.of("--help", "-h").contains(args.get(0))) {
      args.set(0, "help");
    }
    Commands.Entry entry = Commands.require(args.remove(commandIndex(args)), session.inShell());
    CommandLine parser = Commands.parser(entry, session.inShell());
    Subcommand command = parser.getCommand();
    try {
      parser.parseArgs(args.toArray(new String[0]));
    } catch (ParameterException e) {
      throw new UsageException(explain(parser, e));
    }
    if (command.help) {
      HelpCommand.show(session, HelpCommand.usage(parser));
      return DONE;
    }
    command.run(session);
    return command.status();
  }

  /** Options may stand before the command, as in an alias for {@code pult --server HOST}. */
  private static int commandIndex(List<String> args) {
    for (int i = 1; args.get(0).startsWith("-") && i < args.size(); i++) {
      String before = args.get(i - 1);
      boolean isValue =
          before.startsWith("--")
              && !before.contains("=")
              && !before.equals("--json")
              && !LoginOptions.FLAGS.contains(before);
      if (!isValue && !args.get(i).startsWith("-")) {
        return i;
      }
    }
    return 0;
  }

  private static String explain(CommandLine parser, ParameterException failure) {
    String problem = String.valueOf(failure.getMessage());
    if (failure instanceof UnmatchedArgumentException unmatched
        && !unmatched.getUnmatched().isEmpty()) {
      String word = unmatched.getUnmatched().get(0);
      String nearest = Names.suggestion(word, parser.getCommandSpec().optionsMap().keySet());
      if (!word.startsWith("-")) {
        problem = Names.quote(word) + " is one word too many";
      } else if (!nearest.isEmpty()) {
        return "there is no option " + Names.quote(word) + nearest;
      } else {
        problem =
            "there is no option "
                + Names.quote(word)
                + " (a value that begins with - goes after --)";
      }
    }
    return problem + "; usage: " + parser.getHelp().synopsis(0).strip().replaceAll("\\s+", " ");
  }
}
