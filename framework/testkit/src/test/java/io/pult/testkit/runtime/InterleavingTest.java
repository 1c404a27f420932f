package io.pult.testkit.runtime;

import static io.pult.api.timing.TimingEvent.BEAM_ON;
import static io.pult.api.timing.TimingEvent.PREPARE;
import static io.pult.testkit.runtime.Bench.assertRefused;
import static io.pult.testkit.runtime.Bench.codeOf;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.pult.api.ErrorCode;
import io.pult.api.Quality;
import io.pult.api.Reading;
import io.pult.api.Restore;
import io.pult.api.Severity;
import io.pult.api.Trigger;
import io.pult.api.Value;
import io.pult.api.config.Options;
import io.pult.api.model.Device;
import io.pult.api.model.Fault;
import io.pult.api.model.Model;
import io.pult.api.model.Property;
import io.pult.api.model.Standard;
import io.pult.api.model.Task;
import io.pult.runtime.CommonOptions;
import io.pult.runtime.TimingConfig;
import io.pult.testkit.TestController;
import io.pult.testkit.TestDevice;
import io.pult.testkit.TestSubscription;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What happens when two things overlap: clients, steps, pulses, starts and the shutdown. */
class InterleavingTest {
  private static final Property<Integer> SPEED = Property.integer32("SPEED");
  private static final Property<Integer> SET = Property.integer32("SET").slave();
  private static final Property<Integer> GOT = Property.integer32("GOT").slave();
  private static final Options ACTIVE = Options.NONE.with(CommonOptions.ACTIVE, List.of(1, 2));

  private final Bench bench = new Bench();
  private boolean failing;

  private TestController pulsed(Consumer<Model<Bench>> declarations) {
    return bench.setup(declarations, ACTIVE).manualTiming().start();
  }

  private static void sendsSet(Model<Bench> model) {
    model.setting(SET, (device, value) -> device.link().send("V" + device.vacc() + "=" + value));
  }

  @Test
  void givingWayAcrossClientsKeepsEachClientsOrder() {
    try (var pult =
        bench.start(
            model -> {
              model.setting(SPEED, (device, speed) -> device.link().send(speed)).latestWins();
              model.call("F", device -> device.link().send("f"));
            })) {
      TestDevice a = pult.client("a").device("DEV");
      TestDevice b = pult.device();
      var all =
          List.of(
              b.startCall("F"),
              b.startSet(SPEED, 10),
              b.startCall("F"),
              a.startSet(SPEED, 20),
              b.startSet(SPEED, 0));
      pult.runUntilIdle();
      assertThat(bench.take()).containsExactly("f", "10", "f", "0");
      assertThat(all.stream().map(CompletableFuture::join))
          .containsExactly(false, false, false, true, false);
    }
  }

  @Test
  void aPipelinedWriteIsNotUndoneByTheCopysetOrInitBeforeIt() {
    try (var pult = pulsed(InterleavingTest::sendsSet)) {
      TestDevice beam = pult.device().vacc(3);
      pult.device().vacc(2).set(SET, 100);
      var copy = beam.startSet(Standard.COPYSET, 2);
      beam.set(SET, 50);
      pult.await(copy);
      assertThat(beam.get(SET)).isEqualTo(50);
      var init = beam.startCall("INIT");
      assertThat(codeOf(beam.startSet(SET, 60))).isEqualTo(ErrorCode.WRONG_STATE);
      pult.await(init);
      beam.set(SET, 60);
    }
  }

  @Test
  void aStepIsLeftOutOnceItsPulseHasEnded() {
    try (var pult =
        pulsed(
            model ->
                model.setting(
                    SET,
                    (device, value) ->
                        device.then(ofMillis(30), next -> next.link().send(value))))) {
      pult.device().vacc(1).set(SET, 5);
      pult.event(PREPARE, 1);
      pult.event(PREPARE, 0);
      pult.advance(ofMillis(30));
      assertThat(bench.take()).isEmpty();
      assertThat(pult.device().eqm("write SET").missed()).isEqualTo(1);
    }
  }

