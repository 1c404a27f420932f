package io.pult.soak.internal;

import io.pult.api.Clock;
import io.pult.api.Names;
import io.pult.api.Numbers;
import io.pult.cli.internal.Main;
import io.pult.client.PultClient;
import io.pult.settings.Sync;
import java.io.BufferedReader;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.regex.Pattern;

/** {@code pult serve} in a process of its own, on a free port of loopback. */
final class Served implements AutoCloseable {
  /** The longest that the soak waits for anything. */
  static final Duration PATIENCE = Duration.ofMinutes(2);

  static final String JAVA = Path.of(System.getProperty("java.home"), "bin", "java").toString();
  static final String CLASS_PATH = System.getProperty("java.class.path");
  static final Duration LEASE = Duration.ofSeconds(20);
  static final List<String> QUICK = List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC");
  private static final Pattern LISTENING = Pattern.compile("listening on 127\\.0\\.0\\.1:(\\d+)");
  private static final String CONFIG =
      """
      controller: soak
      lease: %s
      settings: {sync: %s}
      links:
        sound: {url: "sim:line"}
        shaky: {url: "sim:line"}
        sticky: {url: "sim:line", hang-timeout: 2s}
        probe: {url: "sim:line", hang-timeout: 60s}
      devices:
        SOUND: {model: RIG, link: sound}
        SHAKY: {model: RIG, link: shaky}
        STICKY: {model: RIG, link: sticky}
        PROBE: {model: RIG, link: probe}
      """;

  final Path state;
  final Path temp;
  private final Path log;
  private final Process process;
  private final Thread reaper;
  private final CompletableFuture<Integer> port = new CompletableFuture<>();

  /**
   * Starts the process and returns at once. Its state and its log carry on from the folder's last.
   */
  Served(Path folder, Sync sync, List<String> javaOptions) throws IOException {
    state = folder.resolve("state");
    temp = Files.createDirectories(folder.resolve("tmp"));
    log = folder.resolve("log");
    Path config =
        Files.writeString(
            folder.resolve("soak.yaml"), CONFIG.formatted(Numbers.format(LEASE), Names.of(sync)));
    List<String> command =
        new ArrayList<>(
            List.of(
                JAVA,
                "-Xmx256m",
                "-XX:+ExitOnOutOfMemoryError",
                "-XX:-UsePerfData",
                "-Djava.io.tmpdir=" + temp));
    command.addAll(javaOptions);
    command.addAll(
        List.of(
            "-cp",
            CLASS_PATH,
            Main.class.getName(),
            "serve",
            config.toString(),
            "--port",
            "0",
            "--http-port",
            "0",
            "--state",
            state.toString()));
    process =
        new ProcessBuilder(command)
            .redirectError(ProcessBuilder.Redirect.appendTo(log.toFile()))
            .start();
    reaper = new Thread(process::destroyForcibly);
    Runtime.getRuntime().addShutdownHook(reaper);
    Thread reader = new Thread(this::readOutput);
    reader.setDaemon(true);
    reader.start();
  }

  /** Waits until it listens. */
  InetSocketAddress address() {
    return new InetSocketAddress(InetAddress.getLoopbackAddress(), within(port));
  }

  PultClient connect() {
    return PultClient.builder("127.0.0.1:" + address().getPort())
        .name("soak")
        .timeout(PATIENCE)
        .connect();
  }

  /** SIGTERM; returns the exit status. */
  int stop() {
    process.toHandle().destroy();
    return exitStatus();
  }

  /** SIGKILL. */
  void kill() {
    process.toHandle().destroyForcibly();
    exitStatus();
  }

  int exitStatus() {
    return within(process.onExit()).exitValue();
  }

  Duration cpu() {
    return process.info().totalCpuDuration().orElse(Duration.ZERO);
  }

  List<String> log() throws IOException {
    return Files.readAllLines(log);
  }

  @Override
  public void close() {
    kill();
    Runtime.getRuntime().removeShutdownHook(reaper);
  }

  static <T> T within(CompletableFuture<T> future) {
    return future.orTimeout(PATIENCE.toSeconds(), TimeUnit.SECONDS).join();
  }

  static void pause(long millis) {
    Clock.SYSTEM.sleepUntil(Clock.SYSTEM.nanos() + Duration.ofMillis(millis).toNanos());
  }

  /** Whether a condition comes to hold. */
  static boolean eventually(BooleanSupplier condition) {
    long end = Clock.SYSTEM.nanos() + PATIENCE.toNanos();
    while (!condition.getAsBoolean()) {
      if (Clock.SYSTEM.nanos() > end) {
        return false;
      }
      pause(10);
    }
    return true;
  }

  private void readOutput() {
    try (BufferedReader out = process.inputReader(StandardCharsets.UTF_8)) {
      for (String line = out.readLine(); line != null; line = out.readLine()) {
        LISTENING
            .matcher(line)
            .results()
            .forEach(match -> port.complete(Integer.valueOf(match.group(1))));
      }
      port.completeExceptionally(new IOException("the controller did not start; see " + log));
    } catch (IOException e) {
      port.completeExceptionally(e);
    }
  }
}
