package io.pult.testkit.runtime;

import static io.pult.testkit.runtime.Bench.assertRefused;
import static io.pult.testkit.runtime.Bench.codeOf;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import io.pult.api.DeviceState;
import io.pult.api.ErrorCode;
import io.pult.api.Field;
import io.pult.api.Quality;
import io.pult.api.Reading;
import io.pult.api.Value;
import io.pult.api.model.Property;
import io.pult.runtime.Limits;
import io.pult.testkit.TestClient;
import io.pult.testkit.TestController;
import io.pult.testkit.TestDevice;
import io.pult.testkit.TestSubscription;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class RequestTest {
  private static final Property<Integer> LEVEL = Property.integer32("LEVEL").range(0, 9999);
  private static final Property<Integer> SPEED = Property.integer32("SPEED");
  private static final Property<Integer> COIL = Property.integer32("COIL");
  private static final Property<Integer> ASK =
      Property.integer32("ASK").params(Field.of("add", 0, 9));
  private static final Property<Integer> PER_BEAM = Property.integer32("PER_BEAM").slave();

  private final Bench bench = new Bench();
  private final TestController pult =
      bench
          .setup(
              model -> {
                model.setting(LEVEL, (device, level) -> device.link().send(level));
                model
                    .setting(SPEED, (device, speed) -> device.link().send("speed " + speed))
                    .latestWins();
                model.setting(
                    COIL,
                    (device, coil) -> {
                      device.link().send("on " + coil);
                      device.thenUrgently(ofMillis(100), next -> next.link().send("off " + coil));
                    });
                model.setting(PER_BEAM);
                model.query(ASK, device -> device.link().sense() + device.param(0));
                model.call(
                    "SLOW",
                    device -> device.clock().sleepUntil(device.clock().nanos() + 200_000_000));
                model
                    .call(
                        "STOP",
                        device -> {
                          device.link().send("stop");
                          device.refuseQueued(SPEED, "a stop overtook it");
                        })
                    .urgent();
                model.write(
                    Property.integer32("BUGGY"),
                    (request, value) -> {
                      throw new IllegalStateException("bug");
                    });
              })
          .limits(new Limits(Duration.ofSeconds(5), 1500, 2, 2000))
          .start();
  private final TestDevice device = pult.device();

  @AfterEach
  void stop() {
    pult.close();
  }

  @Test
  void aWriteIsConfirmedAndStoredOnlyAfterItsEqm() {
    var write = device.startSet(LEVEL, 7);
    assertThat(write).isNotDone();
    assertThat(device.read(LEVEL).quality()).isEqualTo(Quality.INVALID);
    pult.await(write);
    assertThat(bench.take()).containsExactly("7");
    assertThat(device.read(LEVEL))
        .extracting(Reading::value, Reading::quality)
        .containsExactly(Value.of(7), Quality.GOOD);
  }

  @Test
  void whatTheDeclarationForbidsReachesNoEqm() {
    assertRefused(() -> device.set(LEVEL, 10_000), ErrorCode.BAD_DATA, "0 to 9999");
    assertRefused(() -> device.params(10).read(ASK), ErrorCode.BAD_PARAMETER, "0 to 9");
    assertRefused(() -> device.call("LEVEL"), ErrorCode.WRONG_CLASS, "only read or write");
    assertRefused(() -> device.read("levle"), ErrorCode.NO_PROPERTY, "did you mean LEVEL?");
    assertRefused(() -> pult.device("DEW"), ErrorCode.NO_DEVICE, "did you mean DEV?");
    assertRefused(() -> device.vacc(16).read(PER_BEAM), ErrorCode.BAD_PARAMETER, "0 to 15");
    assertRefused(
        () -> device.set(PER_BEAM, 1), ErrorCode.BAD_PARAMETER, "name its virtual accelerator");
    assertThat(bench.take()).isEmpty();
  }

  @Test
  void aQueryAsksTheHardware() {
    bench.sensor = 40;
    assertThat(device.params(2).get(ASK)).isEqualTo(42);
  }

  @Test
  void aUsrThatThrowsFailsItsRequestAlone() {
    assertRefused(() -> device.set("BUGGY", "1"), ErrorCode.INTERNAL, "bug");
    assertThat(device.state()).isEqualTo(DeviceState.READY);
  }

  @Test
  void aCommandWhoseDeadlinePassedInTheQueueIsNeverSent() {
    var slow = device.startCall("SLOW");
    var late = device.timeout(ofMillis(100)).startSet(LEVEL, 1);
    pult.advance(ofMillis(500));
    assertThat(slow).isCompleted();
    assertThat(codeOf(late)).isEqualTo(ErrorCode.TIMEOUT);
    assertThat(bench.take()).isEmpty();
  }

  @Test
  void stepsFreeTheLinkAndKeepTheOrderOfOneProperty() {
    var first = device.startSet(COIL, 1);
    var second = device.startSet(COIL, 2);
    device.set(LEVEL, 5);
    assertThat(first).isNotDone();
    pult.await(second);
    assertThat(bench.take()).containsExactly("on 1", "5", "off 1", "on 2", "off 2");
  }

  @Test
  void stepsRunOnAfterTheDeadline() {
    assertRefused(
        () -> device.timeout(ofMillis(50)).set(COIL, 1), ErrorCode.TIMEOUT, "may yet take effect");
    pult.advance(ofMillis(50));
    assertThat(bench.take()).containsExactly("on 1", "off 1");
    assertThat(device.eqm("write COIL").overruns()).isEqualTo(1);
  }

  @Test
  void aQueuedWriteGivesWayToANewerOneButNeverPassesAnotherCommand() {
    var writes =
        List.of(
            device.startSet(SPEED, 1),
            device.startSet(SPEED, 2),
            device.startSet(LEVEL, 9),
            device.startSet(SPEED, 3));
    pult.runUntilIdle();
    assertThat(bench.take()).containsExactly("speed 2", "9", "speed 3");
    assertThat(writes.stream().map(CompletableFuture::join))
        .containsExactly(true, false, false, false);
  }

  @Test
  void aStopIsTakenAndSentFirstWhenTheQueueIsFull() {
    var speed = device.startSet(SPEED, 1);
    TestDevice other = pult.client("other").device("DEV");
    var own = IntStream.range(0, 1500).mapToObj(i -> device.startSet(LEVEL, i)).toList();
    var others = IntStream.range(0, 501).mapToObj(i -> other.startSet(LEVEL, i)).toList();
    assertThat(codeOf(own.get(1499))).isEqualTo(ErrorCode.OVERLOADED);
    assertThat(codeOf(others.get(500))).isEqualTo(ErrorCode.OVERLOADED);
    device.call("STOP");
    assertThat(bench.take()).containsExactly("stop");
    assertThat(codeOf(speed)).isEqualTo(ErrorCode.WRONG_STATE);
  }

  @Test
  void aFloodingClientDelaysAnotherByOneCommand() {
    var flood = IntStream.range(0, 1000).mapToObj(i -> device.startSet(LEVEL, i)).toList();
    pult.client("other").device("DEV").set(LEVEL, 9999);
    assertThat(bench.take()).containsExactly("0", "9999");
    pult.runUntilIdle();
    assertThat(flood).allMatch(CompletableFuture::isDone);
  }

  @Test
  void theQueuedCommandsOfAClientThatHasGoneAreNotSent() {
    TestClient client = pult.client("gone");
    var write = client.device("DEV").startSet(LEVEL, 1);
    client.close();
    pult.runUntilIdle();
    assertThat(codeOf(write)).isEqualTo(ErrorCode.OFFLINE);
    assertThat(bench.take()).isEmpty();
  }

  @Test
  void subscriptionsOfOneConnectionAreLimited() {
    device.subscribe(LEVEL);
    TestSubscription second = device.subscribe(LEVEL);
    assertRefused(() -> device.subscribe(LEVEL), ErrorCode.OVERLOADED, "2 subscriptions");
    second.close();
    assertThat(device.subscribe(LEVEL).take()).hasSize(1);
  }
}
