package io.pult.cli.internal;

import io.pult.json.internal.JsonObject;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(description = "List the commands, or show how one is used.")
final class HelpCommand extends Subcommand {
  @Parameters(arity = "0..1", paramLabel = "COMMAND", description = "The command to explain.")
  @Nullable String command;

  @Override
  void run(CliSession session) {
    boolean inShell = session.inShell();
    show(
        session,
        command == null
            ? overview(inShell)
            : usage(Commands.parser(Commands.require(command, inShell), inShell)));
  }

  static void show(CliSession session, List<String> lines) {
    session.show(() -> new JsonObject().put("help", String.join("\n", lines)), () -> lines);
  }

  static List<String> usage(CommandLine parser) {
    return parser.getUsageMessage(CommandLine.Help.Ansi.OFF).lines().toList();
  }

  static List<String> overview(boolean inShell) {
    List<String> lines =
        new ArrayList<>(
            List.of(
                inShell
                    ? "Tab completes a name; & after a watch puts it in the background."
                    : "Usage: pult COMMAND [ARGUMENT...]"));
    Columns table = new Columns();
    for (Commands.Entry entry : Commands.available(inShell)) {
      table.add(entry.name(), summary(entry));
    }
    table.appendTo(lines, "Commands");
    lines.add("");
    lines.add(
        inShell
            ? "'help COMMAND' shows a command's arguments."
            : "'pult help COMMAND' shows a command's arguments, and 'pult --version' the version.");
    return lines;
  }

  static String summary(Commands.Entry entry) {
    Command command = entry.type().getAnnotation(Command.class);
    return command == null || command.description().length == 0 ? "" : command.description()[0];
  }
}