  @Test
  void theReadingOfAPulseInWhichActivWasClearedIsStale() {
    try (var pult =
        pulsed(
            model -> {
              sendsSet(model);
              model.readingAt(BEAM_ON, GOT, device -> 1);
            })) {
      pult.event(PREPARE, 1);
      pult.device().vacc(1).set(Standard.ACTIV, 0);
      pult.event(BEAM_ON, 1);
      assertThat(pult.device().vacc(1).read(GOT).quality()).isEqualTo(Quality.STALE);
    }
  }

  @Test
  void aPulsedSettingIsInvalidWhileNothingIsSentForIt() {
    try (var pult = pulsed(InterleavingTest::sendsSet)) {
      TestDevice other = pult.device().vacc(2);
      assertThat(other.read(SET).quality()).isEqualTo(Quality.INVALID);
      pult.device().vacc(1).set(SET, 5);
      assertThat(other.read(SET).quality()).isEqualTo(Quality.GOOD);
      other.call("INIT");
      pult.pulse(2);
      assertThat(other.read(SET).quality()).isEqualTo(Quality.INVALID);
      assertThat(bench.take()).isEmpty();
    }
  }

  @Test
  void whatAStartFindsInTheHardwareIsShownAndNotSent() {
    try (var pult =
        pulsed(
            model -> {
              sendsSet(model);
              model.onWarmStart(device -> device.set(SET, 2, 300));
            })) {
      pult.pulse(2);
      assertThat(pult.device().vacc(2).read(SET))
          .extracting(Reading::value, Reading::quality)
          .containsExactly(Value.of(300), Quality.GOOD);
      assertThat(bench.take()).isEmpty();
    }
  }

  @Test
  void withoutTimingACopyIsStaleSinceNothingSendsIt() {
    try (var pult = bench.start(InterleavingTest::sendsSet)) {
      pult.device().vacc(1).set(SET, 5);
      pult.device().vacc(2).set(Standard.COPYSET, 1);
      assertThat(pult.device().vacc(2).read(SET))
          .extracting(Reading::value, Reading::quality)
          .containsExactly(Value.of(5), Quality.STALE);
    }
  }

  @Test
  void aStartDoesNotUndoACopyThatComesWhileItSends() {
    Property<Integer> kept = SET.restore(Restore.HARDWARE);
    try (var pult =
        bench.start(
            model ->
                model.setting(
                    kept,
                    (device, value) ->
                        device.then(ofMillis(30), next -> next.link().send(value))))) {
      pult.device().vacc(1).set(kept, 10);
      pult.device().vacc(2).set(kept, 20);
      var reset = pult.device().startCall("RESET");
      pult.runUntilIdle();
      pult.device().vacc(1).set(Standard.COPYSET, 2);
      pult.await(reset);
      assertThat(pult.device().vacc(1).get(kept)).isEqualTo(20);
      assertThat(pult.device().vacc(1).read(kept).quality()).isEqualTo(Quality.STALE);
    }
  }

  @Test
  void releasedCommandsDoNotSpillIntoTheNextPulse() {
    try (var pult =
        bench
            .setup(
                model -> {
                  model.eventMode();
                  model.setting(
                      SPEED,
                      (device, number) -> {
                        device.link().send(number + " at " + device.clock().nanos() / 1_000_000);
                        device.clock().sleepUntil(device.clock().nanos() + 10_000_000);
                      });
                })
            .timing(TimingConfig.of(List.of(0), ofMillis(100)))
            .start()) {
      var writes =
          IntStream.range(0, 4).mapToObj(number -> pult.device().startSet(SPEED, number)).toList();
      pult.await(writes.get(3));
      assertThat(bench.take()).containsExactly("0 at 180", "1 at 190", "2 at 280", "3 at 290");
    }
  }

  @Test
  void aQueuedStopIsSentBeforeTheLinkCloses() {
    var pult =
        bench.start(model -> model.call("STOP", device -> device.link().send("stop")).urgent());
    var stop = pult.device().startCall("STOP");
    pult.close();
    assertThat(stop).isCompletedWithValue(false);
    assertThat(bench.take()).containsExactly("stop", "finish");
  }

