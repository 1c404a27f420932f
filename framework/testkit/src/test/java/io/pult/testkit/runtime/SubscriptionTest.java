package io.pult.testkit.runtime;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.pult.api.Quality;
import io.pult.api.Trigger;
import io.pult.api.Update;
import io.pult.api.Value;
import io.pult.api.model.Property;
import io.pult.api.model.Task;
import io.pult.testkit.TestController;
import io.pult.testkit.TestDevice;
import io.pult.testkit.TestSubscription;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class SubscriptionTest {
  private static final Property<Integer> LEVEL =
      Property.integer32("LEVEL").warning(0, 1_000_000).alarm(-10, 2_000_000);
  private static final Property<Integer> OTHER = Property.integer32("OTHER");
  private static final Property<Integer> HALF = Property.integer32("HALF");
  private static final Property<Integer> SUM = Property.integer32("SUM");
  private static final Property<int[]> TURNED = Property.integer32s("TURNED", 1).consuming();
  private static final Property<Integer> ASKED = Property.integer32("ASKED");
  private static final Property<Integer> BOTH = Property.integer32("BOTH");
  private static final Property<Integer> GAP = Property.integer32("GAP");

  private final Bench bench = new Bench();
  private final TestController pult =
      bench.start(
          model -> {
            model.setting(LEVEL);
            model.setting(OTHER);
            model.read(HALF, request -> request.get(LEVEL) / 2);
            model.write(
                BOTH,
                (request, value) -> {
                  request.set(LEVEL, value);
                  request.set(OTHER, value);
                });
            model.read(GAP, request -> request.get(LEVEL) - request.get(OTHER));
            model.store(SUM);
            model.onInterrupt(
                "TURN",
                Task.named("Turn"),
                device -> {
                  device.atomically(() -> device.set(SUM, device.get(SUM) + 3));
                  device.interrupt();
                });
            model.read(
                TURNED,
                request -> {
                  int sum = request.get(SUM);
                  request.set(SUM, 0);
                  return sum == 0 ? new int[0] : new int[] {sum};
                });
            model.query(ASKED, device -> device.link().sense());
          });
  private final TestDevice device = pult.device();

  @AfterEach
  void stop() {
    pult.close();
  }

  private void write(Property<Integer> property, int value) {
    assertThat(device.startSet(property, value)).isCompleted();
  }

  @Test
  void givesTheFirstValueAndThenEachChangeOnceWithItsQuality() {
    TestSubscription level = device.subscribe(LEVEL);
    IntStream.of(1, 1, -5, -11).forEach(value -> write(LEVEL, value));
    assertThat(level.take())
        .extracting(update -> update.reading().value() + " " + update.reading().quality())
        .containsExactly("0 GOOD", "1 GOOD", "-5 WARNING", "-11 ALARM");
  }

  @Test
  void aSlowSubscriberGetsTheNewestValueAndTheNumberItMissed() {
    TestSubscription level = device.subscribe(LEVEL);
    IntStream.rangeClosed(1, 5000).forEach(value -> write(LEVEL, value));
    List<Update> updates = level.take();
    assertThat(updates.size() + updates.stream().mapToLong(Update::missed).sum()).isEqualTo(5001);
    assertThat(updates)
        .hasSizeLessThanOrEqualTo(1024)
        .last()
        .extracting(update -> update.reading().value())
        .isEqualTo(Value.of(5000));
  }

  @Test
  void relativeValuesAreSummedNeverDropped() {
    TestSubscription turned = device.subscribe(TURNED);
    assertThat(turned.take(TURNED)).containsExactly(new int[0]);
    IntStream.range(0, 5000).forEach(i -> pult.interrupt("TURN"));
    assertThat(turned.take(TURNED)).containsExactly(new int[] {15_000});
    assertThat(turned.take()).isEmpty();
  }

  @Test
  void aSubscriberByInterruptLearnsThatTheDeviceIsGoneAndBack() {
    TestSubscription turned = device.subscribe(TURNED);
    turned.take();
    pult.failLink();
    assertThat(turned.take())
        .extracting(update -> update.reading().quality())
        .containsExactly(Quality.INVALID);
    pult.advance(ofSeconds(1));
    assertThat(turned.take())
        .extracting(update -> update.reading().quality())
        .containsExactly(Quality.GOOD);
  }

  @Test
  void aComputedValueFollowsWhatItLookedAt() {
    TestSubscription half = device.subscribe(HALF);
    half.take();
    write(LEVEL, 1);
    assertThat(half.take()).isEmpty();
    write(OTHER, 9);
    write(LEVEL, 4);
    write(LEVEL, 8);
    assertThat(half.take())
        .extracting(update -> update.reading().value() + " missed " + update.missed())
        .containsExactly("4 missed 1");
  }

  @Test
  void survivesInitAndReset() {
    TestSubscription level = device.subscribe(LEVEL);
    write(LEVEL, 1);
    device.call("RESET");
    write(LEVEL, 2);
    device.call("INIT");
    write(LEVEL, 3);
    assertThat(level.take(LEVEL)).containsExactly(0, 1, 2, 0, 3);
  }

  @Test
  void byPeriodItSendsChangedOrNot() {
    TestSubscription level = device.subscribe("LEVEL", Trigger.every(ofMillis(100)));
    pult.advance(ofSeconds(1));
    assertThat(level.take()).hasSize(11);
    level.close();
    pult.advance(ofSeconds(1));
    assertThat(level.take()).isEmpty();
  }

  @Test
  void whatOnlyTheHardwareKnowsIsAskedForAndAFailureIsShown() {
    TestSubscription asked = device.subscribe(ASKED);
    pult.advance(ofSeconds(3));
    bench.sensor = 5;
    pult.advance(ofSeconds(3));
    bench.plugged = false;
    pult.advance(ofSeconds(3));
    assertThat(asked.take())
        .extracting(
            update ->
                update.reading().value()
                    + " "
                    + update.reading().quality()
                    + " "
                    + update.problem())
        .containsExactly("0 GOOD ", "5 GOOD ", "5 INVALID OFFLINE: link bus is down: unplugged");
  }

  @Test
  void subscribingDuringABurstEndsOnTheTablesValue() {
    for (int round = 0; round < 2000; round++) {
      int first = 20 * round;
      var burst =
          CompletableFuture.runAsync(
              () ->
                  IntStream.rangeClosed(first + 1, first + 20)
                      .forEach(value -> write(LEVEL, value)));
      try (TestSubscription level = device.subscribe(LEVEL);
          TestSubscription half = device.subscribe(HALF)) {
        List<Integer> halves = new ArrayList<>(half.take(HALF));
        burst.join();
        halves.addAll(half.take(HALF));
        assertThat(level.take(LEVEL)).isSorted().doesNotHaveDuplicates().endsWith(first + 20);
        assertThat(halves).endsWith((first + 20) / 2);
      }
    }
  }

  @Test
  void aUsrSeesOneStateOfTheTable() {
    var writer =
        CompletableFuture.runAsync(
            () -> IntStream.range(0, 20_000).forEach(value -> write(BOTH, value)));
    Set<Value> gaps = new HashSet<>();
    do {
      gaps.add(device.startRead("GAP").join().value());
    } while (!writer.isDone());
    writer.join();
    assertThat(gaps).containsExactly(Value.of(0));
  }
}
