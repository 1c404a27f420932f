package io.pult.testkit.runtime;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import io.pult.api.model.Property;
import io.pult.testkit.TestController;
import io.pult.testkit.TestDevice;
import io.pult.testkit.TestSubscription;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class SteppedCommandTest {
  private static final Property<Integer> SPEED = Property.integer16("SPEED");
  private static final Property<Integer> SENSOR = Property.integer16("SENSOR");

  private final Bench bench = new Bench();
  private final TestController pult =
      bench.start(
          model -> {
            model
                .command(
                    SPEED,
                    (device, speed) -> device.then(ofMillis(10), later -> later.link().send(speed)))
                .latestWins();
            model.call("REVERSE", device -> device.link().send("reverse"));
            model.call("NEWS", device -> device.interrupt());
            model.query(SENSOR, device -> device.link().sense());
          });
  private final TestDevice device = pult.device();

  @AfterEach
  void stop() {
    pult.close();
  }

  @Test
  void aWriteGetsItsTurnBackWhenTheClientThatSupersededItGoes() {
    var mine = device.startSet(SPEED, 10);
    var other = pult.client("other");
    var theirs = other.device(device.name()).startSet(SPEED, 20);
    other.close();
    assertThat(pult.await(mine)).as("superseded").isFalse();
    assertThat(theirs).isCompletedExceptionally();
  }

  @Test
  void aWriteGetsItsTurnBackWhenTheOneThatSupersededItTimesOut() {
    var running = device.startSet(SPEED, 50);
    pult.runUntilIdle();
    var oldest = device.startSet(SPEED, 5);
    var patient = device.startSet(SPEED, 10);
    var hasty = device.timeout(ofMillis(1)).startSet(SPEED, 20);
    assertThat(pult.await(patient)).as("superseded").isFalse();
    assertThat(oldest).isCompletedWithValue(true);
    assertThat(running).isCompletedWithValue(false);
    assertThat(hasty).isCompletedExceptionally();
  }

  @Test
  void aCallDoesNotOvertakeItsClientsWriteThatWaitsForAnothersSteps() {
    var first = device.startSet(SPEED, 50);
    pult.runUntilIdle();
    var second = device.startSet(SPEED, 0);
    var reverse = device.startCall("REVERSE");
    assertThat(device.get(SENSOR)).isZero();
    assertThat(reverse).isNotDone();
    pult.await(reverse);
    assertThat(first).isDone();
    pult.await(second);
    assertThat(bench.take()).startsWith("50");
  }

  @Test
  void aWatchedQueryIsAskedAgainAtTheDevicesInterrupt() {
    TestSubscription sensor = device.subscribe(SENSOR);
    pult.runUntilIdle();
    bench.sensor = 7;
    device.call("NEWS");
    pult.runUntilIdle();
    assertThat(sensor.take(SENSOR)).containsExactly(0, 7);
  }
}
