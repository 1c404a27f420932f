package io.pult.cli.internal;

import io.pult.api.TraceEntry;
import io.pult.api.TraceEntry.Kind;
import io.pult.client.PultClient;
import io.pult.client.Subscription;
import io.pult.json.internal.JsonObject;
import io.pult.runtime.TraceFile;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Show a link's traffic as it happens, and save it for a replay.")
final class TraceCommand extends ClientCommand {
  private static final Set<Kind> FOR_REPLAY = Set.of(Kind.STATE, Kind.RAW, Kind.DRIVER);

  @Parameters(paramLabel = "LINK", description = "A link's name, as 'status' shows it.")
  String link = "";

  @Option(
      names = "--save",
      paramLabel = "FILE",
      description = "Write the whole trace to a new file too.")
  @Nullable Path save;

  @Option(names = "--for", paramLabel = "TIME", description = "End after this time, such as 10s.")
  @Nullable Duration time;

  @Option(names = "--count", paramLabel = "N", description = "End after this many lines.")
  @Nullable Integer count;

  @Option(names = "--all", description = "Also show what only a replay needs.")
  boolean all;

  @Option(
      names = "--quiet",
      description = "Show nothing, so that a slow terminal cannot cost the file any entries.")
  boolean quiet;

  private final DateTimeFormatter clock =
      DateTimeFormatter.ofPattern("HH:mm:ss.SSSSSS", Locale.ROOT).withZone(ZoneId.systemDefault());
  private final CompletableFuture<Optional<IOException>> ended = new CompletableFuture<>();
  private final CompletableFuture<Optional<TraceFile>> output = new CompletableFuture<>();
  private long shown;
  private long saved;
  private long gaps;
  private boolean hasState;

  @Override
  void checkUsage(CliSession session) {
    if (count != null && count < 1) {
      throw new UsageException("--count must be 1 or more, not " + count);
    } else if (quiet && save == null) {
      throw new UsageException("--quiet needs --save");
    }
  }

  /** The file is made only once the controller has agreed, so a wrong name leaves none behind. */
  @Override
  void run(CliSession session, PultClient client) throws IOException {
    Subscription trace = client.trace(link, entry -> take(session, entry));
    try (TraceFile file = save == null ? null : TraceFile.create(save);
        StopSignals signals = session.inShell() ? null : new StopSignals()) {
      output.complete(Optional.ofNullable(file));
      if (time != null) {
        var unused =
            ended.completeOnTimeout(Optional.empty(), time.toNanos(), TimeUnit.NANOSECONDS);
      }
      session.await(signals == null ? ended : CompletableFuture.anyOf(ended, signals.received()));
      finish(session);
    } finally {
      ended.complete(Optional.empty());
      output.complete(Optional.empty());
      trace.close();
    }
    Optional<IOException> failure = ended.join();
    if (failure.isPresent()) {
      throw failure.get();
    }
  }

  private void take(CliSession session, TraceEntry entry) {
    Optional<TraceFile> file = output.join();
    boolean visible = all || !FOR_REPLAY.contains(entry.kind());
    if (!ended.isDone() && keep(file, entry) && visible) {
      boolean read = quiet || session.print(List.of(session.json() ? json(entry) : text(entry)));
      if (!read || (count != null && ++shown == count)) {
        ended.complete(Optional.empty());
      }
    }
  }

  private synchronized boolean keep(Optional<TraceFile> file, TraceEntry entry) {
    boolean state = entry.kind() == Kind.STATE && entry.data().startsWith("state=link");
    gaps += entry.data().startsWith("lost=") || (state && hasState) ? 1 : 0;
    hasState |= state;
    try {
      if (file.isPresent() && !ended.isDone()) {
        file.get().write(entry);
        file.get().flush();
        saved++;
      }
      return true;
    } catch (IOException e) {
      ended.complete(Optional.of(e));
      return false;
    }
  }

  private synchronized void finish(CliSession session) {
    ended.complete(Optional.empty());
    if (save != null) {
      session.note(
          saved
              + " entries are saved in "
              + save
              + (gaps == 0
                  ? ""
                  : "; some were lost on the way, so it replays only up to the first gap"));
    }
  }

  private String text(TraceEntry entry) {
    boolean plain = !all && (entry.kind() == Kind.EQM || entry.kind() == Kind.NOTE);
    String facts =
        entry.data().contains("by=request")
            ? entry.data().replaceAll("^by=\\S+ at=\\d+ | deadline=\\d+$", "")
            : "";
    return clock.format(Instant.EPOCH.plus(entry.timeMicros(), ChronoUnit.MICROS))
        + " "
        + TraceFile.format(plain ? new TraceEntry(0, entry.kind(), facts, entry.text()) : entry);
  }

  private static String json(TraceEntry entry) {
    return new JsonObject()
        .put("time", JsonObject.time(entry.timeMicros()))
        .put("kind", entry.kind())
        .put("data", entry.data())
        .put("text", entry.text())
        .toString();
  }
}
