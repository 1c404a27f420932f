package io.pult.gateway.pva;

import static io.pult.gateway.pva.Hall.awaitLast;
import static io.pult.gateway.pva.Hall.eventually;
import static io.pult.gateway.pva.Hall.field;
import static io.pult.gateway.pva.Hall.get;
import static io.pult.gateway.pva.Hall.monitor;
import static io.pult.gateway.pva.Hall.put;
import static io.pult.gateway.pva.Hall.result;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.pult.api.Reading;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.epics.pva.client.PVAChannel;
import org.epics.pva.data.PVAFloatArray;
import org.epics.pva.data.PVAStructure;
import org.epics.pva.data.nt.PVATimeStamp;
import org.junit.jupiter.api.Test;

/** The gateway on the network. {@link ConfinedTest} runs these in a namespace of their own. */
class GatewayScenarios {
  private static Hall writable() throws Exception {
    return new Hall(gateway -> gateway.writable(true));
  }

  @Test
  void aClientReadsSetsAndMonitorsTheMagnet() throws Exception {
    try (Hall hall = writable()) {
      PVAChannel set = hall.channel("MAGNET1:CURRENTS:V3");
      PVAStructure first = get(set);
      assertThat(first.getStructureName()).isEqualTo("epics:nt/NTScalar:1.0");
      assertThat(
              Stream.of(
                      "value",
                      "display.units",
                      "display.limitHigh",
                      "display.precision",
                      "control.limitHigh",
                      "alarm.severity")
                  .map(path -> field(first, path)))
          .containsExactly("0.0", "A", "500.0", "3", "500.0", "0");
      List<PVAStructure> actual = monitor(hall.channel("magnet1:currenti:v3"));
      PVAChannel power = hall.channel("MAGNET1:POWER");
      assertThat(field(get(power), "value.choices")).isEqualTo("[on, off]");
      put(power, 0);
      put(set, 120.5);

      Reading reading = hall.pult.property("MAGNET1", "CURRENTS").vacc(3).read();
      assertThat(reading.value().asDouble()).isEqualTo(120.5);
      assertThat(field(get(set), "value")).isEqualTo("120.5");
      assertThat(PVATimeStamp.getTimeStamp(get(set)).instant()).isEqualTo(reading.time());
      assertThat(field(get(hall.channel("MAGNET1:CURRENTS:V2")), "value")).isEqualTo("0.0");
      eventually(
          () ->
              assertThat(actual)
                  .anyMatch(
                      update ->
                          Math.abs(Double.parseDouble(field(update, "value")) - 120.5) < 0.1
                              && !field(update, "timeStamp.userTag").equals("0")));

      assertThatThrownBy(() -> put(set, 501)).hasMessageContainingAll("BAD_DATA", "0 to 500");
      assertThatThrownBy(() -> put(hall.channel("MAGNET1:CURRENTS"), 1))
          .hasMessageContaining("accelerator");
      assertThatThrownBy(() -> put(hall.channel("MAGNET1:STATUS"), 1))
          .hasMessageContaining("can only be read");
      hall.pult.property("MAGNET1_SIM", "INTERLOCK").write(1);
      eventually(
          () ->
              assertThatThrownBy(() -> put(power, 0))
                  .hasMessageContaining("WRONG_STATE: MAGNET1 has an interlock"));
    }
  }

  @Test
  void byDefaultItIsReadOnlyAndOnLoopback() throws Exception {
    try (Hall hall = new Hall(gateway -> gateway)) {
      PVAChannel fan = hall.channel("OVEN:FAN");
      assertThat(fan.isWritable()).isFalse();
      try (ByHand hand = new ByHand(hall.gateway)) {
        hand.send(0, "0b", hand.open("OVEN:FAN") + "00000001 00 0102 00000005");
        assertThat(
                new String(
                    HexFormat.of().parseHex(hand.receive().substring(3)), StandardCharsets.UTF_8))
            .contains("DENIED: the gateway is read-only");
      }
      assertThatThrownBy(() -> put(hall.channel("OVEN:COUNT"), 1));
      assertThat(field(get(fan), "value")).isEqualTo("0");
      assertThat(field(get(hall.channel("OVEN:SUM")), "value")).isEqualTo("0");
      // 127.0.0.1 with the ports 5075 and 5076, as the kernel lists them.
      assertThat(Files.readString(Path.of("/proc/self/net/tcp")))
          .contains("0100007F:13D3 00000000:0000 0A");
      assertThat(Files.readString(Path.of("/proc/self/net/udp"))).contains("0100007F:13D4");
      assertThatThrownBy(() -> PvaGateway.builder(Devices.of(hall.pult)).start())
          .hasMessageContaining("cannot listen on 127.0.0.1:5075");
    }
  }

