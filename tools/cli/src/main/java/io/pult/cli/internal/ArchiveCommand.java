package io.pult.cli.internal;

import io.pult.api.Clock;
import io.pult.api.Names;
import io.pult.history.internal.ArchiveFile;
import io.pult.history.internal.Retention;
import io.pult.kafka.internal.Archiver;
import io.pult.kafka.internal.KafkaAddress;
import io.pult.runtime.StateFolder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description =
        "Store the values that controllers publish on Kafka. Several of these share the work.")
final class ArchiveCommand extends Subcommand {
  @Parameters(
      paramLabel = "DIR",
      description = "The archivers' folder, in which each has a subfolder.")
  Path folder = Path.of("");

  @Option(
      names = "--name",
      paramLabel = "NAME",
      description = "This archiver's subfolder. Default: archiver.")
  String name = "archiver";

  @Option(
      names = "--keep",
      paramLabel = "TIME",
      description = "How long values are kept. Default: 30d.")
  String keep = "30d";

  @Option(
      names = "--size",
      paramLabel = "SIZE",
      description = "How much this archiver keeps at most. Default: 10GB.")
  String size = "10GB";

  @Mixin KafkaOptions kafka = new KafkaOptions();

  @Override
  void run(CliSession session) throws IOException {
    if (!name.matches("\\w[\\w.-]{0,63}")) {
      throw new UsageException(
          "--name takes up to 64 letters, digits, _, - and dots, not " + Names.quote(name));
    }
    Retention retention =
        UsageException.check(
            () ->
                new Retention(
                    Retention.AGE.parse(List.of(keep), folder),
                    Retention.SIZE.parse(List.of(size), folder)));
    KafkaAddress address = kafka.address(session);
    try (StopSignals signals = new StopSignals();
        StateFolder held = hold();
        Archiver archiver =
            Archiver.start(address, new ArchiveFile(held.path(), retention, Clock.SYSTEM))) {
      session.print(List.of(name + ": archiving from " + address + " to " + held.path()));
      session.await(CompletableFuture.anyOf(signals.received(), archiver.ended()));
      archiver.check();
    }
    session.note(name + ": stopped");
  }

  private StateFolder hold() throws IOException {
    try {
      return StateFolder.hold(folder.resolve(name));
    } catch (IOException e) {
      throw new IOException(
          e.getMessage()
              + " (each archiver needs a --name of its own, and a folder that it may write)",
          e);
    }
  }
}
