package io.pult.bench.internal;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import io.pult.cli.internal.Main;
import io.pult.runtime.access.Tokens;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/** Starts servers and clients, all with the same options, and ends them. */
final class Stage implements AutoCloseable {
  /** With only lo, Netty would warn that it finds no hardware address. */
  private static final List<String> JAVA_OPTIONS =
      List.of(
          "-Xms256m",
          "-Xmx256m",
          "-XX:+ExitOnOutOfMemoryError",
          "-Dio.netty.machineId=02:00:00:00:00:01",
          "-Dio.grpc.netty.shaded.io.netty.machineId=02:00:00:00:00:01");

  private static final long SETTLE_NANOS = 40_000_000;
  private static final int MAX_SETTLE_PAUSES = 100;
  private static final int DEVICES_PER_LINK = 250;
  private static final String CONFIG =
      """
      controller: pult
      access:
        roles:
          operator: {read: "D*", write: "D*", call: "D*"}
        users:
          bench: {roles: [operator], token-hash: "%s"}
      """;

  /** A server and its client. */
  record Pair(Child server, Child client) {
    /** Measures with both on one processor, or on all. */
    double[] run(Work work, boolean pinned, int millis) throws IOException {
      String all = Child.field(Path.of("/proc/self/status"), "Cpus_allowed_list");
      String processors = pinned ? all.replaceFirst(".*[-,]", "") : all;
      server.pin(processors);
      client.pin(processors);
      double[] figures = client.run(work, millis);
      settle();
      return figures;
    }

    /**
     * Waits for what the work has left to do, such as compiling, so that the next does not pay for
     * it.
     */
    private void settle() {
      Duration before;
      Duration now = server.cpu().plus(client.cpu());
      int pauses = 0;
      do {
        before = now;
        LockSupport.parkNanos(SETTLE_NANOS);
        now = server.cpu().plus(client.cpu());
      } while (now.minus(before).toNanos() > SETTLE_NANOS / 4 && ++pauses < MAX_SETTLE_PAUSES);
    }
  }

  private final List<String> options = new ArrayList<>(JAVA_OPTIONS);
  private final Path folder;
  private final Deque<Child> children = new ArrayDeque<>();

  Stage(Path parent, List<String> moreOptions) throws IOException {
    options.addAll(moreOptions);
    folder = Files.createTempDirectory(parent, "pult-bench");
  }

  Pair start(Contender contender) throws IOException {
    Child server = contender == Contender.PULT ? controller(1) : worker(contender, "server");
    return new Pair(server, client(contender, server.port()));
  }

  Child client(Contender contender, int port) throws IOException {
    return worker(contender, "client", Integer.toString(port));
  }

  /** {@code pult serve} as users run it, with access control, audit log and saved settings. */
  Child controller(int devices) throws IOException {
    StringBuilder config =
        new StringBuilder(CONFIG.formatted(Tokens.hash(Pult.TOKEN))).append("links:\n");
    for (int link = 0; link * DEVICES_PER_LINK < devices; link++) {
      config.append("  bus").append(link).append(": {url: \"sim:card\"}\n");
    }
    config.append("devices:\n");
    for (int i = 0; i < devices; i++) {
      config
          .append("  D")
          .append(i)
          .append(": {model: BENCH, link: bus")
          .append(i / DEVICES_PER_LINK)
          .append("}\n");
    }
    Path own = Files.createTempDirectory(folder, "controller");
    Path file = Files.writeString(own.resolve("bench.yaml"), config);
    children.push(
        new Child(
            "PULT-server",
            options,
            Main.class,
            "serve",
            file.toString(),
            "--port",
            "0",
            "--http-port",
            "0",
            "--state",
            own.resolve("state").toString()));
    return children.element();
  }

  @Override
  public void close() throws IOException {
    children.forEach(Child::close);
    MoreFiles.deleteRecursively(folder, RecursiveDeleteOption.ALLOW_INSECURE);
  }

  private Child worker(Contender contender, String role, String... args) throws IOException {
    children.push(
        new Child(
            contender + "-" + role,
            Stream.concat(options.stream(), contender.properties.stream()).toList(),
            Worker.class,
            Stream.concat(Stream.of(contender.name()), Stream.of(args)).toArray(String[]::new)));
    return children.element();
  }
}
