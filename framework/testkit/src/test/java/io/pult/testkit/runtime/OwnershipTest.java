package io.pult.testkit.runtime;

import static io.pult.testkit.runtime.Bench.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pult.api.DeviceState;
import io.pult.api.ErrorCode;
import io.pult.api.Owner;
import io.pult.api.model.Property;
import io.pult.api.model.Resource;
import io.pult.api.model.Task;
import io.pult.runtime.Session;
import io.pult.runtime.StateFolder;
import io.pult.runtime.TableFile;
import io.pult.testkit.TestClient;
import io.pult.testkit.TestSetup;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OwnershipTest {
  private static final Resource KNOB = new Resource("knob", 16);
  private static final Property<Integer> TAKE = Property.integer32("TAKE").range(0, 15);
  private static final Task TIDY = Task.named("Tidy").urgent();

  private final Bench bench = new Bench();

  private TestSetup setup() {
    return bench.setup(
        model -> {
          model.resource(KNOB, (table, index) -> table.trigger(TIDY));
          model.task(TIDY, device -> device.link().send("tidy"));
          model.write(TAKE, (request, knob) -> request.claim(KNOB, knob));
          model
              .call("USE", device -> device.link().send("use"))
              .check(request -> request.requireOwner(KNOB, 3));
        });
  }

  @Test
  void aPartIsOneClientsUntilItCloses() {
    try (var pult = setup().start()) {
      TestClient tuner = pult.client("tuner");
      assertRefused(() -> pult.device().call("USE"), ErrorCode.NOT_OWNER, "held by nobody");
      tuner.device("DEV").set(TAKE, 3);
      assertRefused(
          () -> pult.device().set(TAKE, 3), ErrorCode.NOT_OWNER, "knob 3 of DEV is held by tuner");
      assertThat(pult.controller().report().clients().get(1).owns())
          .containsExactly("knob 3 of DEV");
      tuner.close();
      pult.device().set(TAKE, 3);
      pult.device().call("USE");
      assertThat(bench.take()).containsExactly("tidy", "use");
    }
  }

  @Test
  void aLeaseLastsWhileItsClientIsHeardAndEndsWhenItFallsSilent() {
    try (var pult = setup().start()) {
      AtomicInteger expired = new AtomicInteger();
      Session session = pult.controller().connect("quiet", "", "test", expired::incrementAndGet);
      for (int i = 0; i < 10; i++) {
        session.touch();
        pult.advance(Duration.ofMillis(4900));
      }
      assertThat(expired).hasValue(0);
      pult.advance(Duration.ofMillis(400));
      assertThat(expired).hasValue(1);
      assertThat(session.isClosed()).isTrue();
    }
  }

  @Test
  void theTableFileShowsOwnersAfterTheControllerHasGone(@TempDir Path state) throws IOException {
    Path copy = state.resolve("as-killed");
    try (var pult = setup().state(state).start()) {
      pult.client("tuner\n").device("DEV").set(TAKE, 3);
      assertThatThrownBy(() -> StateFolder.hold(state))
          .hasMessageStartingWith("another controller is using the state folder");
      Files.copy(state.resolve("table"), copy);
    }
    try (TableFile killed = TableFile.open(copy);
        TableFile stopped = TableFile.open(state)) {
      assertThat(killed.liveness()).isEqualTo(TableFile.Liveness.DEAD);
      assertThat(killed.view("dev", 0).owner(KNOB, 3)).contains(new Owner(2, "tuner\\u000a"));
      assertThat(killed.devices().get(0).state()).isEqualTo(DeviceState.READY);
      assertThat(stopped.liveness()).isEqualTo(TableFile.Liveness.STOPPED);
    }
  }
}
