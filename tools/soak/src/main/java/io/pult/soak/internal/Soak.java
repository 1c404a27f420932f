package io.pult.soak.internal;

import io.pult.api.Clock;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The soak command. It talks only to controllers that it has started itself. */
@Command(
    name = "soak",
    sortOptions = false,
    showDefaultValues = true,
    description = "Maltreat a controller in three ways. A count of 0 leaves its part out.")
public final class Soak implements Callable<Integer> {
  @Option(names = "--kills", description = "Kills under writes, 10,000 at most.")
  int kills = 200;

  @Option(names = "--clients", description = "Clients at once, 2,000 at most.")
  int clients = 1000;

  @Option(names = "--seconds", description = "How long the clients run, a day at most.")
  int seconds = 600;

  @Option(names = "--frames", description = "Malformed frames, 10,000,000 at most.")
  int frames = 100_000;

  @Option(names = "--seed", description = "Of all random choices.")
  long seed = 1;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  private interface Part {
    void run(Path folder, Findings findings) throws IOException;
  }

  public static void main(String[] args) {
    System.exit(new CommandLine(new Soak()).execute(args));
  }

  @Override
  public Integer call() throws IOException {
    if (IntStream.of(kills, clients, seconds, frames).anyMatch(count -> count < 0)
        || kills > 10_000
        || clients > 2000
        || seconds > 86_400
        || frames > 10_000_000) {
      System.err.println("soak: a count is out of its range; see --help");
      return 2;
    }
    Map<String, Part> parts = new LinkedHashMap<>();
    if (kills > 0) {
      parts.put(
          "kills", (folder, findings) -> new Kills(folder, new Random(seed), findings).run(kills));
    }
    if (clients > 0 && seconds > 0) {
      parts.put(
          "clients",
          (folder, findings) ->
              new Crowd(new Random(seed), findings)
                  .run(folder, clients, Duration.ofSeconds(seconds)));
    }
    if (frames > 0) {
      parts.put(
          "frames",
          (folder, findings) -> new Garbage(new Random(seed), findings).run(folder, frames));
    }
    boolean passed = true;
    for (Map.Entry<String, Part> part : parts.entrySet()) {
      passed &= run(part.getKey(), part.getValue());
    }
    return passed ? 0 : 1;
  }

  private static boolean run(String name, Part part) throws IOException {
    Path folder = Files.createTempDirectory("pult-soak-" + name);
    Findings findings = new Findings(name, System.out);
    long start = Clock.SYSTEM.nanos();
    try {
      part.run(folder, findings);
    } catch (IOException | RuntimeException e) {
      findings.fault("broken off: " + e);
    }
    findings.add("seconds", Duration.ofNanos(Clock.SYSTEM.nanos() - start).toSeconds());
    findings.summarise();
    if (!findings.faults().isEmpty()) {
      findings.say("the controller's state and log are in " + folder);
      return false;
    }
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    }
    return true;
  }
}
