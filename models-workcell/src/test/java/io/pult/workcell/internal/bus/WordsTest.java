package io.pult.workcell.internal.bus;

import static org.assertj.core.api.Assertions.assertThat;

import io.pult.workcell.internal.bus.BusSettings.Duplex;
import io.pult.workcell.internal.bus.IoProtocol.Register;
import io.pult.workcell.internal.sim.SimulatedIo;
import io.pult.workcell.internal.sim.SimulatedMemory;
import io.pult.workcell.internal.sim.SimulatedStation;
import io.pult.workcell.internal.sim.SimulatedTerminal;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Every transaction, word by word. The expected words are written out bit field by bit field. */
class WordsTest {
  private static final StationId S23 = new StationId(2, 3);

  private static void assertWords(Rig rig, String... bits) {
    assertThat(rig.traffic())
        .isEqualTo(
            Stream.of(bits)
                .map(word -> word.replace(" ", ""))
                .map(word -> word.length() == 9 ? Wire.hex(Integer.parseInt(word, 2)) : "?")
                .collect(Collectors.joining(" ")));
  }

  @ParameterizedTest
  @EnumSource(Duplex.class)
  void memoryCellsAreEchoedOnWriteAndPlainOnRead(Duplex duplex) throws Exception {
    Rig rig = new Rig(Profile.MEMORY, duplex);
    rig.memory(23, 1);
    rig.memory(9, 2);
    MemoryProtocol master = new MemoryProtocol(rig.bus.wire);

    // M GB G1G0 A3..A0 I, then M W/R 0 A5..A0
    master.write(S23, 37, 1, 0xA5);
    assertWords(
        rig,
        "1 0 10 0011 0",
        "0 0 10 0011 0",
        "0 1 0 100101",
        "0 1 0 100101",
        "0 10100101",
        "0 10100101");
    assertThat(master.read(S23, 37, 1)).isEqualTo(0xA5);
    assertWords(rig, "1 0 10 0011 0", "0 0 10 0011 0", "0 0 0 100101", "0 10100101");

    master.write(new StationId(0, 9), 63, 2, 0x12F0);
    assertWords(
        rig,
        "1 0 00 1001 0",
        "0 0 00 1001 0",
        "0 1 0 111111",
        "0 1 0 111111",
        "0 00010010",
        "0 00010010",
        "0 11110000",
        "0 11110000");
    assertThat(master.read(new StationId(0, 9), 63, 2)).isEqualTo(0x12F0);
    assertWords(rig, "1 0 00 1001 0", "0 0 00 1001 0", "0 0 0 111111", "0 00010010", "0 11110000");
  }

  @ParameterizedTest
  @EnumSource(Duplex.class)
  void memoryBroadcastsReachTheirStationsAndGetNoEcho(Duplex duplex) throws Exception {
    Rig rig = new Rig(Profile.MEMORY, duplex);
    List<SimulatedMemory> stations =
        List.of(rig.memory(23, 1), rig.memory(24, 1), rig.memory(3, 1));
    Memory memory = new Memory(rig.station(23), 1);

    memory.broadcast(false, 1, 7);
    assertWords(rig, "1 0 10 1111 0", "0 1 0 000001", "0 00000111");
    assertThat(stations).extracting(each -> each.cells()[1]).containsExactly(7, 7, 0);
    memory.broadcast(true, 1, 9);
    assertWords(rig, "1 1 00 1111 0", "0 1 0 000001", "0 00001001");
    assertThat(stations).extracting(each -> each.cells()[1]).containsExactly(9, 9, 9);
    memory.station().broadcastMask(false);
    assertWords(rig, "1 0 10 1111 0", "0 1 1 1 0 0000");
    assertThat(stations).extracting(SimulatedStation::isEnabled).containsExactly(true, true, false);
  }

  @ParameterizedTest
  @EnumSource(Duplex.class)
  void memoryRequestsAreIdentifiedReadAndAcknowledged(Duplex duplex) throws Exception {
    Rig rig = new Rig(Profile.MEMORY, duplex);
    rig.memory(23, 1).request();
    Protocol master = rig.bus.protocol;

    // M W/R 1 IE AI xxxx
    master.enable(S23, true);
    assertWords(rig, "1 0 10 0011 0", "0 0 10 0011 0", "0 1 1 1 0 0000", "0 1 1 1 0 0000");
    assertThat(master.identify(2)).isEqualTo(S23);
    assertWords(rig, "1 0 10 1111 1", "0 10 0011 00");
    assertThat(Status.decode(master.status(S23))).isEqualTo(new Status(true, true, 0));
    assertWords(rig, "1 0 10 0011 0", "0 0 10 0011 0", "0 0 1 0 0 0000", "0 0 1 1 1 0000");
    master.acknowledge(S23);
    assertWords(rig, "1 0 10 0011 0", "0 0 10 0011 0", "0 1 1 1 1 0011", "0 1 1 1 1 0011");
    master.enable(S23, false);
    assertWords(rig, "1 0 10 0011 0", "0 0 10 0011 0", "0 1 1 0 0 0000", "0 1 1 0 0 0000");
  }

