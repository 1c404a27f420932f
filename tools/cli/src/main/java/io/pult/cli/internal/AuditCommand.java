package io.pult.cli.internal;

import io.pult.api.ErrorCode;
import io.pult.api.Names;
import io.pult.api.Numbers;
import io.pult.api.internal.Glob;
import io.pult.runtime.internal.audit.AuditReader;
import io.pult.runtime.internal.audit.AuditRecord;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Show who wrote, called or was refused, oldest first.",
      "Names ignore case, and may hold * and ?."
    })
final class AuditCommand extends Subcommand {
  private static final int MAX_LAST = 10_000;

  @Parameters(index = "0", arity = "0..1", paramLabel = "DEVICE", description = "Only this device.")
  String device = "*";

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "PROPERTY",
      description = "Only this property.")
  String property = "*";

  @Option(names = "--state", paramLabel = "DIR", description = "The controller's state folder.")
  @Nullable Path state;

  @Option(names = "--user", paramLabel = "NAME", description = "Only this user.")
  String user = "*";

  @Option(names = "--client", paramLabel = "NAME", description = "Only clients of this name.")
  String client = "*";

  @Option(
      names = "--outcome",
      paramLabel = "WORD",
      description = "ok, superseded, an error such as DENIED, or failed for all errors.")
  @Nullable String outcome;

  @Option(
      names = "--since",
      paramLabel = "TIME",
      description = "An age such as 10min, 2h or 3d, or a time such as 2026-01-31T14:00 in UTC.")
  @Nullable String since;

  @Option(names = "--until", paramLabel = "TIME", description = "As --since.")
  @Nullable String until;

  @Option(names = "--last", paramLabel = "N", description = "Only the newest N, up to 10000.")
  @Nullable Integer last;

  @Option(names = "--json", description = "Print one line of JSON for each entry.")
  boolean json;

  @Override
  void run(CliSession session) throws IOException {
    Predicate<AuditRecord> wanted = filter();
    int kept = last == null ? 0 : Arguments.within("--last", last, 1, MAX_LAST);
    Deque<String> newest = new ArrayDeque<>();
    try (AuditReader log =
        new AuditReader(
            state != null ? state : StateFolders.only(session),
            problem -> session.note("pult: " + problem))) {
      for (AuditRecord entry = log.next(); entry != null; entry = log.next()) {
        if (wanted.test(entry)) {
          newest.add(json ? entry.json() : text(entry));
          if (newest.size() > kept) {
            String oldest = newest.remove();
            if (kept == 0 && !session.print(List.of(oldest))) {
              return;
            }
          }
        }
      }
    }
    session.print(List.copyOf(newest));
  }

  /** A gap passes every filter but the time, since what is missing might have. */
  private Predicate<AuditRecord> filter() {
    Instant from = since == null ? Instant.MIN : time("--since", since);
    Instant to = until == null ? Instant.MAX : time("--until", until);
    Predicate<String> outcomes = outcomes();
    return entry ->
        !entry.time().isBefore(from)
            && entry.time().isBefore(to)
            && (entry.get("action").equals(AuditRecord.GAP)
                || (Glob.matches(device, entry.get("device"))
                    && Glob.matches(property, entry.get("property"))
                    && Glob.matches(user, entry.get("user"))
                    && Glob.matches(client, entry.get("client"))
                    && outcomes.test(entry.get("outcome"))));
  }

  private Predicate<String> outcomes() {
    List<String> good = List.of("ok", "superseded");
    List<String> all =
        Stream.concat(good.stream(), Stream.of(ErrorCode.values()).map(ErrorCode::name)).toList();
    if (outcome == null) {
      return word -> true;
    } else if (outcome.equalsIgnoreCase("failed")) {
      return word -> !good.contains(word);
    } else if (Names.indexOf(all, outcome) < 0) {
      throw new UsageException(
          "--outcome must be failed or one of "
              + String.join(", ", all)
              + ", not "
              + Names.quote(outcome));
    }
    return all.get(Names.indexOf(all, outcome))::equals;
  }

  private static Instant time(String option, String text) {
    Optional<Duration> age = Numbers.parseDuration(text);
    if (age.isPresent()) {
      return Instant.now().minus(age.get());
    }
    String iso = Names.upper(text.strip()).replace(' ', 'T');
    try {
      if (!iso.contains("T")) {
        return LocalDate.parse(iso).atStartOfDay().toInstant(ZoneOffset.UTC);
      }
      return iso.matches(".*T.*[Z+-].*")
          ? OffsetDateTime.parse(iso).toInstant()
          : LocalDateTime.parse(iso).toInstant(ZoneOffset.UTC);
    } catch (DateTimeParseException e) {
      throw new UsageException(
          option
              + " must be an age such as 10min, 2h or 3d, or a time such as 2026-01-31T14:00, not "
              + Names.quote(text));
    }
  }

  /** What a client chose stands in quotes, so that it cannot pass for another part of the line. */
  private static String text(AuditRecord entry) {
    if (entry.get("action").equals(AuditRecord.GAP)) {
      return entry.get("time") + "  GAP: " + entry.get("message");
    }
    String old = value(entry, "old");
    return join(
        "  ",
        entry.get("time"),
        join(
            " ",
            entry.get("user").isEmpty() ? "-" : entry.get("user"),
            "(" + join(", ", name(entry.get("client")), entry.get("peer")) + ")"),
        join(
            " ",
            entry.get("action"),
            name(entry.get("device")),
            name(entry.get("property")),
            entry.get("params"),
            entry.get("vacc").isEmpty() ? "" : "vacc " + entry.get("vacc")),
        join(" -> ", old, value(entry, "new")),
        join(": ", entry.get("outcome"), entry.get("message")));
  }

  private static String value(AuditRecord entry, String key) {
    return entry.get(key)
        + (entry.get(key + "Count").isEmpty() ? "" : " (of " + entry.get(key + "Count") + ")");
  }

  private static String name(String text) {
    return text.matches("[\\w.@-]*")
        ? text
        : '"' + text.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
  }

  private static String join(String separator, String... parts) {
    return Stream.of(parts).filter(part -> !part.isEmpty()).collect(Collectors.joining(separator));
  }
}
