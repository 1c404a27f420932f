package io.pult.workcell.internal.bus;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pult.api.ErrorCode;
import io.pult.api.PultException;
import io.pult.workcell.internal.bus.BusSettings.Duplex;
import io.pult.workcell.internal.sim.Noise;
import io.pult.workcell.internal.sim.SimulatedIo;
import io.pult.workcell.internal.sim.SimulatedMemory;
import io.pult.workcell.internal.sim.SimulatedStation;
import io.pult.workcell.internal.sim.SimulatedTable;
import io.pult.workcell.internal.sim.SimulatedTerminal;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Every operation, with each single bit of each of its words flipped, and with each word lost, on a
 * line where every address has a station that a damaged word could reach.
 */
class LineFaultsTest {
  /** Sets up a line and returns what to do on it, with its assertions. */
  @FunctionalInterface
  interface Scenario {
    Run prepare(Rig rig) throws IOException;
  }

  @FunctionalInterface
  interface Run {
    void run() throws IOException;
  }

  private static void underEveryFault(Profile profile, Scenario scenario) throws IOException {
    for (Duplex duplex : Duplex.values()) {
      int words = play(new Rig(profile, duplex), scenario, -1, 0);
      assertThat(words).isPositive();
      for (int word = 0; word < words; word++) {
        for (int bit = 0; bit <= Noise.LOSE; bit++) {
          try {
            play(new Rig(profile, duplex), scenario, word, bit);
          } catch (AssertionError | PultException e) {
            throw new AssertionError(duplex + " duplex, word " + word + ", bit " + bit, e);
          }
        }
      }
    }
  }

  private static int play(Rig rig, Scenario scenario, int word, int bit) throws IOException {
    Run run = scenario.prepare(rig);
    rig.words.clear();
    rig.line.noise().once(word, bit);
    run.run();
    return rig.words.size();
  }

  private static <S> List<S> all(int from, int to, IntFunction<S> plugIn) {
    return IntStream.range(from, to).mapToObj(plugIn).toList();
  }

  /** Among the values are address words, local words and masks, which a flipped D8 makes real. */
  @ParameterizedTest
  @CsvSource({"1,0x00", "1,0x46", "1,0x22", "1,0x85", "1,0xFF", "2,0x22E0", "2,0x8546", "2,0x4685"})
  void aConfirmedCellIsRightAndNeverHalfWritten(int bytes, int value) throws IOException {
    int old = bytes == 1 ? 0x85 : 0x7719;
    underEveryFault(
        Profile.MEMORY,
        rig -> {
          SimulatedMemory hardware = all(0, 40, at -> rig.memory(at, bytes)).get(23);
          hardware.store(5, old);
          Set<Integer> held = new HashSet<>();
          rig.line.tap(
              word -> {
                rig.words.add(word);
                held.add(hardware.cells()[5]);
              });
          return () -> {
            new Memory(rig.station(23), bytes).write(5, value);
            assertThat(hardware.cells()[5]).isEqualTo(value);
            assertThat(IntStream.of(hardware.cells()).sum()).isEqualTo(value);
            if (bytes == 2) {
              assertThat(held)
                  .doesNotContain((value & 0xFF00) | (old & 0xFF), (old & 0xFF00) | (value & 0xFF));
            }
          };
        });
  }

  @ParameterizedTest
  @CsvSource({"1,0xA5,4", "1,0x00,34", "2,0x1234,4"})
  void aCellReadsRight(int bytes, int value, int cell) throws IOException {
    underEveryFault(
        Profile.MEMORY,
        rig -> {
          all(0, 40, at -> rig.memory(at, bytes)).get(23).store(cell, value);
          return () -> assertThat(new Memory(rig.station(23), bytes).read(cell)).isEqualTo(value);
        });
  }

  @ParameterizedTest
  @CsvSource({"false,1,0x46", "false,2,0x85E0", "true,1,0xC5", "true,2,0x1234"})
  void aBroadcastIsRightInEveryStationOnceItIsReadBack(boolean global, int bytes, int value)
      throws IOException {
    underEveryFault(
        Profile.MEMORY,
        rig -> {
          List<SimulatedMemory> hardware = all(0, 40, at -> rig.memory(at, bytes));
          List<Integer> addresses = global ? List.of(23, 7, 39) : List.of(23, 20, 27);
          List<Memory> memories =
              addresses.stream().map(at -> new Memory(rig.station(at), bytes)).toList();
          return () -> {
            memories.get(0).broadcast(global, 5, value);
            for (Memory memory : memories) {
              memory.ensure(5, value);
            }
            assertThat(addresses).allMatch(at -> hardware.get(at).cells()[5] == value);
          };
        });
  }

