package io.pult.cli.internal;

import io.pult.api.Action;
import io.pult.api.DataInfo;
import io.pult.api.Reading;
import io.pult.client.PultClient;
import io.pult.json.internal.ReadingJson;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(description = "Read a property.")
final class GetCommand extends PropertyCommand {
  @Option(
      names = "--csv",
      description = "Print a table for a spreadsheet, one row for each element.")
  boolean csv;

  @Override
  void checkUsage(CliSession session) {
    if (csv && session.json()) {
      throw new UsageException("--csv and --json exclude each other");
    }
  }

  @Override
  void run(CliSession session, PultClient client) {
    Target target = target(session, client, Action.READ);
    Reading reading = target.remote().read();
    DataInfo data = target.form().data();
    if (session.json()) {
      session.print(
          List.of(ReadingJson.reading(target.device(), target.form(), reading).toString()));
    } else {
      session.print(csv ? Csv.table(data, reading) : ValueText.lines(data, reading));
    }
  }
}
