package io.pult.testkit.runtime;

import static io.pult.api.timing.TimingEvent.BEAM_OFF;
import static io.pult.api.timing.TimingEvent.BEAM_ON;
import static io.pult.api.timing.TimingEvent.COMMAND;
import static io.pult.api.timing.TimingEvent.PREPARE;
import static io.pult.testkit.runtime.Bench.assertRefused;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import io.pult.api.ErrorCode;
import io.pult.api.Quality;
import io.pult.api.Reading;
import io.pult.api.Trigger;
import io.pult.api.config.Options;
import io.pult.api.model.Property;
import io.pult.api.model.Standard;
import io.pult.api.timing.TimingEvent;
import io.pult.runtime.CommonOptions;
import io.pult.runtime.TimingConfig;
import io.pult.testkit.TestDevice;
import io.pult.testkit.TestSetup;
import io.pult.testkit.TestSubscription;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TimingTest {
  private static final Property<Integer> SET = Property.integer32("SET").slave();
  private static final Property<Integer> GOT = Property.integer32("GOT").slave();

  private final Bench bench = new Bench();

  private TestSetup setup() {
    return bench.setup(
        model -> {
          model.eventMode();
          model.setting(
              SET, (device, value) -> device.link().send("V" + device.vacc() + "=" + value));
          model.readingAt(BEAM_ON, GOT, device -> device.get(SET));
          model.call("GO", device -> device.link().send("go"));
          model.call("STOP", device -> device.link().send("stop")).urgent();
        },
        Options.NONE.with(CommonOptions.ACTIVE, List.of(1, 2)));
  }

  @Test
  void theEventWordHasTheCodeBelowTheAccelerator() {
    assertThat(TimingEvent.word(16, 3)).isEqualTo(0x0310);
  }

  @Test
  void thePulseCentrePlaysItsSupercycleForActiveAcceleratorsOnly() {
    try (var pult = setup().timing(TimingConfig.of(List.of(0, 1, 2, 1), ofMillis(20))).start()) {
      IntStream.range(0, 3).forEach(vacc -> pult.device().vacc(vacc).set(SET, 10 + vacc));
      pult.advance(ofMillis(179));
      assertThat(bench.take())
          .containsExactly("V1=11", "V2=12", "V1=11", "V1=11", "V2=12", "V1=11");
      Reading got = pult.device().vacc(2).read(GOT);
      assertThat(got).extracting(Reading::vacc, Reading::cycle).containsExactly(2, 7L);
      assertThat(got.timeMicros() - got.cycleMicros()).isEqualTo(8000);
      assertThat(pult.device().vacc(0).read(GOT).quality()).isEqualTo(Quality.INVALID);
    }
  }

  @Test
  void liveHardwareIsLeftAloneUntilASettingIsGivenAndThenNoPulseKeepsAnothersValue() {
    try (var pult = setup().manualTiming().start()) {
      pult.pulse(1);
      assertThat(bench.take()).isEmpty();
      pult.device().vacc(1).set(SET, 5);
      pult.pulse(1);
      pult.pulse(2);
      assertThat(bench.take()).containsExactly("V1=5", "V2=0");
    }
  }

  @Test
  void aSettingChangesBetweenPulsesNeverWithinOne() {
    try (var pult = setup().manualTiming().start()) {
      TestDevice beam = pult.device().vacc(1);
      beam.set(SET, 5);
      pult.event(PREPARE, 1);
      beam.set(SET, 6);
      pult.event(BEAM_ON, 1);
      assertThat(beam.get(GOT)).isEqualTo(5);
      pult.pulse(1);
      assertThat(beam.get(GOT)).isEqualTo(6);
    }
  }

  @Test
  void inEventModeCommandsWaitForTheCommandEventButAStopDoesNot() {
    try (var pult = setup().manualTiming().start()) {
      assertThat(pult.device().get(Standard.INFOSTAT)[19]).isEqualTo(0x0004_0004);
      var go = pult.device().startCall("GO");
      pult.event(BEAM_OFF, 1);
      pult.device().call("STOP");
      pult.event(COMMAND, 1);
      assertThat(go).isCompleted();
      assertRefused(() -> pult.device().call("GO"), ErrorCode.TIMEOUT, "command event");
      pult.event(COMMAND, 1);
      assertThat(bench.take()).containsExactly("stop", "go");
    }
  }

  @Test
  void withoutTimingCommandsAndSlaveSettingsGoOutAtOnce() {
    try (var pult = setup().start()) {
      assertThat(pult.device().get(Standard.INFOSTAT)[19]).isEqualTo(0x0004_0002);
      pult.device().vacc(7).set(SET, 1);
      pult.device().call("GO");
      assertThat(bench.take()).containsExactly("V7=1", "go");
      assertRefused(
          () -> pult.device().subscribe("GOT", Trigger.onEvent(BEAM_ON)),
          ErrorCode.WRONG_STATE,
          "no timing");
    }
  }

  @Test
  void anEventOfAPulseThatIsOverIsMissedAndASlowOneIsLate() {
    try (var pult = setup().manualTiming().start()) {
      pult.device().vacc(1).set(SET, 5);
      pult.queueEvent(PREPARE, 1);
      pult.queueEvent(PREPARE, 2);
      pult.clock().advance(ofMillis(6));
      pult.runUntilIdle();
      assertThat(bench.take()).containsExactly("V2=0");
      assertThat(pult.device().eqm("write SET"))
          .extracting("late", "missed")
          .containsExactly(1L, 1L);
      assertThat(pult.controller().report().links().get(0))
          .extracting("lateEvents", "missedEvents")
          .containsExactly(1L, 1L);
      assertThat(pult.device().report().errors())
          .extracting("vacc", "text")
          .containsExactly(
              org.assertj.core.groups.Tuple.tuple(1, "write SET missed event 16 of pulse 1"));
      pult.pulse(1);
      assertThat(pult.device().report().errors()).isEmpty();
    }
  }

  @Test
  void missesThatRecurDoNotWashOutTheRing() {
    try (var pult = setup().manualTiming().start()) {
      pult.device().vacc(1).set(SET, 5);
      for (int i = 0; i < 100; i++) {
        pult.pulse(1);
        pult.queueEvent(PREPARE, 1);
        pult.pulse(2);
      }
      assertThat(pult.device().eqm("write SET").missed()).isEqualTo(100);
      assertThat(pult.device().report().errors()).hasSize(1);
      assertThat(pult.device().report().ring()).hasSize(1);
    }
  }

  @Test
  void aSubscriptionByEventGetsEachPulseOfItsAccelerator() {
    try (var pult = setup().manualTiming().start()) {
      TestSubscription got = pult.device().vacc(2).subscribe("GOT", Trigger.onEvent(BEAM_ON));
      IntStream.of(1, 2, 1, 2).forEach(pult::pulse);
      assertThat(got.take())
          .extracting(update -> update.reading().cycle())
          .containsExactly(0L, 2L, 4L);
    }
  }

  @Test
  void aReadingThatNoPulseRefreshesIsStale() {
    try (var pult = setup().manualTiming().start()) {
      IntStream.of(1, 2).forEach(pult::pulse);
      pult.device().vacc(1).set(Standard.ACTIV, 0);
      assertThat(pult.device().vacc(1).read(GOT).quality()).isEqualTo(Quality.STALE);
      assertThat(pult.device().vacc(2).read(GOT).quality()).isEqualTo(Quality.GOOD);
      pult.loseTiming();
      assertThat(pult.device().vacc(2).read(GOT).quality()).isEqualTo(Quality.STALE);
    }
  }
}
