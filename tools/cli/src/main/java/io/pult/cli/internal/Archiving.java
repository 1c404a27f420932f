package io.pult.cli.internal;

import io.pult.api.ErrorCode;
import io.pult.history.internal.Archive;
import io.pult.history.internal.ArchiveConfig;
import io.pult.history.internal.ArchiveFile;
import io.pult.history.internal.Recorder;
import io.pult.history.internal.Sink;
import io.pult.kafka.internal.Announcer;
import io.pult.kafka.internal.KafkaConfig;
import io.pult.kafka.internal.KafkaSink;
import io.pult.runtime.Controller;
import io.pult.runtime.Plugins;
import io.pult.runtime.config.Configuration;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * What the sections {@code archive} and {@code kafka} start beside a controller, all of it in the
 * background.
 */
final class Archiving implements AutoCloseable {
  private final Configuration configuration;
  private final Path state;
  private final Controller controller;
  private @Nullable Recorder recorder;
  private @Nullable Announcer announcer;

  /** From here on sessions can read the history. */
  Archiving(Configuration configuration, Path state, Controller controller) {
    this.configuration = configuration;
    this.state = state;
    this.controller = controller;
    Optional<ArchiveConfig> archive = configuration.section(ArchiveConfig.SECTION);
    if (archive.isPresent()) {
      controller.serveHistory(
          archive.get().isLocal()
              ? new Archive(state, controller.clock())
              : (series, query) ->
                  CompletableFuture.failedFuture(
                      ErrorCode.WRONG_STATE.because(
                          "this controller sends its history only to Kafka; read the archivers' folder with pult history --archive DIR")));
    }
  }

  /** The part of the check that needs the models, or both sections. */
  static Configuration check(Configuration configuration, Plugins plugins) {
    Optional<ArchiveConfig> archive = configuration.section(ArchiveConfig.SECTION);
    if (archive.isPresent()) {
      archive.get().choose(configuration.controller(), plugins);
      if (!archive.get().isLocal() && configuration.section(KafkaConfig.SECTION).isEmpty()) {
        throw archive
            .get()
            .mistake("with local: false and no section kafka, the values would go nowhere");
      }
    }
    return configuration;
  }

  void start(Plugins plugins, InetSocketAddress listening) {
    Optional<KafkaConfig> kafka = configuration.section(KafkaConfig.SECTION);
    Optional<ArchiveConfig> archive = configuration.section(ArchiveConfig.SECTION);
    if (archive.isPresent()) {
      Map<String, Sink> sinks = new LinkedHashMap<>();
      if (archive.get().isLocal()) {
        sinks.put("file", new ArchiveFile(state, archive.get().retention(), controller.clock()));
      }
      if (kafka.isPresent()) {
        sinks.put("kafka", new KafkaSink(kafka.get().address()));
      }
      recorder =
          Recorder.start(
              controller,
              archive.get().choose(configuration.controller(), plugins),
              archive.get().bufferBytes(),
              sinks);
    }
    if (kafka.isPresent()) {
      announcer =
          Announcer.start(
              kafka.get().address(),
              state,
              controller,
              () -> kafka.get().advertise().orElseGet(() -> reachable(listening)));
    }
  }

  @Override
  public void close() {
    if (announcer != null) {
      announcer.close();
    }
    if (recorder != null) {
      recorder.close();
    }
  }

  /** It may ask DNS, so it runs on the announcer's thread. */
  private static String reachable(InetSocketAddress listening) {
    if (!listening.getAddress().isAnyLocalAddress()) {
      return ControllerCommand.text(listening);
    }
    try {
      return InetAddress.getLocalHost().getCanonicalHostName() + ":" + listening.getPort();
    } catch (IOException e) {
      throw new UncheckedIOException(
          new IOException("this machine does not know its name, so set advertise under kafka"));
    }
  }
}
