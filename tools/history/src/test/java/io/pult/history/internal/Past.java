package io.pult.history.internal;

import io.pult.api.Clock;
import io.pult.api.DataInfo;
import io.pult.api.DataType;
import io.pult.api.Names;
import io.pult.api.PropertyClass;
import io.pult.api.PropertyInfo;
import io.pult.api.Quality;
import io.pult.api.Reading;
import io.pult.api.Restore;
import io.pult.api.Selector;
import io.pult.api.Trigger;
import io.pult.api.Update;
import io.pult.api.Value;
import io.pult.api.history.HistoryEntry;
import io.pult.api.history.HistoryEntry.Gap;
import io.pult.api.history.HistoryEntry.Sample;
import io.pult.api.history.HistoryPage;
import io.pult.api.history.HistoryQuery;
import io.pult.api.history.Series;
import io.pult.proto.internal.Topics;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Makes and reads the archive of one series. Times are seconds after {@link #ZERO}. */
final class Past {
  static final long ZERO = 1_767_225_600_000_000L;
  static final PropertyInfo FORM =
      new PropertyInfo(
          "LEVEL",
          PropertyClass.R,
          false,
          List.of(),
          DataInfo.of(DataType.INTEGER32, false, 1, 1),
          false,
          Restore.NEVER,
          "");
  static final Series LEVEL = new Series("TANK", "LEVEL", Selector.NONE);
  static final Retention ALL = new Retention(Duration.ofDays(10_000), Long.MAX_VALUE);

  private Past() {}

  static long at(long second) {
    return ZERO + second * 1_000_000;
  }

  static Clock clock(long second) {
    return new Clock() {
      @Override
      public long nanos() {
        return 0;
      }

      @Override
      public long wallMicros() {
        return at(second);
      }

      @Override
      public void sleepUntil(long nanos) {}
    };
  }

  static Spool spool(long capacity) {
    return new Spool("hall", List.of(new Choice(LEVEL, FORM, Trigger.ON_CHANGE)), capacity);
  }

  /** Offers the value that equals its second. */
  static void offer(Spool spool, long second, long missed) {
    spool.offer(
        0,
        new Update(
            new Reading(Value.of(second), Quality.GOOD, at(second), Selector.NO_VACC, 0, 0),
            missed,
            ""),
        at(second));
    spool.collected(at(second));
  }

  /** The chunks of a run that has these values, one each. */
  static List<Topics.Chunk> chunks(Spool spool, long... seconds) {
    List<Topics.Chunk> chunks = new ArrayList<>();
    for (long second : seconds) {
      offer(spool, second, 0);
      chunks.addAll(take(spool));
    }
    return chunks;
  }

  static List<Topics.Chunk> take(Spool spool) {
    List<Topics.Chunk> chunks = spool.take();
    spool.written();
    return chunks;
  }

  static void store(Path folder, List<Topics.Chunk> chunks) throws IOException {
    try (ArchiveFile file = new ArchiveFile(Files.createDirectories(folder), ALL, clock(0))) {
      file.write(chunks);
    }
  }

  static List<String> read(Path folder, long since, long now) throws IOException {
    return read(
        folder, new HistoryQuery(at(since), Long.MAX_VALUE, HistoryQuery.MAX_LIMIT, false), now);
  }

  /** All pages, as "value" or "reason from..until count". */
  static List<String> read(Path folder, HistoryQuery first, long now) throws IOException {
    List<String> lines = new ArrayList<>();
    for (Optional<HistoryQuery> next = Optional.of(first); next.isPresent(); ) {
      HistoryPage page = ArchiveFolders.of(List.of(folder), clock(now)).read(LEVEL, next.get());
      page.entries().forEach(entry -> lines.add(text(entry)));
      next = page.next();
    }
    return lines;
  }

  private static String text(HistoryEntry entry) {
    if (entry instanceof Gap gap) {
      return Names.of(gap.reason())
          + " "
          + second(gap.timeMicros())
          + ".."
          + (gap.untilMicros().isPresent() ? second(gap.untilMicros().getAsLong()) : "")
          + (gap.count() > 0 ? " " + gap.count() : "");
    }
    return ((Sample) entry).reading().value().toString();
  }

  private static String second(long micros) {
    return Long.toString(Math.floorDiv(micros - ZERO, 1_000_000));
  }
}