  @ParameterizedTest
  @EnumSource(Duplex.class)
  void aTerminalTakesFiveWordsAndGivesTwoEachWithTheirSum(Duplex duplex) throws Exception {
    Rig rig = new Rig(Profile.STATIONS, duplex);
    SimulatedTerminal hardware = rig.terminal(6);
    Terminal terminal = new Terminal(rig.station(6));

    // M W/R SR IE G0 A3..A0; 0x12 + 0x34 + 0x56 + 0x78 + 0x90 = 0x1A4
    terminal.show("1234567890");
    assertWords(
        rig,
        twice(
            "1 1 0 0 0 0110",
            "0 0001 0010",
            "0 0011 0100",
            "0 0101 0110",
            "0 0111 1000",
            "0 1001 0000",
            "0 10100100",
            "0 10100100"));
    assertThat(hardware.display()).isEqualTo("1234567890");

    hardware.key(64, true);
    hardware.key(5, true);
    assertThat(terminal.keys()).containsExactly(64, 5);
    assertWords(rig, twice("1 0 0 0 0 0110", "0 01 000000", "0 00 000101", "0 01000101"));

    terminal.broadcast("0000000042");
    assertThat(rig.traffic()).isEqualTo("18F 000 000 000 000 042 042");
    assertThat(hardware.display()).isEqualTo("0000000042");
  }

  @ParameterizedTest
  @EnumSource(Duplex.class)
  void aPositionIsThreeWordsAndTheSumOfAllThree(Duplex duplex) throws Exception {
    Rig rig = new Rig(Profile.STATIONS, duplex);
    rig.table(12);
    Axes axes = new Axes(rig.station(12));

    // X = 1011001 110, Y = 0101 100111; 0x59 + 0x65 + 0x27 = 0xE5
    axes.moveTo(718, 359);
    assertWords(
        rig,
        twice(
            "1 1 0 0 1 0010",
            "0 0 1011001",
            "0 0 110 0101",
            "0 00 100111",
            "0 11100101",
            "0 11100101"));
    rig.run(3000);
    assertThat(axes.position()).containsExactly(718, 359);
    assertWords(
        rig, twice("1 0 0 0 1 0010", "0 0 1011001", "0 0 110 0101", "0 00 100111", "0 11100101"));
    axes.home();
    assertThat(rig.traffic()).isEqualTo("192 080 000 000 080 080 192 080 000 000 080 080");
  }

  @ParameterizedTest
  @EnumSource(Duplex.class)
  void theStationsProfileMasksAndAsksInTheAddressWord(Duplex duplex) throws Exception {
    Rig rig = new Rig(Profile.STATIONS, duplex);
    rig.table(12).request();
    StationId table = new StationId(1, 2);
    Protocol master = rig.bus.protocol;

    master.enable(table, false);
    assertWords(rig, "1 1 1 0 1 0010");
    rig.station(12).broadcastMask(false);
    assertWords(rig, "1 1 1 1 1 1111");
    assertThat(master.identify(1)).isEqualTo(table);
    assertWords(rig, "1 0 0 0 1 1111", "0 1 0010 000");
    assertThat(Status.decode(master.status(table))).isEqualTo(new Status(true, true, 0b11));
    assertWords(rig, "1 0 1 0 1 0010", "0 0 1 1 1 00 11");
    master.acknowledge(table);
    assertWords(rig, "1 1 0 1 1 0010", "0 1 0 1 1 0010", "0 1 0 1 1 0010");
  }

  @ParameterizedTest
  @EnumSource(Duplex.class)
  void ioStationsHaveLocalAddressesAndTwoSafeBroadcasts(Duplex duplex) throws Exception {
    Rig rig = new Rig(Profile.IO, duplex);
    SimulatedIo hardware = rig.io(23);
    hardware.inputs(0x3C);
    hardware.hardwareSafe(0x81);
    IoProtocol master = new IoProtocol(rig.bus.wire);
    String address = "1 10 0011 00";
    String echo = "0 10 0011 00";

    // M G1G0 A3..A0 --, then M W/R A3..A0 xxx
    master.write(S23, Register.PORT, 0x55);
    assertWords(rig, address, echo, "0 1 0000 000", "0 1 0000 000", "0 01010101", "0 01010101");
    master.write(S23, Register.SOFTWARE_SAFE, 0x0F);
    assertWords(rig, address, echo, "0 1 1000 000", "0 1 1000 000", "0 00001111", "0 00001111");
    master.read(S23, Register.PORT);
    assertWords(rig, address, echo, "0 0 0000 000", "0 00111100");
    master.read(S23, Register.OUTPUTS);
    assertWords(rig, address, echo, "0 0 0100 000", "0 01010101");
    master.read(S23, Register.SOFTWARE_SAFE);
    assertWords(rig, address, echo, "0 0 1000 000", "0 00001111");
    master.read(S23, Register.HARDWARE_SAFE);
    assertWords(rig, address, echo, "0 0 0001 000", "0 10000001");

    master.makeSafe(2, true);
    assertWords(rig, "1 10 1011 00");
    assertThat(hardware.outputs()).isEqualTo(0x81);
    master.makeSafe(2, false);
    assertWords(rig, "1 10 1101 00");
    assertThat(hardware.outputs()).isEqualTo(0x0F);

    master.enable(S23, true);
    assertWords(rig, address, echo, "0 1 0010 000", "0 1 0010 000", "0 11100000", "0 11100000");
    assertThat(master.identify(2)).isEqualTo(S23);
    assertWords(rig, "1 10 1111 00", "0 10 0011 00");
    master.status(S23);
    assertWords(rig, address, echo, "0 0 0010 000", "0 0 1 1 1 0000");
    master.acknowledge(S23);
    assertWords(rig, address, echo, "0 1 0010 000", "0 1 0010 000", "0 11110011", "0 11110011");
  }

  private static String[] twice(String... words) {
    return Stream.concat(Stream.of(words), Stream.of(words)).toArray(String[]::new);
  }
}
