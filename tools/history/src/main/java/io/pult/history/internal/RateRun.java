package io.pult.history.internal;

import io.pult.api.Clock;
import io.pult.api.DataInfo;
import io.pult.api.DataType;
import io.pult.api.PropertyClass;
import io.pult.api.PropertyInfo;
import io.pult.api.Quality;
import io.pult.api.Reading;
import io.pult.api.Restore;
import io.pult.api.Selector;
import io.pult.api.Trigger;
import io.pult.api.Update;
import io.pult.api.Value;
import io.pult.api.history.Series;
import io.pult.proto.internal.Topics;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/**
 * Measures how many values a second a sink takes, through the buffer and writer that a controller
 * uses.
 */
public final class RateRun {
  /** The name of every series' property. */
  public static final String PROPERTY = "VALUE";

  private static final PropertyInfo FORM =
      new PropertyInfo(
          PROPERTY,
          PropertyClass.R,
          false,
          List.of(),
          DataInfo.of(DataType.REALD, false, 1, 1),
          false,
          Restore.NEVER,
          "");
  private static final int SERIES_PER_DEVICE = 10;

  /** What a run has written. */
  public record Result(long values, long chunkBytes, long nanos) {}

  private final List<Choice> choices = new ArrayList<>();
  private final int perChunk;

  /**
   * Each series gets {@code perChunk} values between two writes, as one of that many hertz would.
   */
  public RateRun(int series, int perChunk) {
    this.perChunk = perChunk;
    for (int i = 0; i < series; i++) {
      choices.add(
          new Choice(
              new Series(
                  "RATE" + i / SERIES_PER_DEVICE, PROPERTY + i % SERIES_PER_DEVICE, Selector.NONE),
              FORM,
              Trigger.ON_CHANGE));
    }
  }

  /** Writes noise, which compresses worst, as fast as the sink takes it. */
  public Result write(Sink sink, Duration time) throws SinkFailure {
    Spool spool = new Spool("rate", choices, Long.MAX_VALUE);
    Random noise = new Random(1);
    sink.write(List.of());
    long began = System.nanoTime();
    long values = 0;
    long bytes = 0;
    do {
      for (int i = 0; i < perChunk * choices.size(); i++, values++) {
        long now = Clock.SYSTEM.wallMicros();
        Reading reading =
            new Reading(Value.of(noise.nextDouble()), Quality.GOOD, now, Selector.NO_VACC, 0, 0);
        spool.offer(i % choices.size(), new Update(reading, 0, ""), now);
      }
      spool.collected(Clock.SYSTEM.wallMicros());
      for (List<Topics.Chunk> batch = spool.take(); !batch.isEmpty(); batch = spool.take()) {
        sink.write(batch);
        spool.written();
        bytes += batch.stream().mapToLong(Topics.Chunk::getSerializedSize).sum();
      }
    } while (System.nanoTime() - began < time.toNanos());
    return new Result(values, bytes, System.nanoTime() - began);
  }

  /** The entries in a folder's file, counted there. */
  public static long stored(Path folder) throws IOException {
    try (Connection file = Schema.open(folder.resolve(Schema.FILE), "?mode=ro");
        Statement sql = file.createStatement()) {
      return Schema.number(sql, "SELECT count(*) FROM entry");
    } catch (SQLException e) {
      throw new IOException("cannot read the archive in " + folder + ": " + Schema.words(e), e);
    }
  }

  public static long fileBytes(Path folder) throws IOException {
    return Files.size(folder.resolve(Schema.FILE));
  }
}
