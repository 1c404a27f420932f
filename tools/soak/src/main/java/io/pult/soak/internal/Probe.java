package io.pult.soak.internal;

import io.pult.api.ControllerReport;
import io.pult.client.PultClient;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;

/** A well-behaved client that watches a controller's health while others maltreat it. */
final class Probe implements AutoCloseable {
  /** Every buffer is tracked; without records of each access, which would cost most of the time. */
  static final List<String> LEAK_DETECTION =
      List.of(
          "-Dio.netty.leakDetection.level=paranoid", "-Dio.netty.leakDetection.targetRecords=0");

  private static final double MIB = 1 << 20;

  final PultClient client;
  private final Served served;
  private final Findings findings;

  record Gauges(double heapMib, double buffersMib, double threads, double files) {
    @Override
    public String toString() {
      return String.format(
          Locale.ROOT,
          "heap after GC %.1f MiB, buffers %.1f MiB, %.0f threads, %.0f open files",
          heapMib,
          buffersMib,
          threads,
          files);
    }
  }

  Probe(Served served, Findings findings) {
    this.served = served;
    this.findings = findings;
    client = served.connect();
  }

  Gauges gauges() {
    double[] read = client.property("PROBE", Rig.GAUGES.name()).read().value().asDoubles();
    return new Gauges(read[0] / MIB, read[1] / MIB, read[2], read[3]);
  }

  void requireServing(int number) {
    findings.require(
        client.property("SOUND", Rig.ECHO.name()).params(number).read().value().asLong() == number,
        "a wrong answer to the probe");
  }

  /** Once all others have gone: nothing of them is left, nothing leaked, and it stops in order. */
  void finish() throws IOException {
    boolean atRest =
        Served.eventually(
            () -> {
              ControllerReport report = client.inspect();
              return report.clients().size() == 1
                  && report.links().stream()
                      .allMatch(
                          link ->
                              link.queued() == 0 && link.state() == ControllerReport.LinkState.UP);
            });
    findings.require(atRest, "the controller has not come to rest: " + client.inspect().links());
    findings.require(client.reconnects() == 0, "the probe lost its connection");
    findings.say("at rest: " + gauges());
    // Netty reports a leak when it allocates after a collection.
    findings.add("leaks reported by Netty", leaksAfterCollection());
    findings.require(findings.get("leaks reported by Netty") == 0, "Netty has reported a leak");
    served.log().stream()
        .filter(line -> line.contains(" ERROR ") && !line.contains("link sticky is hung"))
        .forEach(line -> findings.fault("in the log: " + line));
    client.property("PROBE", "LEAK").call();
    findings.require(
        Served.eventually(() -> leaksAfterCollection() > 0),
        "a leak made on purpose went unnoticed");
    findings.add("CPU seconds of the controller", served.cpu().toSeconds());
    findings.require(served.stop() == 0, "the controller did not stop in order");
  }

  private long leaksAfterCollection() {
    for (int i = 0; i < 3; i++) {
      gauges();
      requireServing(i);
      Served.pause(100);
    }
    try {
      return served.log().stream().filter(line -> line.contains("LEAK:")).count();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    client.close();
  }
}
