package io.pult.dist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Processes of the package and a single-node KRaft broker, all on loopback and in one folder. */
final class Site implements AutoCloseable {
  private static final String SMALL = "-Xmx256m -XX:TieredStopAtLevel=1 -XX:+UseSerialGC";
  private static final Path PULT =
      Path.of(System.getProperty("pult.archive")).resolveSibling("pult/bin/pult");

  /** A process, with both of its streams in one file. */
  record Job(Process process, Path log) {
    String text() {
      try {
        return Files.readString(log);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    String ended(int status) throws InterruptedException {
      assertThat(process.waitFor()).as(this::text).isEqualTo(status);
      return text();
    }

    Job printed(String pattern) {
      until(() -> !process.isAlive() || Pattern.compile(pattern).matcher(text()).find());
      assertThat(text()).containsPattern(pattern);
      return this;
    }

    /** SIGKILL. */
    void kill() {
      process.destroyForcibly().onExit().join();
    }
  }

  final Path folder;
  final String kafka;
  private final List<Job> jobs = new ArrayList<>();

  Site(Path folder) throws IOException, InterruptedException {
    this.folder = folder;
    String quorum;
    try (ServerSocket first = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        ServerSocket second = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      kafka = "127.0.0.1:" + first.getLocalPort();
      quorum = "127.0.0.1:" + second.getLocalPort();
    }
    Files.writeString(
        folder.resolve("broker.properties"),
        """
        process.roles=broker,controller
        node.id=1
        listeners=PLAINTEXT://%1$s,CONTROLLER://%2$s
        advertised.listeners=PLAINTEXT://%1$s,CONTROLLER://%2$s
        controller.listener.names=CONTROLLER
        controller.quorum.voters=1@%2$s
        log.dirs=broker
        offsets.topic.replication.factor=1
        offsets.topic.num.partitions=1
        group.initial.rebalance.delay.ms=0
        broker.session.timeout.ms=6000
        broker.heartbeat.interval.ms=500
        log.cleaner.dedupe.buffer.size=4000000
        """
            .formatted(kafka, quorum));
    java(
            SMALL,
            "kafka.tools.StorageTool format --cluster-id cHVsdC10ZXN0LWNsdXN0ZQ --config broker.properties")
        .ended(0);
  }

  static void until(Callable<Boolean> condition) {
    await().atMost(Duration.ofMinutes(3)).pollInterval(Duration.ofMillis(200)).until(condition);
  }

  Job broker() throws IOException {
    return broker(SMALL);
  }

  Job broker(String options) throws IOException {
    return java(options, "kafka.Kafka broker.properties");
  }

  Job pult(String words) throws IOException {
    return pult(SMALL, words);
  }

  Job pult(String options, String words) throws IOException {
    return start(List.of(PULT.toString()), words, options);
  }

  @Override
  public void close() {
    jobs.forEach(Job::kill);
  }

  /** The last lines of every process, for a failure's message. */
  String logs() {
    return jobs.stream()
        .map(Job::text)
        .map(text -> text.substring(Math.max(0, text.length() - 1500)))
        .collect(Collectors.joining("\n-----\n"));
  }

  /** Pult's own jars are left out, since they would set up the broker's log. */
  private Job java(String options, String words) throws IOException {
    String jars =
        Stream.of(System.getProperty("java.class.path").split(":"))
            .filter(entry -> !entry.matches(".*/(pult-[^/]*|classes)"))
            .collect(Collectors.joining(":"));
    Files.writeString(
        folder.resolve("logback.xml"),
        """
        <configuration>
          <appender name="out" class="ch.qos.logback.core.ConsoleAppender"><encoder><pattern>%d %p %m%n</pattern></encoder></appender>
          <root level="WARN"><appender-ref ref="out"/></root>
        </configuration>
        """);
    return start(
        List.of(
            System.getProperty("java.home") + "/bin/java",
            "-cp",
            jars,
            "-Dlogback.configurationFile=logback.xml"),
        options + " " + words,
        "");
  }

  private Job start(List<String> program, String words, String options) throws IOException {
    Path log = folder.resolve(jobs.size() + ".log");
    ProcessBuilder builder =
        new ProcessBuilder(Stream.concat(program.stream(), Stream.of(words.split(" "))).toList())
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    builder.environment().keySet().removeIf(name -> name.startsWith("PULT_"));
    builder
        .environment()
        .putAll(
            Map.of(
                "PULT_CDS",
                "off",
                "PULT_JAVA_OPTS",
                options,
                "PULT_SERVER",
                "kafka://" + kafka,
                "XDG_CACHE_HOME",
                folder.resolve("cache").toString(),
                "JAVA_HOME",
                System.getProperty("java.home")));
    Job job = new Job(builder.start(), log);
    jobs.add(job);
    return job;
  }
}
