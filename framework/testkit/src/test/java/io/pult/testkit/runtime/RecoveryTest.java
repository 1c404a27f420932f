package io.pult.testkit.runtime;

import static io.pult.testkit.runtime.Bench.assertRefused;
import static io.pult.testkit.runtime.Bench.codeOf;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.pult.api.DeviceState;
import io.pult.api.ErrorCode;
import io.pult.api.Quality;
import io.pult.api.Reading;
import io.pult.api.Restore;
import io.pult.api.Value;
import io.pult.api.model.Device;
import io.pult.api.model.Model;
import io.pult.api.model.Property;
import io.pult.api.model.Task;
import io.pult.testkit.TestDevice;
import io.pult.testkit.TestSubscription;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RecoveryTest {
  private static final Property<Integer> SENSOR = Property.integer32("SENSOR");
  private static final Property<Integer> DOUBLED = Property.integer32("DOUBLED");
  private static final Property<Integer> KEPT =
      Property.integer32("KEPT").restore(Restore.HARDWARE);
  private static final Property<Integer> SPEED = Property.integer32("SPEED").initial(0);

  private final Bench bench = new Bench();
  private boolean answers = true;

  private void declare(Model<Bench> model) {
    model.onStartup(device -> device.link().send("startup"));
    model.onColdStart(device -> start(device, "cold"));
    model.onWarmStart(device -> start(device, "warm"));
    model.onShutdown(device -> device.link().send("shutdown"));
    model.reading(SENSOR, ofMillis(100), device -> answering(device).sense());
    model.read(DOUBLED, request -> 2 * request.get(SENSOR));
    model.setting(KEPT, (device, value) -> answering(device).send("kept " + value));
    model.setting(SPEED, (device, value) -> answering(device).send("speed " + value));
  }

  private void start(Device<Bench> device, String kind) throws IOException {
    answering(device).send(kind);
  }

  private Bench answering(Device<Bench> device) {
    if (!answers) {
      throw ErrorCode.TIMEOUT.because("no answer");
    }
    return device.link();
  }

  @Test
  void aStartWritesNoSettingThatNobodyGave() {
    bench.start(this::declare).close();
    assertThat(bench.take()).containsExactly("startup", "cold", "shutdown", "finish");
  }

  @Test
  void aFailedLinkSaysSoEverywhereAndComesBackUnaided() {
    try (var pult = bench.start(this::declare)) {
      TestDevice device = pult.device();
      device.set(KEPT, 4);
      device.set(SPEED, 50);
      TestSubscription sensor = device.subscribe(SENSOR);
      bench.take();
      bench.plugged = false;
      pult.advance(ofSeconds(60));
      assertThat(device.read(DOUBLED).quality()).isEqualTo(Quality.INVALID);
      assertThat(device.read(KEPT).quality()).isEqualTo(Quality.STALE);
      assertThat(device.state()).isEqualTo(DeviceState.ERROR);
      assertRefused(() -> device.set(KEPT, 5), ErrorCode.OFFLINE, "link bus is down: unplugged");
      assertThat(device.report().ring()).hasSize(1);

      bench.plugged = true;
      pult.advance(ofSeconds(5));
      assertThat(bench.take()).containsExactly("warm", "kept 4");
      assertThat(device.state()).isEqualTo(DeviceState.READY);
      assertThat(device.read(KEPT).quality()).isEqualTo(Quality.GOOD);
      assertThat(device.read(SPEED).quality()).isEqualTo(Quality.STALE);
      assertThat(sensor.take())
          .extracting(update -> update.reading().quality())
          .containsExactly(Quality.GOOD, Quality.INVALID, Quality.GOOD);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 5, 15, 25})
  void aLinkThatDropsAtAnyStepEndsEachRequestOnce(int dropMillis) {
    try (var pult =
        bench.start(
            model -> {
              declare(model);
              model.call(
                  "STEPS",
                  one -> {
                    one.link().send("one");
                    one.then(
                        ofMillis(10),
                        two -> {
                          two.link().send("two");
                          two.then(ofMillis(10), three -> three.link().send("three"));
                        });
                  });
            })) {
      var first = pult.device().startCall("STEPS");
      var second = pult.device().startCall("STEPS");
      if (dropMillis > 0) {
        pult.advance(ofMillis(dropMillis));
      }
      bench.plugged = false;
      pult.advance(ofMillis(50));
      assertThat(first.isCompletedExceptionally()).isEqualTo(dropMillis < 20);
      assertThat(codeOf(second)).isEqualTo(ErrorCode.OFFLINE);
      bench.plugged = true;
      pult.advance(ofSeconds(1));
      assertThat(pult.device().read(SENSOR).quality()).isEqualTo(Quality.GOOD);
      assertThat(pult.controller().report().clients().get(0).inFlight()).isZero();
      pult.device().call("STEPS");
    }
  }

  @Test
  void neitherADeadLinkNorADeadDevicePreventsStartUp() {
    bench.plugged = false;
    answers = false;
    try (var pult = bench.start(this::declare)) {
      assertThat(pult.device().state()).isEqualTo(DeviceState.ERROR);
      bench.plugged = true;
      pult.advance(ofSeconds(30));
      assertRefused(
          () -> pult.device().set(KEPT, 1), ErrorCode.OFFLINE, "its start failed: no answer");
      answers = true;
      pult.advance(ofSeconds(10));
      assertThat(bench.take()).containsExactly("startup", "cold");
      assertThat(pult.device().report().errors()).isEmpty();
    }
  }

  @Test
  void aFailureEndsWhenItsEqmNextSucceeds() {
    try (var pult = bench.start(this::declare)) {
      pult.device().set(KEPT, 1);
      answers = false;
      assertRefused(() -> pult.device().set(KEPT, 2), ErrorCode.TIMEOUT, "no answer");
      pult.advance(ofSeconds(1));
      assertThat(pult.device().read(KEPT))
          .extracting(Reading::value, Reading::quality)
          .containsExactly(Value.of(1), Quality.STALE);
      assertThat(pult.device().read(SENSOR).quality()).isEqualTo(Quality.INVALID);
      answers = true;
      pult.advance(ofSeconds(1));
      assertThat(pult.device().report().errors())
          .extracting("text")
          .containsExactly("write KEPT: no answer");
      pult.device().set(KEPT, 2);
      assertThat(pult.device().state()).isEqualTo(DeviceState.READY);
    }
  }

  @Test
  void aModelMayHoldErrorsUntilReset() {
    try (var pult =
        bench.start(
            model -> {
              declare(model);
              model.holdErrorsUntilReset();
              model.call(
                  "BUG",
                  device -> {
                    throw new ArithmeticException("bug");
                  });
            })) {
      assertRefused(() -> pult.device().call("BUG"), ErrorCode.INTERNAL, "bug");
      assertRefused(() -> pult.device().set(KEPT, 1), ErrorCode.WRONG_STATE, "call RESET");
      pult.device().call("RESET");
      assertThat(pult.device().state()).isEqualTo(DeviceState.READY);
    }
  }

  @Test
  void resetKeepsSettingsAndInitReturnsToTheInitialOnes() {
    try (var pult = bench.start(this::declare)) {
      pult.device().set(KEPT, 4);
      pult.device().set(SPEED, 50);
      bench.take();
      pult.device().call("RESET");
      assertThat(bench.take()).containsExactly("warm", "kept 4");
      pult.device().call("INIT");
      assertThat(bench.take()).containsExactly("cold", "speed 0");
      assertThat(pult.device().read(KEPT).quality()).isEqualTo(Quality.INVALID);
      assertThat(pult.device().read(SPEED).quality()).isEqualTo(Quality.GOOD);
    }
  }

  @Test
  void aCommandWaitsForAStartInSeveralSteps() {
    try (var pult =
        bench.start(
            model -> {
              model.onWarmStart(
                  device -> device.then(ofMillis(50), next -> next.link().send("started")));
              model.call("GO", device -> device.link().send("go"));
            })) {
      bench.take();
      var reset = pult.device().startCall("RESET");
      pult.device().call("GO");
      assertThat(reset).isCompleted();
      assertThat(bench.take()).containsExactly("started", "go");
    }
  }

  @Test
  void aModelThatLooksForItsDeviceDecidesWhenItIsBack() {
    try (var pult =
        bench.start(
            model -> {
              model.onWarmStart(device -> device.link().send("warm"));
              model.reading(SENSOR, ofSeconds(1), device -> 1);
              model.every(
                  ofSeconds(60),
                  Task.named("Look").evenOffline(),
                  device -> {
                    if (answers) {
                      device.online();
                    } else {
                      device.offline("no card");
                    }
                  });
            })) {
      bench.take();
      answers = false;
      pult.advance(ofSeconds(61));
      answers = true;
      pult.advance(ofSeconds(58));
      assertThat(pult.device().isOnline()).isFalse();
      assertThat(pult.device().read(SENSOR).quality()).isEqualTo(Quality.INVALID);
      pult.advance(ofSeconds(1));
      assertThat(bench.take()).containsExactly("warm");
      assertThat(pult.device().read(SENSOR).quality()).isEqualTo(Quality.GOOD);
    }
  }
}
