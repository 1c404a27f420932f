package io.pult.workcell.internal;

import static io.pult.workcell.internal.Checks.assertRefused;
import static io.pult.workcell.internal.Checks.errors;
import static io.pult.workcell.internal.Checks.number;
import static io.pult.workcell.internal.DigitalIoModel.OUTPUTS;
import static org.assertj.core.api.Assertions.assertThat;

import io.pult.api.ErrorCode;
import io.pult.api.Value;
import io.pult.runtime.Limits;
import io.pult.runtime.SettingsStore;
import io.pult.testkit.TestController;
import io.pult.testkit.TestDevice;
import io.pult.testkit.TestSetup;
import io.pult.testkit.TestTrace;
import io.pult.workcell.internal.sim.SimulatedIo;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class DigitalIoModelTest {
  private final DigitalIoModel model = new DigitalIoModel();
  private final TestController pult =
      TestController.setup().device("A", model, 20).device("B", model, 35).start();
  private final TestDevice a = pult.device("A");
  private final TestDevice b = pult.device("B");

  @BeforeEach
  void switchOn() {
    a.set("SAFEVALUE", "0x01");
    b.set("SAFEVALUE", "0x02");
    a.set(OUTPUTS, 0xF0);
    b.set(OUTPUTS, 0xF0);
  }

  @AfterEach
  void close() {
    pult.close();
  }

  private List<Integer> outputs() {
    return Stream.of("A_SIM", "B_SIM")
        .map(name -> pult.hardware(name, SimulatedIo.class).outputs())
        .toList();
  }

  @Test
  void aChangeOfAnInputArrivesByInterrupt() {
    pult.device("A_SIM").set("INPUTS", "0x81");
    pult.runUntilIdle();
    assertThat(number(a, "INPUTS")).isEqualTo(0x81);
    assertThat(number(a, "INTERRUPTS")).isOne();
  }

  @Test
  void oneOutputSwitchesAlone() {
    a.params(1).set("OUTPUT", "1");
    a.params(7).set("OUTPUT", "0");
    assertThat(outputs()).containsExactly(0x72, 0xF0);
    assertThat(number(a.params(1), "OUTPUT")).isOne();
  }

  @Test
  void safeOvertakesAFullQueueAndNoQueuedWriteUndoesIt() {
    List<CompletableFuture<Boolean>> queued = new ArrayList<>();
    for (String name : List.of("A", "B")) {
      TestDevice device = pult.client("flood" + name).device(name);
      for (int i = 0; i < Limits.DEFAULT.inFlight(); i++) {
        queued.add(
            i % 2 == 0
                ? device.startSet(OUTPUTS, 0xFF)
                : device.params(7).startWrite("OUTPUT", Value.of(1)));
      }
    }
    assertRefused(() -> a.set(OUTPUTS, 0xFF), ErrorCode.OVERLOADED, "4096");
    TestTrace trace = pult.trace();

    a.call("SAFE");

    assertThat(trace.takeSent().stream().map(hex -> hex.replace(" ", "")))
        .startsWith("01B4", "01F4", "01B4", "01F4");
    pult.advance(Duration.ofSeconds(10));
    assertThat(outputs()).containsExactly(0x01, 0x02);
    assertThat(number(b, "OUTPUTS")).isEqualTo(0x02);
    queued.forEach(
        write -> assertRefused(() -> pult.await(write), ErrorCode.WRONG_STATE, "safe values"));
  }

  @Test
  void hardSafeTakesTheWiredValues() {
    pult.device("B_SIM").set("HARDSAFEVALUE", "0x18");
    a.call("HARDSAFE");
    assertThat(outputs()).containsExactly(0x00, 0x18);
    assertThat(number(b, "OUTPUTS")).isEqualTo(0x18);
  }

  @Test
  void safeThroughAnOfflineDeviceStillReachesTheOthers() {
    pult.device("A_SIM").set("CONNECTED", "0");
    pult.runUntil(() -> !a.isOnline());
    assertRefused(() -> a.call("SAFE"), ErrorCode.HARDWARE, "but A did not confirm");
    assertThat(outputs()).containsExactly(0xF0, 0x02);
  }

  @Test
  void safeHoldsInAStationThatHasJustForgottenItsValue() {
    pult.device("B_SIM").call("POWERCYCLE");
    a.call("SAFE");
    assertThat(outputs()).containsExactly(0x01, 0x02);
  }

  @Test
  void aStationThatReturnsGetsItsSafeValueButNotItsOutputs() {
    TestDevice panel = pult.device("A_SIM");
    panel.set("CONNECTED", "0");
    panel.call("POWERCYCLE");
    pult.runUntil(() -> !a.isOnline());
    panel.set("CONNECTED", "1");
    pult.advance(Duration.ofSeconds(5));
    assertThat(number(panel, "SAFEVALUE")).isOne();
    assertThat(number(a, "SAFEVALUE")).isOne();
    assertThat(number(a, "OUTPUTS")).isZero();
  }

  @Test
  void noKindOfRestartSwitchesAnOutput() {
    a.call("RESET");
    b.call("INIT");
    pult.failLink();
    pult.advance(Duration.ofSeconds(5));
    assertThat(outputs()).containsExactly(0xF0, 0xF0);
    assertThat(number(b, "OUTPUTS")).isEqualTo(0xF0);
    assertThat(number(b, "SAFEVALUE")).isEqualTo(0x02);
  }

  @Test
  void aNewControllerRestoresTheSafeValueAndNoOutput() {
    Map<SettingsStore.Key, Value> kept = new HashMap<>();
    SettingsStore store =
        new SettingsStore() {
          @Override
          public Map<Key, Value> saved(String device) {
            return Map.copyOf(kept);
          }

          @Override
          public CompletableFuture<?> save(Key key, Value value) {
            return CompletableFuture.completedFuture(kept.put(key, value));
          }

          @Override
          public CompletableFuture<?> forget(String device) {
            return SettingsStore.NONE.forget(device);
          }
        };
    TestSetup setup = TestController.setup().settings(store).device("A", model, 20);
    try (TestController first = setup.start()) {
      first.device().set("SAFEVALUE", "0x0C");
      first.device().set(OUTPUTS, 0xF0);
    }
    try (TestController second = setup.start()) {
      assertThat(number(second.panel(), "SAFEVALUE")).isEqualTo(0x0C);
      assertThat(number(second.device(), "SAFEVALUE")).isEqualTo(0x0C);
      assertThat(number(second.panel(), "OUTPUTS")).isZero();
    }
  }

  @Test
  void outputsThatChangeUnaskedAreReportedAndLeftAlone() {
    pult.device("A_SIM").call("POWERCYCLE");
    pult.advance(Duration.ofSeconds(5));
    assertThat(errors(a)).contains("from 0xF0 to 0x00");
    assertThat(outputs()).containsExactly(0x00, 0xF0);
  }
}
