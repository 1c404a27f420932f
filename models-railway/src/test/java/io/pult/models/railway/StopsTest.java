package io.pult.models.railway;

import static io.pult.models.railway.Paper.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import io.pult.api.ErrorCode;
import io.pult.api.config.Option;
import io.pult.api.config.Options;
import io.pult.models.railway.internal.codec.Steps;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

/** Nothing delays a stop, and no train starts unasked. */
class StopsTest extends Scripted {
  private static final String STOP_LOK1 = "92 00 01 93";
  private static final String STOP_LOK2 = "92 00 02 90";

  @Test
  void aStopAllBehindAThousandEmergencyStopsIsTheNextFrame() {
    List<CompletableFuture<Boolean>> queued = new ArrayList<>();
    for (int i = 0; i < 500; i++) {
      queued.add(lok1.startCall("ESTOP"));
      queued.add(pult.device("LOK2").startCall("ESTOP"));
    }
    rail.call(XpressNet.STOP);
    assertThat(li.frames.get(0)).isEqualTo(STOP_ALL);
    queued.forEach(pult::await);
    assertThat(li.commands()).containsOnly(STOP_ALL, STOP_LOK1, STOP_LOK2);
  }

  @Test
  void aQueuedRouteDoesNotStartALocoAfterItsEmergencyStop() {
    CompletableFuture<Boolean> route = rail.startSet(Route.ROUTE, new int[] {0x0E, 0xFF, 0xFF});
    lok1.call(Loco.ESTOP);
    pass(1000);
    assertThat(li.commands()).containsOnly(STOP_LOK1);
    assertFails(ErrorCode.WRONG_STATE, "a stop overtook it", () -> pult.await(route));
  }

  @Test
  void aChangeOfDirectionDoesNotSendAHandsetsSpeedThatCannotBeReadAgain() {
    li.on("E3 00 00 01", "E4 0C 8D 00 00 65");
    pass(1000);
    assertThat(lok1.get(Loco.SPEED)).isEqualTo(12);
    li.on("E3 00 00 01", "61 82 E3");
    lok1.set("DIRECTION", "reverse");
    assertThat(li.commands()).containsExactly("E4 13 00 01 00 F6");
  }

  @Test
  void aLocoThatALostClientWasTakingFromAHandsetIsStopped() {
    pult.close();
    li.on("E3 00 00 03", "E4 0C 80 00 00 68");
    li.on("E4 13 00 03", "61 81 E0", "61 81 E0", "01 04 05");
    pult =
        Paper.start(
            Paper.layout("sim:xpressnet", Options.NONE)
                .device("GUARDED", new Loco(), 3, Options.NONE.with(Loco.STOP_ON_LOST_CLIENT, true))
                .linkType(li));
    var driver = pult.client("driver");
    CompletableFuture<Boolean> speed = driver.device("GUARDED").startSet(Loco.SPEED, 12);
    pult.runUntil(() -> li.frames.contains("E4 13 00 03 8D 79"));
    driver.close();
    pass(2000);
    assertThat(speed).isDone();
    assertThat(li.commands()).endsWith("92 00 03 91");
  }

  @Test
  void theStepsAreReadAsTheyAreWritten() {
    for (Steps steps : Steps.values()) {
      assertThat(Loco.STEPS.parse(List.of(Option.format(steps)), Path.of("."))).isEqualTo(steps);
    }
  }
}
