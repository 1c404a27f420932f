package io.pult.workcell.internal;

import static io.pult.workcell.internal.Checks.assertRefused;
import static io.pult.workcell.internal.Checks.errors;
import static io.pult.workcell.internal.Checks.number;
import static io.pult.workcell.internal.Checks.numbers;
import static org.assertj.core.api.Assertions.assertThat;

import io.pult.api.DeviceState;
import io.pult.api.ErrorCode;
import io.pult.api.Quality;
import io.pult.api.TraceEntry;
import io.pult.api.Trigger;
import io.pult.api.Value;
import io.pult.testkit.TestController;
import io.pult.testkit.TestDevice;
import io.pult.testkit.TestSetup;
import io.pult.testkit.TestSubscription;
import io.pult.testkit.TestTrace;
import io.pult.workcell.internal.bus.BusSettings;
import io.pult.workcell.internal.sim.SimulatedMemory;
import io.pult.workcell.internal.sim.SimulatedStation;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class StationModelTest {
  private static final Duration CHECK = Duration.ofMillis(2500);

  private final MemoryModel model = new MemoryModel();
  private final TestController pult =
      TestController.setup().device("A", model, 1).device("B", model, 2).start();
  private final TestDevice a = pult.device("A");
  private final TestDevice panel = pult.device("A_SIM");

  @AfterEach
  void close() {
    pult.close();
  }

  @Test
  void fortyRequestsAtOnceRunFortyEqmsInPriorityOrder() {
    TestSetup setup = TestController.setup();
    IntStream.range(0, 40).map(i -> i * 7 % 40).forEach(at -> setup.device("M" + at, model, at));
    try (TestController full = setup.start()) {
      List<String> names = IntStream.range(0, 40).mapToObj(at -> "M" + at).toList();
      TestTrace trace = full.trace();
      for (int at = 39; at >= 0; at--) {
        full.hardware("M" + at + "_SIM", SimulatedStation.class).request();
      }
      full.advance(Duration.ofSeconds(5));
      assertThat(
              trace.take().stream()
                  .filter(entry -> entry.kind() == TraceEntry.Kind.EQM)
                  .map(TraceEntry::text)
                  .filter(text -> text.contains("REQUEST"))
                  .map(text -> text.replaceAll(".*\\b(M\\d+)\\b.*", "$1")))
          .isEqualTo(names);
      assertThat(names).allMatch(name -> number(full.device(name), "INTERRUPTS") == 1);
    }
  }

  @Test
  void aRequestReachesSubscribersByInterrupt() {
    TestSubscription interrupts = a.subscribe("INTERRUPTS", Trigger.ON_INTERRUPT);
    panel.call("GLITCH");
    pult.runUntilIdle();
    panel.call("REQUEST");
    pult.runUntilIdle();
    assertThat(interrupts.take())
        .extracting(update -> update.reading().value().asLong())
        .containsExactly(0L, 1L);
    pult.advance(CHECK);
    assertThat(numbers(pult.device("B"), "LINEERRORS")).endsWith(1);
  }

  @Test
  void aGroupMaskHoldsRequestsBackAndTheStatusShowsThem() {
    pult.device("B").set("GROUPMASK", "1");
    panel.call("REQUEST");
    pult.advance(CHECK);
    assertThat(number(a, "MASK")).isOne();
    assertThat(number(a, "STATUS") >> 8).isEqualTo(0b011);
    assertThat(number(a, "INTERRUPTS")).isZero();
    a.set("MASK", "0");
    pult.runUntilIdle();
    assertThat(number(a, "INTERRUPTS")).isOne();
    assertThat(number(pult.device("B_SIM"), "LAMPS")).isZero();
  }

  @Test
  void aStormIsMaskedAndReportedUntilTheMaskIsLifted() {
    panel.set("STORM", "1");
    pult.advance(Duration.ofSeconds(10));
    assertThat(number(a, "INTERRUPTS")).isEqualTo(50);
    assertThat(number(a, "MASK")).isOne();
    assertThat(a.state()).isEqualTo(DeviceState.ERROR);
    assertThat(errors(a)).contains("interrupts without end");
    panel.set("STORM", "0");
    a.set("MASK", "0");
    assertThat(a.state()).isEqualTo(DeviceState.READY);
  }

  @Test
  void aShortedLineIsReportedByEveryDeviceOfTheGroup() {
    panel.set("SHORT", "1");
    pult.advance(CHECK);
    assertThat(errors(pult.device("B"))).contains("no station has a request");
  }

  @Test
  void aSilentStationGoesOfflineAndComesBackUnaided() {
    panel.set("CONNECTED", "0");
    pult.advance(CHECK);
    assertThat(a.read("MASK").quality()).isEqualTo(Quality.INVALID);
    assertRefused(() -> a.params(0).read("CELL"), ErrorCode.OFFLINE, "station 1 of group 0");
    assertThat(numbers(a, "LINEERRORS")[0]).isGreaterThanOrEqualTo(4);
    assertThat(pult.device("B").state()).isEqualTo(DeviceState.READY);
    pult.advance(Duration.ofMinutes(1));
    panel.set("CONNECTED", "1");
    pult.advance(CHECK);
    assertThat(a.state()).isEqualTo(DeviceState.READY);
    assertThat(number(a, "MASK")).isZero();
  }

  @Test
  void requestsAreServedAgainAfterALinkFailureAndAPowerCycle() {
    pult.failLink();
    panel.call("REQUEST");
    pult.advance(CHECK);
    assertThat(number(a, "INTERRUPTS")).isOne();
    panel.call("POWERCYCLE");
    panel.call("REQUEST");
    pult.advance(CHECK);
    assertThat(number(a, "INTERRUPTS")).isEqualTo(2);
    assertThat(errors(a)).contains("lost its mask");
  }

  @Test
  void onANoisyLineEveryConfirmedWriteIsRight() {
    SimulatedMemory hardware = pult.hardware("A_SIM", SimulatedMemory.class);
    panel.set("NOISE", "0.02");
    int confirmed = 0;
    for (int i = 0; i < 500; i++) {
      var write = a.params(i % 64).startWrite("CELL", Value.of(i % 256));
      pult.runUntil(write::isDone);
      if (!write.isCompletedExceptionally()) {
        assertThat(hardware.cells()[i % 64]).isEqualTo(i % 256);
        confirmed++;
      }
      pult.runUntil(a::isOnline);
    }
    assertThat(confirmed).isGreaterThan(490);
    assertThat(LongStream.of(numbers(a, "LINEERRORS")).sum()).isPositive();
  }

  /** At half duplex a damaged word is a collision, so the station never counts as silent. */
  @Test
  void noValueLooksValidWhileEveryWordIsDamaged() {
    Map.of(
            new DigitalIoModel(), List.of("INPUTS", "OUTPUTS", "MASK"),
            new TerminalModel(), List.of("KEYS", "MASK"),
            new XyTableModel(), List.of("POSITION", "REFERENCE", "MOVING", "MASK"))
        .forEach(StationModelTest::assertInvalidDuringNoise);
  }

  private static void assertInvalidDuringNoise(StationModel kind, List<String> values) {
    try (TestController line =
        TestController.setup()
            .link("cell", "sim:workcell", Checks.option("duplex", BusSettings.Duplex.HALF))
            .device("S", kind, kind instanceof XyTableModel ? 11 : 0)
            .start()) {
      TestDevice station = line.device("S");
      line.device("S_SIM").set("NOISE", "1");
      line.advance(CHECK);
      assertThat(station.isOnline()).isTrue();
      assertThat(values).allMatch(name -> station.read(name).quality() == Quality.INVALID);
      line.device("S_SIM").set("NOISE", "0");
      line.advance(CHECK);
      assertThat(values).allMatch(name -> station.read(name).quality() == Quality.GOOD);
    }
  }
}
