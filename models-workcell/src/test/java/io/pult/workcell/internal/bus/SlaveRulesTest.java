package io.pult.workcell.internal.bus;

import static org.assertj.core.api.Assertions.assertThat;

import io.pult.workcell.internal.bus.BusSettings.Duplex;
import io.pult.workcell.internal.sim.SimulatedMemory;
import io.pult.workcell.internal.sim.SimulatedTerminal;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The simulated stations, given words that the master would not send. */
class SlaveRulesTest {
  private static final long TIMEOUT = 25_000_000;

  private static void send(Rig rig, int... words) {
    IntStream.of(words).forEach(rig.line::send);
  }

  private static void keepSilent(Rig rig) {
    int word;
    do {
      word = rig.line.receive(TIMEOUT);
    } while (word != Line.SILENCE);
  }

  @Test
  void aHalfCellIsDroppedAtTheTimeOutAndAtTheNextAddress() {
    Rig rig = new Rig(Profile.MEMORY, Duplex.FULL);
    SimulatedMemory station = rig.memory(1, 2);
    send(rig, 0x102, 0x085, 0x012);
    keepSilent(rig);
    send(rig, 0x034);
    send(rig, 0x102, 0x085, 0x012, 0x104, 0x034);
    assertThat(station.cells()).containsOnly(0);
    send(rig, 0x102, 0x085, 0x012, 0x034);
    assertThat(station.cells()[5]).isEqualTo(0x1234);
  }

  @Test
  void nobodyAnswersAReadOfAGroup() {
    Rig memory = new Rig(Profile.MEMORY, Duplex.FULL);
    memory.memory(1, 1);
    send(memory, 0x11E, 0x005, 0x19E, 0x040);
    assertThat(memory.traffic()).isEqualTo("11E 005 19E 040");

    Rig stations = new Rig(Profile.STATIONS, Duplex.FULL);
    stations.terminal(1);
    send(stations, 0x14F);
    assertThat(stations.traffic()).isEqualTo("14F");
  }

  @Test
  void aDisplayIgnoresAWrongSumALateSumAndWhatIsNoDigit() {
    Rig rig = new Rig(Profile.STATIONS, Duplex.FULL);
    SimulatedTerminal terminal = rig.terminal(1);
    send(rig, 0x181, 1, 2, 3, 4, 5, 16);
    send(rig, 0x181, 1, 2, 3, 4, 0x0A, 20);
    send(rig, 0x181, 1, 2, 3, 4, 5);
    keepSilent(rig);
    send(rig, 15);
    assertThat(terminal.display()).isEqualTo("0000000000");
    assertThat(rig.line.receive(TIMEOUT)).isEqualTo(Line.SILENCE);
  }

  @Test
  void twoStationsWithOneAddressTalkOverEachOther() {
    Rig rig = new Rig(Profile.MEMORY, Duplex.FULL);
    rig.memory(1, 1).store(0, 0b1100);
    rig.memory(1, 1).store(0, 0b1010);
    send(rig, 0x102, 0x000);
    assertThat(rig.traffic()).isEqualTo("102 002 000 008");
  }
}
