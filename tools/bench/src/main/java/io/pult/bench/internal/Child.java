package io.pult.bench.internal;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A JVM that the benchmark has started. It shares the benchmark's namespace and standard error. */
final class Child implements AutoCloseable {
  private final String name;
  private final Process process;
  private final BufferedReader out;
  private final Writer in;
  private final Thread reaper;

  Child(String name, List<String> options, Class<?> main, String... args) throws IOException {
    this.name = name;
    List<String> command =
        new ArrayList<>(
            List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
    options.forEach(option -> command.add(option.replace("{name}", name)));
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    command.addAll(List.of(args));
    process = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    out = process.inputReader(StandardCharsets.UTF_8);
    in = process.outputWriter(StandardCharsets.UTF_8);
    reaper = new Thread(process::destroyForcibly);
    Runtime.getRuntime().addShutdownHook(reaper);
  }

  /** Waits until a server listens. */
  int port() throws IOException {
    return Integer.parseInt(after(Worker.LISTENING));
  }

  double[] run(Work work, int millis) throws IOException {
    in.write(work + " " + millis + "\n");
    in.flush();
    return Arrays.stream(after(Worker.RESULT).split(" ", -1))
        .mapToDouble(Double::parseDouble)
        .toArray();
  }

  /** Holds all its threads to some processors, such as {@code 0-1}. */
  void pin(String processors) throws IOException {
    // It fails if a thread ends just then.
    for (int attempt = 0; attempt < 3; attempt++) {
      if (new ProcessBuilder("taskset", "-acp", processors, Long.toString(process.pid()))
              .redirectErrorStream(true)
              .redirectOutput(ProcessBuilder.Redirect.DISCARD)
              .start()
              .onExit()
              .join()
              .exitValue()
          == 0) {
        return;
      }
    }
    throw new IOException("taskset cannot hold " + name + " to the processors " + processors);
  }

  Duration cpu() {
    return process.info().totalCpuDuration().orElse(Duration.ZERO);
  }

  double residentMiB() throws IOException {
    return Double.parseDouble(
            field(Path.of("/proc", Long.toString(process.pid()), "status"), "VmRSS")
                .replace("kB", ""))
        / 1024;
  }

  /** The value of a line {@code key: value} in a file of the kernel's; empty if there is none. */
  static String field(Path file, String key) throws IOException {
    return Files.readAllLines(file).stream()
        .filter(line -> line.startsWith(key))
        .map(line -> line.substring(line.indexOf(':') + 1).strip())
        .findFirst()
        .orElse("");
  }

  @Override
  public void close() {
    process.toHandle().destroy();
    process
        .onExit()
        .completeOnTimeout(process, Client.PATIENCE_SECONDS, java.util.concurrent.TimeUnit.SECONDS)
        .join()
        .destroyForcibly();
    Runtime.getRuntime().removeShutdownHook(reaper);
  }

  private String after(String marker) throws IOException {
    for (String line = out.readLine(); line != null; line = out.readLine()) {
      if (line.contains(marker)) {
        return line.substring(line.indexOf(marker) + marker.length());
      }
    }
    throw new IOException(name + " has failed");
  }
}
