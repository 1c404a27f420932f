package io.pult.history.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.pult.api.Trigger;
import io.pult.api.Value;
import io.pult.api.config.ConfigException;
import io.pult.api.config.YamlNode;
import io.pult.proto.internal.Topics;
import io.pult.proto.internal.Wire;
import io.pult.testkit.TestController;
import io.pult.testkit.TestSetup;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;

class RecorderTest {
  private final Tank tank = new Tank();
  private final TestSetup setup =
      TestController.setup().linkType(tank).device("T1", tank).device("T2", tank);
  private final List<Topics.Chunk> written = new CopyOnWriteArrayList<>();
  private final CompletableFuture<Void> release = new CompletableFuture<>();

  private final Sink sink =
      new Sink() {
        @Override
        public void write(List<Topics.Chunk> chunks) {
          release.join();
          written.addAll(chunks);
        }

        @Override
        public void close() {}
      };

  private List<Choice> choose(String rules) {
    return ArchiveConfig.SECTION
        .reader()
        .apply(YamlNode.parse("hall.yaml", "keep: 1d\nproperties: [" + rules + "]"), setup.config())
        .choose(setup.config(), setup.plugins());
  }

  private List<Wire.HistoryEntry> entries() {
    return written.stream().flatMap(chunk -> chunk.getEntriesList().stream()).toList();
  }

  @Test
  void aPatternPassesOverWhatIsConsumingAsksTheHardwareOrHasParameters() {
    assertThat(
            choose(
                "{device: t1, property: 'l*', vacc: [2, 3]}, {device: 'T?', property: lid, params: right}"))
        .map(choice -> choice.series().toString())
        .containsExactlyInAnyOrder(
            "LEVEL of T1",
            "LIMIT of T1 for accelerator 2",
            "LIMIT of T1 for accelerator 3",
            "LID [1] of T1",
            "LID [1] of T2");
  }

  @Test
  void theFirstRuleForASeriesCounts() {
    assertThat(choose("{device: T1, property: LEVEL, every: 2s}, {device: '*', property: LEVEL}"))
        .map(Choice::trigger)
        .containsExactly(Trigger.every(Duration.ofSeconds(2)), Trigger.ON_CHANGE);
  }

  @Test
  void mistakesHaveTheirLineAndCause() {
    assertThatThrownBy(() -> choose("{device: T1, property: LEAK}"))
        .hasMessageContaining("hall.yaml:2")
        .hasMessageContaining("consuming");
    assertThatThrownBy(() -> choose("{device: T1, property: LEVLE}"))
        .hasMessageContaining("did you mean LEVEL?");
    assertThatThrownBy(() -> choose("{device: 'X*', property: LEVEL}"))
        .hasMessageContaining("no device matches");
    assertThatThrownBy(() -> choose("{device: T1, property: LID, params: top}"))
        .isInstanceOf(ConfigException.class);
    assertThatThrownBy(() -> choose("{device: T1, property: LEVEL, evrey: 1s}"))
        .hasMessageContaining("every");
  }

  @Test
  void aPeriodicEntryHasTheTimeOfTheLookAndKeepsThatOfTheReading() {
    release.complete(null);
    List<Choice> choices = choose("{device: T1, property: LEVEL, every: 2s}");
    try (TestController controller = setup.start()) {
      Feeder feeder = new Feeder("test", new Spool("hall", choices, 100_000), sink);
      Recorder recorder = new Recorder(controller.controller(), choices, List.of(feeder));
      long start = controller.clock().wallMicros();
      recorder.subscribe(controller.controller().connect("archive"));
      for (int i = 0; i < 3; i++) {
        recorder.collect();
        controller.advance(Duration.ofSeconds(2));
      }
      assertThat(feeder.turn()).isTrue();
      assertThat(entries())
          .map(entry -> entry.getTimeMicros() - start)
          .containsExactly(0L, 2_000_000L, 4_000_000L);
      assertThat(entries()).allMatch(entry -> entry.getReading().getTimeMicros() <= start);
    }
  }

  @Test
  void aBurstsGapLeavesOutTheQuietTimeBeforeIt() {
    release.complete(null);
    List<Choice> choices = choose("{device: T1, property: LEVEL}");
    try (TestController controller = setup.start()) {
      Feeder feeder = new Feeder("test", new Spool("hall", choices, 1_000_000), sink);
      Recorder recorder = new Recorder(controller.controller(), choices, List.of(feeder));
      long start = controller.clock().wallMicros();
      recorder.subscribe(controller.controller().connect("archive"));
      recorder.collect();
      controller.advance(Duration.ofMinutes(50));
      recorder.collect();
      controller.advance(Duration.ofMillis(100));
      for (int level = 1; level <= 1100; level++) {
        controller.device("T1").write("LEVEL", Value.of(level));
      }
      recorder.collect();
      assertThat(feeder.turn()).isTrue();
      assertThat(entries())
          .filteredOn(Wire.HistoryEntry::hasGap)
          .map(gap -> gap.getTimeMicros() - start)
          .containsExactly(50 * 60_000_000L);
    }
  }

  @Test
  void aHungSinkHoldsUpNoWriteAndEveryValueIsStoredOrCounted() {
    try (TestController controller = setup.start()) {
      Recorder recorder =
          Recorder.start(
              controller.controller(),
              choose("{device: T1, property: LEVEL}"),
              10_000,
              Map.of("hung", sink));
      await().atMost(Duration.ofMinutes(1)).until(() -> release.getNumberOfDependents() > 0);
      for (int level = 1; level <= 3000; level++) {
        controller.device("T1").write("LEVEL", Value.of(level));
      }
      release.complete(null);
      recorder.close();
      await()
          .atMost(Duration.ofMinutes(1))
          .until(() -> written.stream().anyMatch(Topics.Chunk::getStopped));
    }
    long values =
        entries().stream()
            .filter(Wire.HistoryEntry::hasReading)
            .map(entry -> entry.getReading().getValue())
            .distinct()
            .count();
    long counted = entries().stream().mapToLong(entry -> entry.getGap().getCount()).sum();
    assertThat(counted).isPositive();
    // The value that ends a gap may be one that was counted in it.
    assertThat(values + counted)
        .isBetween(3001L, 3001L + entries().stream().filter(Wire.HistoryEntry::hasGap).count());
  }
}
