package io.pult.cli.internal;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.LoggingEvent;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Decides which log events are written, and says how many were not. Events are of one kind if they
 * have the same format, and about one subject if their first argument, as a rule a link or a
 * device, is the same too. So a flood hides neither other kinds nor, up to a point, other subjects.
 * For one thread at a time.
 */
final class LogLimiter {
  static final Duration WINDOW = Duration.ofSeconds(10);
  static final int PER_SUBJECT = 10;
  static final int PER_KIND = 200;
  private static final int MAX_KEY_LENGTH = 200;

  private final Map<String, Kind> kinds = new LinkedHashMap<>();
  private final Map<String, Tally> overflows = new LinkedHashMap<>();

  private static final class Tally {
    int written;
    long suppressed;
    @Nullable ILoggingEvent last;

    boolean admit(ILoggingEvent event, int limit) {
      if (written < limit) {
        written++;
        return true;
      }
      suppressed++;
      last = event;
      return false;
    }
  }

  private static final class Kind {
    final Map<String, Tally> subjects = new LinkedHashMap<>();
    final Tally all = new Tally();
  }

  boolean admit(ILoggingEvent event) {
    String source = event.getLevel() + " " + event.getLoggerName();
    String format = source + " " + shortened(event.getMessage());
    // Code that puts its values into the format makes a new kind each time.
    if (!kinds.containsKey(format)
        && !overflows.computeIfAbsent(source, key -> new Tally()).admit(event, PER_KIND)) {
      return false;
    }
    Kind kind = kinds.computeIfAbsent(format, key -> new Kind());
    Object[] arguments = event.getArgumentArray();
    String subject = arguments == null || arguments.length == 0 ? "" : shortened(arguments[0]);
    Tally tally = kind.subjects.get(subject);
    if (tally != null && tally.written == PER_SUBJECT) {
      return tally.admit(event, PER_SUBJECT);
    }
    return kind.all.admit(event, PER_KIND)
        && kind.subjects.computeIfAbsent(subject, key -> new Tally()).admit(event, PER_SUBJECT);
  }

  /** Begins a new window, and returns a line for each flood of the old one. */
  List<ILoggingEvent> endWindow() {
    List<Tally> tallies = new ArrayList<>();
    for (Kind kind : kinds.values()) {
      tallies.addAll(kind.subjects.values());
      tallies.add(kind.all);
    }
    tallies.addAll(overflows.values());
    kinds.clear();
    overflows.clear();
    List<ILoggingEvent> lines = new ArrayList<>();
    for (Tally tally : tallies) {
      ILoggingEvent last = tally.last;
      if (last != null) {
        lines.add(
            line(
                last.getLevel(),
                "suppressed "
                    + tally.suppressed
                    + " similar "
                    + (tally.suppressed == 1 ? "message" : "messages")
                    + "; the last, at "
                    + ValueText.time(1000 * last.getTimeStamp())
                    + ": "
                    + last.getFormattedMessage()));
      }
    }
    return lines;
  }

  static ILoggingEvent line(Level level, String text) {
    LoggingEvent event = new LoggingEvent();
    event.setLevel(level);
    event.setMessage(text);
    event.setTimeStamp(System.currentTimeMillis());
    return event;
  }

  private static String shortened(@Nullable Object part) {
    String text = String.valueOf(part);
    return text.substring(0, Math.min(text.length(), MAX_KEY_LENGTH));
  }
}
