package io.pult.cli.internal;

import io.pult.api.Action;
import io.pult.api.Clock;
import io.pult.api.PropertyInfo;
import io.pult.api.PultException;
import io.pult.api.history.HistoryEntry;
import io.pult.api.history.HistoryPage;
import io.pult.api.history.HistoryQuery;
import io.pult.api.history.Series;
import io.pult.client.PultClient;
import io.pult.client.RemoteProperty;
import io.pult.history.internal.ArchiveFolders;
import io.pult.json.internal.HistoryJson;
import io.pult.json.internal.JsonObject;
import io.pult.json.internal.Spans;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Show a property's archived values, and the gaps between them.")
final class HistoryCommand extends Subcommand {
  /** JSON is one line, which must fit the memory of both ends. */
  private static final int MAX_JSON_ENTRIES = 100_000;

  private interface Pages {
    HistoryPage read(HistoryQuery query) throws IOException;
  }

  @Parameters(index = "0", paramLabel = "DEVICE", description = "A name from 'list', in any case.")
  String device = "";

  @Parameters(index = "1", paramLabel = "PROPERTY", description = "A property that is archived.")
  String property = "";

  @Option(
      names = "--since",
      paramLabel = "TIME",
      description =
          "How long ago, such as 1h (the default), or a date and time, such as 2026-01-31T08:00.")
  String since = "1h";

  @Option(names = "--until", paramLabel = "TIME", description = "As --since. Default: no end.")
  @Nullable String until;

  @Option(names = "--csv", description = "Print a table for a spreadsheet.")
  boolean csv;

  @Option(
      names = {"--archive", "--state"},
      paramLabel = "DIR",
      description =
          "Read a state folder or the archivers' folder, and ask no controller. May be repeated.")
  List<Path> folders = new ArrayList<>();

  @Mixin ClientOptions options = new ClientOptions();

  @Override
  void run(CliSession session) throws IOException {
    if (csv && session.json()) {
      throw new UsageException("--csv and --json exclude each other");
    }
    HistoryQuery query;
    try {
      query = Spans.parse(since, Optional.ofNullable(until), Clock.SYSTEM);
    } catch (PultException e) {
      throw new UsageException(e.getMessage());
    }
    Pages pages = folders.isEmpty() ? fromController(session) : fromFolders(session);
    if (session.json()) {
      printJson(session, pages, query);
      return;
    }
    for (Optional<HistoryQuery> next = Optional.of(query); next.isPresent(); ) {
      HistoryPage page = pages.read(next.get());
      List<String> lines = new ArrayList<>();
      if (!next.get().continued()) {
        lines.add(csv ? HistoryText.CSV_HEADING : HistoryText.HEADING);
      }
      for (HistoryEntry entry : page.entries()) {
        lines.addAll(
            csv
                ? HistoryText.csv(page.property().data(), entry)
                : List.of(HistoryText.line(page.property().data(), entry)));
      }
      next = session.print(lines) ? page.next() : Optional.empty();
    }
  }

  private Pages fromController(CliSession session) {
    PultClient client = session.client(options, Optional.of(device));
    PropertyInfo form = client.describe(device).form(property, Action.READ);
    RemoteProperty remote =
        client.property(device, property).select(options.selector(session, form));
    return UsageException.check(() -> options.timeout().map(remote::timeout).orElse(remote))
        ::history;
  }

  private Pages fromFolders(CliSession session) throws IOException {
    ArchiveFolders archive = ArchiveFolders.of(folders, Clock.SYSTEM);
    PropertyInfo form = archive.form(device, property);
    Series series = Series.of(device, form, options.selector(session, form));
    return query -> archive.read(series, query);
  }

  private static void printJson(CliSession session, Pages pages, HistoryQuery first)
      throws IOException {
    List<JsonObject> entries = new ArrayList<>();
    Optional<HistoryQuery> next = Optional.of(first);
    // A page is bounded in bytes too, so counting pages bounds both.
    for (int count = 0;
        next.isPresent() && count < MAX_JSON_ENTRIES / HistoryQuery.MAX_LIMIT;
        count++) {
      HistoryPage page = pages.read(next.get());
      page.entries().forEach(entry -> entries.add(HistoryJson.entry(page, entry)));
      next = page.next();
    }
    session.print(List.of(HistoryJson.history(entries, next).toString()));
    next.ifPresent(
        rest ->
            session.note(
                "pult: this is not all; go on with --since "
                    + JsonObject.time(rest.sinceMicros())
                    + ", or take --csv, which has no limit"));
  }
}