  @Test
  void aStandingFaultOutlastsAFloodOfOthers() {
    try (var pult =
        bench.start(
            model -> {
              model.call(
                  "TRIP", device -> device.raise(new Fault(1, Severity.ERROR, "interlock"), ""));
              model.setting(
                  SET,
                  (device, value) -> {
                    if (value < 0) {
                      throw ErrorCode.HARDWARE.because("no");
                    }
                  });
            })) {
      pult.device().call("TRIP");
      IntStream.range(0, 16)
          .forEach(
              vacc ->
                  assertRefused(
                      () -> pult.device().vacc(vacc).set(SET, -1), ErrorCode.HARDWARE, "no"));
      assertThat(Arrays.copyOfRange(pult.device().get(Standard.INFOSTAT), 2, 19)).doesNotContain(0);
      IntStream.range(0, 16).forEach(vacc -> pult.device().vacc(vacc).set(SET, 1));
      assertThat(pult.device().report().errors()).extracting("text").containsExactly("interlock");
    }
  }

  @Test
  void aDeviceThatGoesWhileItsSettingsAreSentIsTriedAgain() {
    Property<Integer> kept = SPEED.restore(Restore.HARDWARE);
    try (var pult =
        bench.start(
            model ->
                model.setting(
                    kept,
                    (device, value) -> {
                      if (failing) {
                        device.offline("gone");
                      }
                    }))) {
      pult.device().set(kept, 1);
      failing = true;
      assertRefused(() -> pult.device().call("RESET"), ErrorCode.OFFLINE, "gone");
      assertThat(pult.device().read(kept).quality()).isEqualTo(Quality.STALE);
      failing = false;
      pult.advance(ofSeconds(10));
      assertThat(pult.device().isOnline()).isTrue();
    }
  }

  @Test
  void initWaitsForASettingThatIsOnItsWay() {
    try (var pult =
        bench.start(
            model ->
                model.setting(
                    SPEED.initial(0),
                    (device, value) ->
                        device.then(ofMillis(50 + value), next -> next.link().send(value))))) {
      var write = pult.device().startSet(SPEED, 50);
      pult.device().call("INIT");
      assertThat(write).isCompleted();
      assertThat(bench.take()).containsExactly("50", "0");
      assertThat(pult.device().get(SPEED)).isZero();
    }
  }

  @Test
  void aPolledReadingGoesStaleDuringALongStart() {
    try (var pult =
        bench.start(
            model -> {
              model.reading(SPEED, ofMillis(100), device -> 1);
              model.onColdStart(device -> {});
              model.onWarmStart(device -> device.then(ofSeconds(5), next -> {}));
            })) {
      var reset = pult.device().startCall("RESET");
      pult.advance(ofSeconds(2));
      assertThat(pult.device().read(SPEED).quality()).isEqualTo(Quality.STALE);
      pult.await(reset);
    }
  }

  @Test
  void anInterruptDuringAQueryBringsAnotherQuery() {
    try (var pult =
        bench.start(
            model -> {
              model.onInterrupt("NEWS", Task.named("News"), Device::interrupt);
              model.steppedQuery(
                  SPEED,
                  device -> {
                    device.answer(SPEED, device.link().sense());
                    device.then(ofMillis(50), next -> {});
                  });
            })) {
      TestSubscription speed = pult.device().subscribe("SPEED", Trigger.ON_INTERRUPT);
      pult.advance(ofMillis(10));
      bench.sensor = 7;
      pult.interrupt("NEWS");
      pult.advance(ofSeconds(1));
      assertThat(speed.take(SPEED)).containsExactly(0, 7);
    }
  }

  @Test
  void statusDoesNotClaimAPowerThatIsNotKnown() {
    try (var pult =
        bench.start(
            model ->
                model.power(
                    (device, power) -> {
                      if (power == Standard.Power.OFF) {
                        throw ErrorCode.TIMEOUT.because("no answer");
                      }
                    }))) {
      pult.device().set(Standard.POWER, Standard.Power.ON);
      assertThat(pult.device().get(Standard.STATUS) & 1).isEqualTo(1);
      assertRefused(
          () -> pult.device().set(Standard.POWER, Standard.Power.OFF),
          ErrorCode.TIMEOUT,
          "no answer");
      assertThat(pult.device().get(Standard.STATUS) & 1).isZero();
    }
  }
}
