package io.pult.workcell.internal.bus;

import static org.assertj.core.api.Assertions.assertThat;

import io.pult.workcell.internal.bus.BusSettings.Duplex;
import io.pult.workcell.internal.sim.SimulatedStation;
import java.io.IOException;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class InterruptsTest {
  private final Map<Integer, SimulatedStation> hardware = new TreeMap<>();
  private final Map<Integer, Station> stations = new TreeMap<>();

  private Rig start(Rig rig, int... addresses) throws IOException {
    for (int address : addresses) {
      hardware.put(address, rig.any(address));
      stations.put(address, rig.station(address));
      stations.get(address).sendMask();
    }
    rig.bus.open();
    rig.run(100);
    rig.words.clear();
    return rig;
  }

  @ParameterizedTest
  @CsvSource({
    "MEMORY,FULL,lines,40",
    "MEMORY,HALF,lines,40",
    "MEMORY,FULL,polled,40",
    "IO,FULL,lines,40",
    "IO,HALF,polled,40",
    "STATIONS,HALF,lines,20",
    "STATIONS,FULL,polled,20"
  })
  void stationsThatInterruptAtOnceAreEachServedOnceInPriorityOrder(
      Profile profile, Duplex duplex, String wiring, int count) throws IOException {
    int[] shuffled = IntStream.range(0, count).map(i -> i * 7 % count).toArray();
    Rig rig = start(new Rig(profile, duplex, "interrupts", wiring), shuffled);
    IntStream.of(shuffled).forEach(address -> hardware.get(address).request());
    rig.run(5000);
    assertThat(rig.interrupts)
        .isEqualTo(IntStream.range(0, count).mapToObj(i -> "S" + i + " request").toList());
    assertThat(stations.values()).allMatch(each -> IntStream.of(each.errors()).sum() == 0);
  }

  @Test
  void wiredLinesAtRestCauseNoTraffic() throws IOException {
    Rig rig = start(new Rig(Profile.MEMORY, Duplex.FULL), 1, 2);
    rig.run(10_000);
    assertThat(rig.traffic()).isEmpty();
  }

  @Test
  void theLastInTheChainAnswersForARequestThatHasGone() throws IOException {
    Rig rig = start(new Rig(Profile.MEMORY, Duplex.FULL), 1, 4);
    hardware.get(1).glitch();
    rig.run(1000);
    assertThat(rig.traffic()).isEqualTo("11F 010 108 008 040 060");
    assertThat(rig.interrupts).isEmpty();
    assertThat(stations.get(4).errors()).containsExactly(0, 0, 0, 0, 0, 0, 0, 1);
  }

  @ParameterizedTest
  @EnumSource(Profile.class)
  void aMaskedRequestWaitsAndBlocksNobody(Profile profile) throws IOException {
    Rig rig = start(new Rig(profile, Duplex.FULL), 1, 4);
    stations.get(1).wantMasked(true);
    stations.get(1).sendMask();
    hardware.values().forEach(SimulatedStation::request);
    rig.run(1000);
    assertThat(rig.interrupts).containsExactly("S4 request");
    assertThat(stations.get(1).status()).isEqualTo(new Status(false, true, 0));
    stations.get(1).wantMasked(false);
    stations.get(1).sendMask();
    rig.run(1000);
    assertThat(rig.interrupts).containsExactly("S4 request", "S1 request");
  }

  @ParameterizedTest
  @CsvSource({"MEMORY,lines", "STATIONS,polled", "IO,lines"})
  void aStormIsMaskedAndTheOthersAreServed(Profile profile, String wiring) throws IOException {
    Rig rig =
        start(new Rig(profile, Duplex.FULL, "interrupts", wiring, "interrupt-limit", "2"), 1, 4);
    hardware.get(1).storm(true);
    hardware.get(4).request();
    rig.run(5000);
    assertThat(rig.interrupts)
        .containsExactly("S1 request", "S1 request", "S1 trouble", "S4 request");
    assertThat(stations.get(1).isStorming()).isTrue();
    assertThat(hardware.get(1).isEnabled()).isFalse();
  }

  @ParameterizedTest
  @EnumSource(BusSettings.Wiring.class)
  void manyRequestsWithRestsBetweenAreNoStorm(BusSettings.Wiring wiring) throws IOException {
    Rig rig =
        start(
            new Rig(Profile.IO, Duplex.FULL, "interrupts", wiring.name(), "interrupt-limit", "2"),
            1);
    for (int i = 0; i < 20; i++) {
      hardware.get(1).request();
      rig.run(100);
    }
    assertThat(rig.interrupts).hasSize(20).containsOnly("S1 request");
  }

  @Test
  void aStationThatIsNotConfiguredIsMaskedAndReported() throws IOException {
    Rig rig = start(new Rig(Profile.MEMORY, Duplex.FULL), 4);
    SimulatedStation stranger = rig.any(2);
    stations.get(4).broadcastMask(false);
    stranger.request();
    rig.run(1000);
    assertThat(rig.interrupts).containsExactly("S4 trouble");
    assertThat(stations.get(4).takeStranger()).contains(new StationId(0, 2));
    assertThat(stranger.isEnabled()).isFalse();
  }

  @Test
  void aShortedLineIsReportedAndLookedIntoOnceASecond() throws IOException {
    Rig rig = start(new Rig(Profile.MEMORY, Duplex.FULL), 1, 14);
    hardware.get(1).shortLine(true);
    rig.run(500);
    assertThat(stations.get(1).isLineStuck()).isTrue();
    rig.words.clear();
    rig.run(10_000);
    assertThat(rig.words.stream().filter(word -> word == 0x11F)).hasSizeBetween(9, 10);
    hardware.values().forEach(SimulatedStation::request);
    rig.run(2000);
    hardware.get(1).shortLine(false);
    rig.run(100);
    assertThat(stations.get(1).isLineStuck()).isFalse();
    assertThat(rig.interrupts)
        .containsExactly("S1 trouble", "S14 request", "S1 request", "S1 trouble");
  }
}
