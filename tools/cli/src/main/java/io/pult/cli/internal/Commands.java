package io.pult.cli.internal;

import io.pult.api.Names;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine;

/** Every command, in the order of the help. A command's class is set up only when it is used. */
final class Commands {
  /** Where a command can be given. */
  enum Place {
    COMMAND_LINE,
    SHELL,
    BOTH
  }

  record Entry(String name, Class<? extends Subcommand> type, Place place) {}

  private static final List<Entry> ALL =
      List.of(
          new Entry("demo", DemoCommand.class, Place.COMMAND_LINE),
          new Entry("serve", ServeCommand.class, Place.COMMAND_LINE),
          new Entry("check", CheckCommand.class, Place.COMMAND_LINE),
          new Entry("list", ListCommand.class, Place.BOTH),
          new Entry("describe", DescribeCommand.class, Place.BOTH),
          new Entry("get", GetCommand.class, Place.BOTH),
          new Entry("set", SetCommand.class, Place.BOTH),
          new Entry("call", CallCommand.class, Place.BOTH),
          new Entry("watch", WatchCommand.class, Place.BOTH),
          new Entry("history", HistoryCommand.class, Place.BOTH),
          new Entry("status", StatusCommand.class, Place.BOTH),
          new Entry("snapshot", SnapshotCommand.class, Place.BOTH),
          new Entry("trace", TraceCommand.class, Place.BOTH),
          new Entry("shell", ShellCommand.class, Place.COMMAND_LINE),
          new Entry("diag", DiagCommand.class, Place.COMMAND_LINE),
          new Entry("top", TopCommand.class, Place.COMMAND_LINE),
          new Entry("gateway", GatewayCommand.class, Place.COMMAND_LINE),
          new Entry("ports", PortsCommand.class, Place.COMMAND_LINE),
          new Entry("sim", SimCommand.class, Place.COMMAND_LINE),
          new Entry("new-model", NewModelCommand.class, Place.COMMAND_LINE),
          new Entry("docs", DocsCommand.class, Place.COMMAND_LINE),
          new Entry("audit", AuditCommand.class, Place.COMMAND_LINE),
          new Entry("token", TokenCommand.class, Place.COMMAND_LINE),
          new Entry("certificate", CertificateCommand.class, Place.COMMAND_LINE),
          new Entry("archive", ArchiveCommand.class, Place.COMMAND_LINE),
          new Entry("archive-rate", ArchiveRateCommand.class, Place.COMMAND_LINE),
          new Entry("withdraw", WithdrawCommand.class, Place.COMMAND_LINE),
          new Entry("watches", ShellCommands.ListWatches.class, Place.SHELL),
          new Entry("unwatch", ShellCommands.Unwatch.class, Place.SHELL),
          new Entry("wait", ShellCommands.Wait.class, Place.SHELL),
          new Entry("sleep", ShellCommands.Sleep.class, Place.SHELL),
          new Entry("help", HelpCommand.class, Place.BOTH),
          new Entry("exit", ShellCommands.Exit.class, Place.SHELL));

  private Commands() {}

  static List<Entry> available(boolean inShell) {
    List<Entry> available = new ArrayList<>();
    for (Entry entry : ALL) {
      if (entry.place() != (inShell ? Place.COMMAND_LINE : Place.SHELL)) {
        available.add(entry);
      }
    }
    return available;
  }

  static Optional<Entry> find(String name, boolean inShell) {
    for (Entry entry : available(inShell)) {
      if (entry.name().equalsIgnoreCase(name)) {
        return Optional.of(entry);
      }
    }
    return Optional.empty();
  }

  static Entry require(String name, boolean inShell) {
    Optional<Entry> entry = find(name, inShell);
    if (entry.isPresent()) {
      return entry.get();
    } else if (find(name, !inShell).isPresent()) {
      throw new UsageException(
          name + (inShell ? " does not work inside the shell" : " works only inside pult shell"));
    }
    String nearest = Names.suggestion(name, available(inShell).stream().map(Entry::name).toList());
    throw new UsageException(
        "there is no command "
            + Names.quote(name)
            + (nearest.isEmpty() ? "; see " + (inShell ? "help" : "pult --help") : nearest));
  }

  /** Makes a new instance of a command, with the parser that fills it. */
  static CommandLine parser(Entry entry, boolean inShell) {
    return new CommandLine(entry.type())
        .setCommandName(inShell ? entry.name() : "pult " + entry.name())
        .setExpandAtFiles(false)
        .setPosixClusteredShortOptionsAllowed(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setSeparator("=")
        .setUsageHelpWidth(100)
        .registerConverter(Duration.class, Arguments::duration)
        .registerConverter(Integer.class, Arguments::integer)
        .registerConverter(int.class, Arguments::integer)
        .registerConverter(Path.class, Arguments::path);
  }
}
