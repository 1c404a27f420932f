package io.pult.testkit.runtime;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.pult.api.model.Eqm;
import io.pult.api.model.Task;
import io.pult.runtime.Session;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SchedulerTest {
  private static final Task POLL = Task.named("Poll");
  private static final Task SERVE = Task.named("Serve");

  private final Bench bench = new Bench();

  private static Eqm<Bench> stamping(long takesMillis) {
    return device -> {
      device.link().send(device.clock().nanos() / 1_000_000);
      device.clock().sleepUntil(device.clock().nanos() + takesMillis * 1_000_000);
    };
  }

  @Test
  void aPeriodDoesNotDriftWithRunTime() {
    try (var pult = bench.start(model -> model.every(ofMillis(90), POLL, stamping(7)))) {
      pult.advance(ofSeconds(90));
      assertThat(bench.take()).hasSize(1000).startsWith("90", "180").endsWith("90000");
      assertThat(pult.device().eqm("Poll"))
          .extracting("runs", "overruns", "maxNanos", "totalNanos")
          .containsExactly(1000L, 0L, 7_000_000L, 7_000_000_000L);
    }
  }

  @Test
  void periodsThatHavePassedAreSkippedAndCounted() {
    try (var pult =
        bench.start(
            model -> {
              model.every(ofMillis(100), POLL, stamping(0));
              model.call("HOG", device -> device.clock().sleepUntil(350_000_000));
            })) {
      pult.device().call("HOG");
      pult.advance(ofMillis(150));
      assertThat(bench.take()).containsExactly("350", "400", "500");
      assertThat(pult.device().eqm("Poll").overruns()).isEqualTo(2);
    }
  }

  @Test
  void aTaskRunsForACountOrUntilItIsStopped() {
    try (var pult =
        bench.start(
            model -> {
              model.task(POLL, stamping(0));
              model.call("THRICE", device -> device.start(POLL, ofMillis(10), 3));
              model.call("GO", device -> device.start(POLL, ofMillis(400)));
              model.call("HALT", device -> device.stop(POLL));
            })) {
      for (String call : List.of("THRICE", "GO", "HALT")) {
        pult.device().call(call);
        pult.advance(ofSeconds(1));
      }
      assertThat(bench.take()).containsExactly("10", "20", "30", "1400", "1800");
    }
  }

  @Test
  void aFloodOfInterruptsIsMergedAndCountedAndOthersKeepTheirPeriod() {
    try (var pult =
        bench.start(
            model -> {
              model.every(ofMillis(100), POLL, stamping(0));
              model.onInterrupt(
                  "DRD",
                  SERVE,
                  device -> {
                    device.clock().sleepUntil(device.clock().nanos() + 1_000_000);
                    if (device.clock().nanos() <= 1_000_000_000) {
                      IntStream.range(0, 100).forEach(i -> device.link().context.interrupt("DRD"));
                    }
                  });
            })) {
      pult.interrupt("DRD");
      var serve = pult.device().eqm("Serve");
      assertThat(serve.runs() + serve.merged()).isEqualTo(100_001);
      assertThat(serve.runs()).isEqualTo(1001);
      assertThat(bench.take()).hasSize(10);
      assertThat(pult.device().eqm("Poll").overruns()).isZero();
    }
  }

  @Test
  void periodsLeasesAndDeadlinesIgnoreTheWallClock() {
    try (var pult =
        bench.start(
            model -> {
              model.every(ofMillis(500), POLL, stamping(0));
              model.call("WAIT", device -> device.then(ofSeconds(1), next -> {}));
            })) {
      Session leased = pult.controller().connect("leased", "", "test", () -> {});
      var waiting = pult.device().startCall("WAIT");
      for (Instant wall :
          List.of(
              Instant.EPOCH,
              Instant.EPOCH.plusSeconds(3600),
              Instant.parse("2030-01-01T00:00:00Z"))) {
        pult.clock().setWall(wall);
        pult.advance(ofMillis(500));
      }
      assertThat(bench.take()).containsExactly("500", "1000", "1500");
      assertThat(waiting).isCompletedWithValue(false);
      assertThat(leased.isClosed()).isFalse();
    }
  }
}