  @Test
  void everyKindOfValueGoesBothWays() throws Exception {
    try (Hall hall = writable()) {
      Map<String, Object> values =
          Map.of("MASK", 0xFFFF_FFFEL, "FAN", -7, "LABEL", "pizza", "NOTE", "crisp");
      for (Map.Entry<String, Object> each : values.entrySet()) {
        PVAChannel channel = hall.channel("OVEN:" + each.getKey());
        List<PVAStructure> updates = monitor(channel);
        put(channel, each.getValue());
        assertThat(field(get(channel), "value")).isEqualTo(each.getValue().toString());
        awaitLast(updates, "value", each.getValue().toString());
      }
      assertThat(hall.pult.property("OVEN", "MASK").read().value().asLong())
          .isEqualTo(0xFFFF_FFFEL);

      PVAChannel door = hall.channel("OVEN:DOOR");
      List<PVAStructure> doors = monitor(door);
      put(door, 2);
      awaitLast(doors, "value.index", "2");
      awaitLast(doors, "value.choices", "[shut, ajar, open]");
      assertThatThrownBy(() -> put(door, 3)).hasMessageContaining("BAD_DATA");
      assertThatThrownBy(() -> result(door.write(true, "alarm.severity", 1)))
          .hasMessageContaining("only the field value.index");

      float[] curve = new float[65_536];
      curve[65_535] = 0.1f;
      PVAChannel large = hall.channel("OVEN:CURVE");
      put(large, curve);
      assertThat(get(large).<PVAFloatArray>get("value").get()).isEqualTo(curve);
      assertThat(result(large.info("")).getStructureName()).isEqualTo("epics:nt/NTScalarArray:1.0");
    }
  }

  @Test
  void callsAreMadeByPuttingOneAndTheRestSaysWhyItIsNotServed() throws Exception {
    try (Hall hall = writable()) {
      PVAChannel sum = hall.channel("OVEN:SUM");
      PVAChannel terms = hall.channel("OVEN:SUM:SET");
      put(terms, new int[] {3, 4});
      assertThat(field(get(terms), "alarm.message")).isEqualTo("write-only");
      assertThat(sum.isWritable()).isFalse();
      PVAChannel count = hall.channel("OVEN:COUNT");
      put(count, 1);
      put(count, 0);
      assertThatThrownBy(() -> put(count, 2)).hasMessageContaining("by putting 1");
      assertThat(field(get(sum), "value")).isEqualTo("8");
      assertThatThrownBy(() -> get(hall.channel("OVEN:PROBE")))
          .hasMessageContaining("it needs parameters");
      assertThatThrownBy(() -> get(hall.channel("OVEN:CLICKS")))
          .hasMessageContaining("takes its value away");
      assertThat(PvSummary.of(hall.pult.describe("OVEN")))
          .contains(
              new PvSummary("OVEN:SUM:SET", "NTScalarArray int", "put"),
              new PvSummary("OVEN:PROBE", "", "not served: it needs parameters"),
              new PvSummary("OVEN:ACTIV:Vn", "NTScalar int", "get, monitor, put"));
    }
  }

  @Test
  void aLostControllerShowsAsInvalidAndRecovers() throws Exception {
    try (Hall hall = writable()) {
      PVAChannel heat = hall.channel("OVEN:HEAT");
      PVAChannel fan = hall.channel("OVEN:FAN");
      List<PVAStructure> heats = monitor(heat);
      List<PVAStructure> calls = monitor(hall.channel("OVEN:COUNT"));
      put(heat, 450);
      awaitLast(heats, "alarm.message", "HIHI");

      hall.stopController();
      awaitLast(heats, "alarm.severity", "3");
      awaitLast(heats, "value", "450");
      awaitLast(calls, "alarm.severity", "3");
      assertThat(field(get(heat), "alarm.message")).startsWith("OFFLINE");
      assertThatThrownBy(() -> put(heat, 1)).hasMessageContaining("OFFLINE");
      List<PVAStructure> late = monitor(fan);
      awaitLast(late, "alarm.severity", "3");

      hall.startController("K");
      List.of(heats, calls, late).forEach(updates -> awaitLast(updates, "alarm.severity", "0"));
      put(heat, 20);
      awaitLast(heats, "value", "20");
      assertThat(heats.stream().map(update -> PVATimeStamp.getTimeStamp(update).instant()).toList())
          .isSorted()
          .doesNotHaveDuplicates();
    }
  }

