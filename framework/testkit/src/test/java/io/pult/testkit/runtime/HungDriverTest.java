package io.pult.testkit.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.pult.api.ControllerReport;
import io.pult.api.DeviceState;
import io.pult.api.PultException;
import io.pult.api.Reading;
import io.pult.api.Selector;
import io.pult.api.model.DeviceModel;
import io.pult.api.model.Property;
import io.pult.runtime.Controller;
import io.pult.runtime.Reply;
import io.pult.runtime.Session;
import io.pult.testkit.TestController;
import io.pult.testkit.TestSetup;
import io.pult.testkit.VirtualClock;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** These need real threads. Their clock is still stepped. */
class HungDriverTest {
  private static final Property<Integer> SENSOR = Property.integer32("SENSOR");

  private final Bench bench = new Bench();
  private final VirtualClock clock = new VirtualClock();
  private final Semaphore release = new Semaphore(0);
  private Controller controller;
  private Session session;

  @BeforeEach
  void hang() throws IOException {
    DeviceModel<Bench> model =
        Bench.model(
            declared -> {
              declared.reading(SENSOR, Duration.ofMillis(100), device -> 1);
              declared.call("PING", device -> {});
              declared
                  .call(
                      "HANG",
                      device -> {
                        device.link().send("hanging");
                        release.acquireUninterruptibly();
                      })
                  .timeout(Duration.ofMinutes(1));
            });
    TestSetup setup =
        TestController.setup()
            .linkType(bench.type())
            .link("bad", "sim:bench")
            .device("BAD", model)
            .link("good", "sim:bench")
            .device("GOOD", model);
    controller = Controller.builder(setup.config(), setup.plugins()).clock(clock).start();
    session = controller.connect("test");
    await()
        .atMost(Duration.ofMinutes(1))
        .until(() -> request("BAD", "SENSOR").join().equals("GOOD"));
  }

  @AfterEach
  void stop() {
    release.release();
    controller.close();
  }

  private CompletableFuture<String> request(String device, String property) {
    CompletableFuture<String> outcome = new CompletableFuture<>();
    Reply reply =
        new Reply() {
          @Override
          public void value(Reading reading) {
            outcome.complete(reading.quality().name());
          }

          @Override
          public void done(boolean superseded) {
            outcome.complete("done");
          }

          @Override
          public void failed(PultException failure) {
            outcome.complete(failure.code() + " " + failure.getMessage());
          }
        };
    if (property.equals("SENSOR")) {
      session.read(controller.endpoint(device, property), Selector.NONE, 0, reply);
    } else {
      session.call(controller.endpoint(device, property), Selector.NONE, 0, reply);
    }
    return outcome;
  }

  private void until(BooleanSupplier condition) {
    await().atMost(Duration.ofMinutes(1)).until(condition::getAsBoolean);
  }

  @Test
  void aHungEqmIsNamedAndHarmsNoOtherLink() {
    var hanging = request("BAD", "HANG");
    until(() -> bench.log.contains("hanging"));
    var behind = request("BAD", "PING");
    clock.advance(Duration.ofSeconds(2));
    until(() -> request("BAD", "SENSOR").join().equals("STALE"));
    clock.advance(Duration.ofSeconds(4));
    assertThat(hanging.join())
        .isEqualTo("TIMEOUT link bad is hung: call HANG of BAD has not returned in 5s");
    assertThat(behind.join()).startsWith("TIMEOUT").contains("call HANG of BAD");
    assertThat(request("BAD", "SENSOR").join()).isEqualTo("INVALID");
    assertThat(controller.describe("BAD").device().state()).isEqualTo(DeviceState.ERROR);
    assertThat(request("GOOD", "PING").join()).isEqualTo("done");

    release.release();
    until(() -> controller.report().links().get(0).state() == ControllerReport.LinkState.DOWN);
    until(
        () -> {
          clock.advance(Duration.ofMillis(50));
          return request("BAD", "SENSOR").join().equals("GOOD");
        });
  }

  @Test
  void shutdownEndsByItsDeadlineAndNamesTheHungEqm() {
    var hanging = request("BAD", "HANG");
    until(() -> bench.log.contains("hanging"));
    assertThat(controller.stop(Duration.ofMillis(300)))
        .contains("link bad, which call HANG of BAD holds");
    assertThat(hanging.join()).isEqualTo("OFFLINE the controller is stopping");
  }
}
