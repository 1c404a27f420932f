package io.pult.cli.internal;

import io.pult.api.Clock;
import io.pult.api.ErrorCode;
import io.pult.api.Numbers;
import io.pult.history.internal.ArchiveFile;
import io.pult.history.internal.RateRun;
import io.pult.history.internal.Retention;
import io.pult.history.internal.Sink;
import io.pult.kafka.internal.Archiver;
import io.pult.kafka.internal.KafkaSink;
import io.pult.kafka.internal.TrialTopics;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description =
        "Measure how many values a second the archive takes: in SQLite alone, or through Kafka.")
final class ArchiveRateCommand extends Subcommand {
  private static final Retention ALL = new Retention(Duration.ofDays(1), Long.MAX_VALUE);
  private static final Duration WARM_UP = Duration.ofSeconds(3);
  private static final Duration DRAIN_LIMIT = Duration.ofMinutes(3);

  private record Figures(RateRun.Result written, long nanos, long stored, long fileBytes) {}

  @Parameters(
      paramLabel = "DIR",
      description = "A folder on the disk to measure. What is written there is removed.")
  Path folder = Path.of("");

  @Option(
      names = "--seconds",
      paramLabel = "N",
      description = "How long values are written, 1 to 60. Default: 10.")
  int seconds = 10;

  @Option(names = "--series", paramLabel = "N", description = "Default: 1000.")
  int series = 1000;

  @Option(
      names = "--per-chunk",
      paramLabel = "N",
      description = "Values of a series in each write, as at so many hertz. Default: 10.")
  int perChunk = 10;

  @Mixin KafkaOptions kafka = new KafkaOptions();

  @Override
  void run(CliSession session) throws IOException {
    Duration time = Duration.ofSeconds(Arguments.within("--seconds", seconds, 1, 60));
    RateRun run =
        new RateRun(
            Arguments.within("--series", series, 1, 10_000),
            Arguments.within("--per-chunk", perChunk, 1, 100));
    measure(session, run, time.compareTo(WARM_UP) < 0 ? time : WARM_UP);
    Figures figures = measure(session, run, time);
    long values = figures.written().values();
    if (figures.stored() != values) {
      throw ErrorCode.INTERNAL.because(
          values + " values were written, but the file holds " + figures.stored());
    }
    session.print(
        new Columns()
            .add(
                "path",
                kafka.kafka == null ? "buffer, SQLite" : "buffer, Kafka, one archiver, SQLite")
            .add("series, values a chunk", series + ", " + perChunk)
            .add("values written and found", values)
            .add("values a second, stored", Math.round(values * 1e9 / figures.nanos()))
            .addIfSet(
                "values a second, published",
                kafka.kafka == null
                    ? ""
                    : Long.toString(Math.round(values * 1e9 / figures.written().nanos())))
            .add(
                "bytes a value, in the file",
                String.format(Locale.ROOT, "%.1f", (double) figures.fileBytes() / values))
            .add(
                "bytes a value, as protobuf",
                String.format(
                    Locale.ROOT, "%.1f", (double) figures.written().chunkBytes() / values))
            .lines());
  }

  private Figures measure(CliSession session, RateRun run, Duration time) throws IOException {
    Path trial = Files.createTempDirectory(Files.createDirectories(folder), "rate");
    try {
      RateRun.Result written;
      long nanos;
      if (kafka.kafka == null) {
        try (Sink file = new ArchiveFile(trial, ALL, Clock.SYSTEM)) {
          written = run.write(file, time);
          nanos = written.nanos();
        }
      } else {
        try (TrialTopics topics = new TrialTopics(kafka.address(session));
            Sink sink = new KafkaSink(topics.address());
            Archiver archiver =
                Archiver.start(topics.address(), new ArchiveFile(trial, ALL, Clock.SYSTEM))) {
          sink.write(List.of());
          await(archiver::hasPartitions, "got no partitions");
          long began = System.nanoTime();
          written = run.write(sink, time);
          long values = written.values();
          await(() -> archiver.stored() >= values, "did not catch up");
          nanos = System.nanoTime() - began;
        }
      }
      return new Figures(written, nanos, RateRun.stored(trial), RateRun.fileBytes(trial));
    } finally {
      try (Stream<Path> files = Files.walk(trial)) {
        for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(file);
        }
      }
    }
  }

  private static void await(BooleanSupplier condition, String failure) {
    long deadline = Clock.SYSTEM.nanos() + DRAIN_LIMIT.toNanos();
    while (!condition.getAsBoolean()) {
      if (Clock.SYSTEM.nanos() > deadline) {
        throw ErrorCode.TIMEOUT.because(
            "the archiver " + failure + " within " + Numbers.format(DRAIN_LIMIT));
      }
      Clock.SYSTEM.sleepUntil(Clock.SYSTEM.nanos() + Duration.ofMillis(10).toNanos());
    }
  }
}