  @Test
  void aDeviceThatComesBackChangedIsNotServedUnderItsOldUnit() throws Exception {
    try (Hall hall = writable()) {
      PVAChannel heat = hall.channel("OVEN:HEAT");
      List<PVAStructure> old = monitor(heat);
      hall.stopController();
      awaitLast(old, "alarm.severity", "3");
      hall.startController("degC");
      await()
          .atMost(Hall.PATIENCE)
          .ignoreExceptions()
          .until(
              () -> field(heat.read("").get(1, TimeUnit.SECONDS), "display.units").equals("degC"));
      awaitLast(old, "alarm.severity", "3");
    }
  }

  @Test
  void pvsAndSubscriptionsAreSharedAndLastWhileTheyAreUsed() throws Exception {
    try (Hall hall = new Hall(gateway -> gateway.maxPvs(1))) {
      try (ByHand hand = new ByHand(hall.gateway)) {
        String id = hand.open("OVEN:FAN");
        assertThat(hall.subscriptions()).isZero();
        for (String request : List.of("00000001", "00000002")) {
          hand.send(0, "0d", id + request + "08 ff");
          hand.receive();
          hand.send(0, "0d", id + request + "44");
          hand.receive();
        }
        assertThat(hall.subscriptions()).isOne();
        hand.send(0, "07", "0001 00000008 09 4f56454e3a48454154");
        assertThat(
                new String(
                    HexFormat.of().parseHex(hand.receive().substring(3)), StandardCharsets.UTF_8))
            .contains("OVERLOADED", "--max-pvs");
      }
      eventually(() -> assertThat(hall.subscriptions() + hall.gateway.pvs()).isZero());
      assertThat(field(get(hall.channel("OVEN:HEAT")), "display.units")).isEqualTo("K");
    }
  }

  @Test
  void aClientThatIsBehindGetsTheNewestValueAndIsToldOfTheOverrun() throws Exception {
    try (Hall hall = writable();
        ByHand hand = new ByHand(hall.gateway)) {
      String monitor = hand.open("OVEN:FAN") + "00000001";
      hand.send(0, "0d", monitor + "88 ff 00000001");
      assertThat(hand.receive()).startsWith("0d 0100000008ff80");
      hand.send(0, "0d", monitor + "44");
      assertThat(hand.receive()).startsWith("0d 0100000000" + "0101" + "00000000").endsWith("00");
      List<PVAStructure> quick = monitor(hall.channel("OVEN:FAN"));
      for (int speed = 1; speed <= 3; speed++) {
        hall.pult.property("OVEN", "FAN").write(speed);
        awaitLast(quick, "value", "" + speed);
      }
      hand.send(0, "0d", monitor + "80 00000001");
      // The value, the alarm and the time stamp are the fields 1, 2 and 6.
      assertThat(hand.receive()).startsWith("0d 0100000000" + "0146" + "03000000").endsWith("0102");
    }
  }

  @Test
  void segmentsAreJoinedAndABrokenMessageCostsOnlyItsConnection() throws Exception {
    try (Hall hall = writable();
        ByHand hand = new ByHand(hall.gateway);
        ByHand large = new ByHand(hall.gateway);
        ByHand web = new ByHand(hall.gateway)) {
      hand.send(0x10, "0b", hand.open("OVEN:FAN") + "00000001 00");
      hand.send(0x30, "0b", "0102 0000");
      hand.send(0x20, "0b", "0109");
      assertThat(hand.receive()).isEqualTo("0b 0100000000ff");
      hand.send(0, "02", "abcd");
      assertThat(hand.receive()).isEqualTo("02 abcd");
      // A search by TCP for X:Y and OVEN:FAN finds only the second.
      hand.send(
          0,
          "03",
          "00000009 00 000000"
              + "00".repeat(16)
              + "0000 01 03746370 0002 00000001 03583a59 00000002 084f56454e3a46414e");
      assertThat(hand.receive())
          .startsWith("04")
          .endsWith("7f000001" + "d313" + "03746370" + "01" + "0100" + "02000000");

      hand.send(0, "0b", hand.open("OVEN:CURVE") + "00000002 00 0102 fe7fffffff");
      large.raw("ca02800b7fffffff");
      web.raw("474554202f20485454502f");
      assertThat(List.of(hand.isClosedByPeer(), large.isClosedByPeer(), web.isClosedByPeer()))
          .containsOnly(true);
      assertThat(field(get(hall.channel("OVEN:FAN")), "value")).isEqualTo("265");
    }
  }
}