  /** The sum of the second is that of its first three words, so a table would confirm it too. */
  @ParameterizedTest
  @CsvSource({"1234567890,false", "0102030600,false", "8191808199,false", "1234567890,true"})
  void aConfirmedDisplayIsRightAndNeverHalfWritten(String digits, boolean broadcast)
      throws IOException {
    underEveryFault(
        Profile.STATIONS,
        rig -> {
          SimulatedTerminal hardware = all(0, 10, rig::terminal).get(7);
          all(10, 20, rig::table);
          Terminal terminal = new Terminal(rig.station(7));
          terminal.show("5555555555");
          Set<String> shown = new HashSet<>();
          rig.line.tap(
              word -> {
                rig.words.add(word);
                shown.add(hardware.display());
              });
          return () -> {
            if (broadcast) {
              terminal.broadcast(digits);
            }
            terminal.show(digits);
            assertThat(hardware.display()).isEqualTo(digits);
            assertThat(shown).isSubsetOf("5555555555", digits);
          };
        });
  }

  @Test
  void keysReadRight() throws IOException {
    underEveryFault(
        Profile.STATIONS,
        rig -> {
          SimulatedTerminal hardware = all(0, 10, rig::terminal).get(7);
          all(10, 20, rig::table);
          hardware.key(64, true);
          hardware.key(3, true);
          return () -> assertThat(new Terminal(rig.station(7)).keys()).containsExactly(64, 3);
        });
  }

  @Test
  void aConfirmedTargetIsRightAndAMovingTableReadsWhereItWas() throws IOException {
    underEveryFault(
        Profile.STATIONS,
        rig -> {
          all(0, 10, rig::terminal);
          SimulatedTable hardware = all(10, 20, rig::table).get(7);
          Axes axes = new Axes(rig.station(17));
          return () -> {
            axes.moveTo(718, 359);
            assertThat(hardware.target()).containsExactly(718, 359);
            rig.run(200);
            int before = hardware.position()[0];
            assertThat(axes.position()[0]).isBetween(before, hardware.position()[0]);
            axes.home();
            assertThat(hardware.target()).containsExactly(0, 0);
          };
        });
  }

  /** The limit that the manual states: the sum leaves out the address. */
  @Test
  void aDamagedAddressMovesTheNeighbourAtFullDuplexOnly() throws IOException {
    for (Duplex duplex : Duplex.values()) {
      Rig rig = new Rig(Profile.STATIONS, duplex);
      List<SimulatedTable> tables = all(10, 12, rig::table);
      rig.line.noise().once(0, 0);
      new Axes(rig.station(10)).moveTo(5, 6);
      assertThat(tables.get(0).target()).containsExactly(5, 6);
      assertThat(tables.get(1).target()[0]).isEqualTo(duplex == Duplex.FULL ? 5 : 0);
    }
  }

  @Test
  void addressesThatDifferInTwoBitsKeepOtherTablesStill() throws IOException {
    underEveryFault(
        Profile.STATIONS,
        rig -> {
          IntStream.of(0, 3, 5, 6, 9).forEach(rig::terminal);
          List<SimulatedTable> others = Stream.of(12, 14, 18).map(rig::table).toList();
          rig.table(11);
          return () -> {
            new Axes(rig.station(11)).moveTo(718, 359);
            new Terminal(rig.station(3)).show("0102030600");
            assertThat(others).allMatch(table -> Arrays.equals(table.target(), new int[2]));
          };
        });
  }

  @ParameterizedTest
  @CsvSource({"0x00", "0x80", "0x8C", "0xC0", "0xFF"})
  void confirmedOutputsAndSafeValuesAreRight(int value) throws IOException {
    underEveryFault(
        Profile.IO,
        rig -> {
          SimulatedIo hardware = all(0, 40, rig::io).get(23);
          Ports ports = new Ports(rig.station(23));
          ports.setOutputs(0x11);
          ports.setSafeValue(0x11);
          return () -> {
            ports.setOutputs(value);
            assertThat(hardware.outputs()).isEqualTo(value);
            ports.setSafeValue(value);
            assertThat(hardware.softwareSafe()).isEqualTo(value);
          };
        });
  }

