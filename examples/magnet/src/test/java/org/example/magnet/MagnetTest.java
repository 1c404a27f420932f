package org.example.magnet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pult.api.DeviceState;
import io.pult.api.Quality;
import io.pult.api.Reading;
import io.pult.api.Value;
import io.pult.api.config.Options;
import io.pult.api.model.Standard;
import io.pult.api.model.Standard.Power;
import io.pult.api.timing.TimingEvent;
import io.pult.runtime.CommonOptions;
import io.pult.runtime.SettingsStore;
import io.pult.testkit.TestController;
import io.pult.testkit.TestDevice;
import io.pult.testkit.TestTrace;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class MagnetTest {
  private TestController pult;
  private TestDevice magnet;
  private TestDevice panel;

  @BeforeEach
  void start() {
    start(Options.NONE, SettingsStore.NONE);
  }

  private void start(Options options, SettingsStore store) {
    if (pult != null) {
      pult.close();
    }
    pult =
        TestController.setup()
            .manualTiming()
            .settings(store)
            .device(
                "MAGNET1", new Magnet(), 0x20, options.with(CommonOptions.ACTIVE, List.of(0, 1)))
            .start();
    magnet = pult.device();
    panel = pult.panel();
  }

  @AfterEach
  void stop() {
    pult.close();
  }

  private Reading pulseAt(int vacc, float amperes) {
    magnet.vacc(vacc).set(Magnet.CURRENTS, amperes);
    pult.pulse(vacc);
    return magnet.vacc(vacc).read(Magnet.CURRENTI);
  }

  private double output() {
    return panel.read("OUTPUT").value().asDouble();
  }

  @Test
  void eachActiveAcceleratorGetsItsOwnCurrent() {
    assertThat(pulseAt(0, 123.5f).value().asDouble()).isEqualTo(123.5);
    assertThat(pulseAt(2, 400).quality()).isEqualTo(Quality.INVALID);
    assertThat(output()).isEqualTo(123.5);
    pult.pulse(1);
    assertThat(output()).isZero();
    assertThat(magnet.vacc(0).get(Magnet.CURRENTI)).isEqualTo(123.5f);
  }

  @Test
  void nothingIsSetUntilThereIsASetting() {
    TestTrace trace = pult.trace();
    magnet.call("RESET");
    pult.pulse(0);
    assertThat(trace.take()).noneMatch(entry -> entry.text().matches(".*(write 0|function).*"));
  }

  @Test
  void theCurrentFollowsItsRamp() {
    magnet.vacc(0).set(Magnet.RAMP, new int[] {1000, 4000});
    magnet.vacc(0).set(Magnet.CURRENTS, 200f);
    pult.event(TimingEvent.PREPARE, 0);
    pult.advance(Duration.ofMillis(2));
    assertThat(output()).isEqualTo(50);
    pult.advance(Duration.ofMillis(3));
    assertThat(output()).isEqualTo(200);
  }

  @Test
  void limitsRefuseAndBoundsGiveTheQuality() {
    assertThatThrownBy(() -> pulseAt(0, 500.5f)).hasMessageContaining("0 to 500 A");
    start(
        Options.NONE
            .with(Limits.MAX, 300.0)
            .with(Limits.WARNING_ABOVE, 200.0)
            .with(Limits.ALARM_ABOVE, 250.0),
        SettingsStore.NONE);
    assertThatThrownBy(() -> pulseAt(0, 301)).hasMessageContaining("0 to 300 A");
    assertThat(pulseAt(0, 200).quality()).isEqualTo(Quality.GOOD);
    assertThat(pulseAt(0, 201).quality()).isEqualTo(Quality.WARNING);
    panel.set("OFFSET", "50");
    assertThat(pulseAt(0, 201).quality()).isEqualTo(Quality.ALARM);
  }

  @Test
  void powerOffEndsTheCurrent() {
    magnet.set(Standard.POWER, Power.OFF);
    assertThat(pulseAt(0, 100).value().asDouble()).isZero();
    magnet.set(Standard.POWER, Power.ON);
    assertThat(output()).isEqualTo(100);
  }

  @Test
  void anInterlockIsSeenAtOnceAndHoldsUntilItsCauseIsGoneAndResetIsCalled() {
    pulseAt(0, 100);
    panel.set("INTERLOCK", "1");
    pult.runUntilIdle();
    assertThat(magnet.state()).isEqualTo(DeviceState.ERROR);
    assertThat(magnet.get(Standard.POWER)).isEqualTo(Power.OFF);
    assertThat(magnet.get(Standard.STATUS) & 0x141).isEqualTo(0x140);
    pult.advance(Duration.ofSeconds(1));
    assertThat(magnet.eqm("Interlock_EQM").runs()).isEqualTo(1);
    magnet.call("RESET");
    panel.set("INTERLOCK", "0");
    assertThatThrownBy(() -> magnet.set(Standard.POWER, Power.ON))
        .hasMessageContaining("interlock");
    magnet.call("RESET");
    assertThat(magnet.state()).isEqualTo(DeviceState.READY);
    assertThat(output()).isZero();
    magnet.set(Standard.POWER, Power.ON);
    assertThat(output()).isEqualTo(100);
    panel.set("INTERLOCK", "1");
    pult.runUntilIdle();
    assertThat(magnet.state()).isEqualTo(DeviceState.ERROR);
  }

  @Test
  void anInterlockWhileTheLinkWasDownStaysInTheRing() {
    panel.set("BUS", "0");
    pult.runUntilIdle();
    panel.set("INTERLOCK", "1");
    panel.set("INTERLOCK", "0");
    panel.set("BUS", "1");
    pult.runUntil(magnet::isOnline);
    assertThat(magnet.get(Standard.POWER)).isEqualTo(Power.OFF);
    assertThat(magnet.report().ring()).anyMatch(error -> error.text().startsWith("interlock"));
  }

  @Test
  void aPulledCardMakesReadingsInvalidUntilItIsBack() {
    pulseAt(0, 100);
    panel.set("CARD", "0");
    assertThat(pulseAt(0, 100).quality()).isEqualTo(Quality.INVALID);
    pult.runUntil(() -> !magnet.isOnline());
    assertThat(magnet.read(Standard.POWER).quality().isValid()).isFalse();
    panel.set("CARD", "1");
    pult.runUntil(magnet::isOnline);
    assertThat(pulseAt(0, 50).quality()).isEqualTo(Quality.GOOD);
    assertThat(magnet.state()).isEqualTo(DeviceState.READY);
  }

  @Test
  void currentsComeBackAfterARestart() {
    SettingsStore store = store();
    start(Options.NONE, store);
    magnet.vacc(1).set(Magnet.CURRENTS, 77.25f);
    start(Options.NONE, store);
    pult.pulse(1);
    assertThat(output()).isEqualTo(77.25);
  }

  @Test
  void aCurrentThatWasFoundAndThenPulsedComesBackToo() {
    SettingsStore store = store();
    start(Options.NONE, store);
    panel.write("OFFSET", Value.of(200.0));
    pult.failLink();
    pult.runUntil(magnet::isOnline);
    panel.write("OFFSET", Value.of(0.0));
    assertThat(store.saved("MAGNET1")).isEmpty();
    pulseAt(1, 120);
    pult.pulse(0);
    assertThat(output()).isEqualTo(200);

    start(Options.NONE, store);
    pult.pulse(0);
    assertThat(output()).isEqualTo(200);
  }

  private static SettingsStore store() {
    Map<SettingsStore.Key, Value> saved = new HashMap<>();
    return new SettingsStore() {
      @Override
      public Map<Key, Value> saved(String device) {
        return device.equals("MAGNET1") ? saved : Map.of();
      }

      @Override
      public CompletableFuture<?> save(Key key, Value value) {
        return CompletableFuture.completedFuture(saved.put(key, value));
      }

      @Override
      public CompletableFuture<?> forget(String device) {
        throw new AssertionError("nobody called INIT");
      }
    };
  }
}
