package io.pult.cli.internal;

import io.pult.api.Names;
import io.pult.api.TraceEntry;
import io.pult.api.config.LinkSpec;
import io.pult.runtime.Controller;
import io.pult.runtime.ControllerConfig;
import io.pult.runtime.TraceFile;
import io.pult.runtime.TraceStream;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import picocli.CommandLine.Option;

/** The traces that a controller saves from before its links open, which hold every cause. */
final class StartupTraces {
  private static final Duration DRAIN_TIMEOUT = Duration.ofSeconds(2);

  @Option(
      names = "--trace",
      paramLabel = "LINK=FILE",
      order = 60,
      description = "Save a link's trace from start-up on, in a new file. May be repeated.")
  Map<String, Path> wanted = new LinkedHashMap<>();

  /** Makes the files. Closing the result, after the controller, writes what is left. */
  Closeable open(CliSession session, ControllerConfig config, Controller.Builder builder)
      throws IOException {
    List<String> links =
        config.links().stream()
            .filter(link -> !link.devices().isEmpty())
            .map(LinkSpec::name)
            .toList();
    for (String link : wanted.keySet()) {
      if (links.stream().noneMatch(link::equalsIgnoreCase)) {
        throw new UsageException(
            "--trace: there is no link "
                + Names.quote(link)
                + "; the links are "
                + String.join(", ", links));
      }
    }
    Map<String, TraceFile> files = new LinkedHashMap<>();
    for (Map.Entry<String, Path> trace : wanted.entrySet()) {
      files.put(trace.getKey(), TraceFile.create(trace.getValue()));
    }
    // A stream asks for a turn only after it has run dry, so the queue holds one task for each.
    ExecutorService writer = Executors.newSingleThreadExecutor();
    builder.beforeStart(
        controller ->
            files.forEach(
                (link, file) ->
                    controller
                        .connect("trace of " + link)
                        .trace(
                            link, stream -> writer.execute(() -> drain(session, stream, file)))));
    return () -> {
      writer.shutdown();
      try {
        writer.awaitTermination(DRAIN_TIMEOUT.toNanos(), TimeUnit.NANOSECONDS);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
      for (TraceFile file : files.values()) {
        file.close();
      }
    };
  }

  private static void drain(CliSession session, TraceStream stream, TraceFile file) {
    try {
      for (TraceEntry entry = stream.poll(); entry != null; entry = stream.poll()) {
        file.write(entry);
      }
      file.flush();
    } catch (IOException e) {
      stream.close();
      session.note("pult: a trace ends, and the controller goes on: " + e.getMessage());
    }
  }
}