  @Test
  void inputsAndRegistersReadRight() throws IOException {
    underEveryFault(
        Profile.IO,
        rig -> {
          SimulatedIo hardware = all(0, 40, rig::io).get(20);
          hardware.inputs(0x3C);
          hardware.hardwareSafe(0x81);
          Ports ports = new Ports(rig.station(20));
          ports.setOutputs(0x55);
          ports.setSafeValue(0x0F);
          return () ->
              assertThat(
                      List.of(
                          ports.inputs(),
                          ports.outputs(),
                          ports.safeValue(true),
                          ports.safeValue(false)))
                  .containsExactly(0x3C, 0x55, 0x81, 0x0F);
        });
  }

  @ParameterizedTest
  @CsvSource({"true,0x81", "false,0x0F"})
  void theSafeBroadcastAloneSurvivesOneFault(boolean wired, int safe) throws IOException {
    underEveryFault(
        Profile.IO,
        rig -> {
          List<SimulatedIo> hardware = List.of(rig.io(23), rig.io(31));
          List<Ports> ports = List.of(new Ports(rig.station(23)), new Ports(rig.station(31)));
          for (int i = 0; i < 2; i++) {
            hardware.get(i).hardwareSafe(0x81);
            ports.get(i).setSafeValue(0x0F);
            ports.get(i).setOutputs(0xFF);
          }
          return () -> {
            ports.get(0).broadcastSafe(wired);
            assertThat(hardware).extracting(SimulatedIo::outputs).containsOnly(safe);
          };
        });
  }

  @ParameterizedTest
  @EnumSource(Profile.class)
  void aConfirmedMaskIsRightAndTheStatusSaysSo(Profile profile) throws IOException {
    underEveryFault(
        profile,
        rig -> {
          SimulatedStation hardware = all(0, 20, rig::any).get(7);
          Station station = rig.station(7);
          return () -> {
            station.sendMask();
            assertThat(hardware.isEnabled()).isTrue();
            assertThat(station.status()).isEqualTo(new Status(true, false, 0));
            station.broadcastMask(true);
            station.sendMask();
            assertThat(hardware.isEnabled()).isFalse();
          };
        });
  }

  @ParameterizedTest
  @EnumSource(Profile.class)
  void aRequestIsServedExactlyOnce(Profile profile) throws IOException {
    underEveryFault(
        profile,
        rig -> {
          List<SimulatedStation> hardware = all(0, 20, rig::any);
          for (int address = 0; address < 20; address++) {
            rig.station(address).sendMask();
          }
          return () -> {
            hardware.get(3).request();
            rig.run(1000);
            assertThat(rig.interrupts).containsExactly("S3 request");
            assertThat(hardware.get(3).isRequesting()).isFalse();
          };
        });
  }

  @Test
  void aSilentStationGetsFourAttemptsAndThenOneAtATime() {
    Rig rig = new Rig(Profile.MEMORY, Duplex.FULL);
    Memory memory = new Memory(rig.station(1), 1);
    assertThatThrownBy(() -> memory.read(0))
        .hasFieldOrPropertyWithValue("code", ErrorCode.OFFLINE)
        .hasMessage("station 1 of group 0 does not answer: no echo came");
    assertThat(rig.traffic()).isEqualTo("102 102 102 102");
    assertThatThrownBy(() -> memory.read(0)).isInstanceOf(PultException.class);
    assertThat(rig.traffic()).isEqualTo("102");
    assertThat(memory.station().errors()).containsExactly(5, 0, 0, 0, 0, 0, 2, 0);
  }

  @ParameterizedTest
  @CsvSource({
    "MEMORY,FULL,0,9,TIMEOUT", "MEMORY,FULL,1,3,ECHO", "STATIONS,FULL,1,0,SUM",
    "MEMORY,HALF,0,3,COLLISION", "MEMORY,FULL,3,8,FORMAT", "MEMORY,FULL,3,0,MISMATCH"
  })
  void eachErrorIsCountedByItsKind(
      Profile profile, Duplex duplex, int word, int bit, LineError.Kind kind) throws IOException {
    Rig rig = new Rig(profile, duplex);
    rig.any(1);
    Station station = rig.station(1);
    rig.line.noise().once(word, bit);
    if (profile == Profile.MEMORY) {
      new Memory(station, 1).read(0);
    } else {
      new Terminal(station).keys();
    }
    int[] expected =
        Stream.of(LineError.Kind.values()).mapToInt(each -> each == kind ? 1 : 0).toArray();
    assertThat(station.errors()).isEqualTo(expected);
  }
}
