package io.pult.analog.internal.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pult.analog.internal.bus.BusOptions;
import io.pult.analog.internal.bus.Control;
import io.pult.analog.internal.node.Mailbox;
import io.pult.api.Quality;
import io.pult.api.config.DeviceSpec;
import io.pult.api.config.LinkSpec;
import io.pult.api.config.Options;
import java.time.Duration;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SequenceTest {
  private final Bus bus = new Bus(BusOptions.Polling.GRANT);

  @AfterEach
  void close() {
    bus.close();
  }

  @Test
  void thereAre245DeviceAddresses() {
    assertThat(IntStream.rangeClosed(0, 0xFF).filter(address -> !Control.isDeviceAddress(address)))
        .containsExactly(0x00, 0x04, 0x05, 0x06, 0x07, 0x0D, 0x15, 0x17, 0x18, 0x19, 0xFF);
    DeviceSpec device = new DeviceSpec("N", "TWOWIRE", "bus", OptionalInt.of(0x0D), Options.NONE);
    assertThatThrownBy(
            () ->
                new TwoWireLinkType()
                    .check(new LinkSpec("bus", "sim:two-wire", Options.NONE, List.of(device))))
        .hasMessageStartingWith("the address 0x0D is not allowed");
  }

  @Test
  void nodesWithoutARequestAnswerNak() {
    assertThat(bus.round()).isEqualTo("> gA[CR] < [NAK] > gB[CR] < [NAK]");
  }

  @Test
  void pollingByRAsksAllNodesBeforeMGrantsTheBus() {
    try (Bus other = new Bus(BusOptions.Polling.RELEASE)) {
      other.panelA.set("SEND", "hi");
      assertThat(other.round())
          .isEqualTo(
              "> rA[CR] < [ACK] > rB[CR] < [NAK] > mA[CR] < s[FF][CR] > s[FF][CR] < hi[CR][EOT] > [EOT]");
    }
  }

  @Test
  void aWriteEndsWithEotAndTheSlavesAck() {
    bus.a.set("BLOCK", "0x0D", "0xF0");
    assertThat(bus.traffic()).isEqualTo("> sA[CR]0DF0[CR][EOT] < [ACK]");
    assertThat(Bus.text(bus.panelA, "RECEIVED")).isEqualTo("0DF0");
    assertThat(Bus.number(bus.panelB, "BLOCKS")).isZero();
  }

  @Test
  void aReadTurnsTheRolesRound() {
    assertThat(bus.a.params(0x12, 0).read("BLOCK").value().asLongs()).containsExactly(0x12, 0);
    assertThat(bus.traffic()).isEqualTo("> sA[CR]1200[ENQ] < 1200[CR][EOT] > [EOT]");
    bus.a.set("TEXT", "grüß");
    assertThat(Bus.text(bus.a, "TEXT")).isEqualTo("grüß");
  }

  @Test
  void theRestOfALateAnswerIsNotTakenForTheNext() {
    bus.a.set("TEXT", "new");
    bus.pult
        .hardware("A_SIM", Mailbox.class)
        .node()
        .bus()
        .line()
        .send((byte) 'o', (byte) 'l', (byte) 'd', (byte) 0x04);
    bus.pult.clock().advance(Duration.ofNanos(100_000));
    assertThat(Bus.text(bus.a, "TEXT")).isEqualTo("new");
  }

  @Test
  void aReplyMayHandTheBusBackWithEnq() {
    bus.scriptA("42[ENQ]");
    assertThat(Bus.text(bus.a, "TEXT")).isEqualTo("42");
    assertThat(bus.traffic()).isEqualTo("> sA[CR][ENQ] < 42[ENQ] > [ENQ][EOT] < [ACK]");
  }

  @Test
  void theHostRelaysBetweenTwoNodesButNotTheSlavesAck() {
    bus.panelA.params('B').set("SEND", "hi");
    assertThat(bus.round())
        .startsWith(
            "> gA[CR] < [ACK]sB[CR] > sB[CR] < hi[CR] > hi[CR] < [EOT] > [EOT] < [ACK] > gB[CR]");
    assertThat(Bus.text(bus.panelB, "RECEIVED")).isEqualTo("hi");
  }

  @Test
  void oneNodeReadsFromAnotherByTurnaround() {
    bus.panelA.params('B').set("ASK", "how");
    assertThat(bus.round())
        .contains(
            "> sB[CR] < how[ENQ] > how[ENQ] < how[CR] > how[CR] < [EOT] > [EOT] < [ACK] > gB[CR]");
    assertThat(Bus.text(bus.panelA, "RECEIVED")).isEqualTo("how");
  }

  @Test
  void aNodeReadsFromTheHost() {
    bus.a.set("ANSWER", "noon");
    bus.panelA.set("ASK", "time");
    assertThat(bus.round()).contains("> s[FF][CR] < time[ENQ] > [ENQ]noon[CR][EOT] < [ACK]");
    assertThat(Bus.text(bus.panelA, "RECEIVED")).isEqualTo("noon");
    assertThat(Bus.text(bus.a, "MESSAGE")).isEqualTo("time");
  }

  @Test
  void etbLetsAMasterSelectAnotherSlaveAndCanEmptiesTheBuffer() {
    bus.scriptA("s[FF][CR]no[CAN]one[ETB]sB[CR]no[CAN]two[ETB][EOT]");
    assertThat(bus.round())
        .contains(
            "< no[CAN] > [CAN] < one[ETB] > [ETB] < sB[CR] > sB[CR] < no[CAN] > [CAN]"
                + " < two[ETB] > two[ETB] < [EOT] > [EOT]gB[CR] < [NAK]");
    assertThat(Bus.text(bus.a, "MESSAGES")).isEqualTo("one\r");
    assertThat(Bus.text(bus.panelB, "RECEIVED")).isEqualTo("two");
  }

  @Test
  void aBroadcastBeginsWithBelAndReachesEveryNode() {
    bus.a.set("BROADCAST", "all");
    assertThat(bus.round()).startsWith("> [BEL]all[CR][CAN]gA[CR] < [NAK]");
    assertThat(List.of(Bus.text(bus.panelA, "BROADCAST"), Bus.text(bus.panelB, "BROADCAST")))
        .containsOnly("all");
  }

  @Test
  void aSilentMasterIsCutOffWithEmAndItsSlaveCanBeDumped() {
    bus.scriptA("sB[CR]hi[CR]");
    bus.pult.advance(Duration.ofMillis(190));
    assertThat(bus.traffic()).contains("> hi[CR][EM][CAN][EOT]gB[CR] < [NAK]");
    assertThat(bus.a.report().toString())
        .contains("cut off as master: the master's next character did not come within 100ms");

    // Now IF_DSC; at the cut-off SLAVE, CR_REQ and an empty buffer.
    assertThat(bus.b.read("DUMP").value().asLongs()).containsExactly(0x80, 0x04, 0x01, 0);
    assertThat(bus.traffic()).isEqualTo("> [EM]dB[CR] < 80040100[CR] > [CAN][EOT]");
    assertThat(bus.round()).endsWith("gB[CR] < [NAK]");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "sB[CR]123456789[CR][EOT] | 1 | does not fit the buffer of node 0x42",
        "sC[CR]hi[CR][EOT] | 1 | ACK to EOT did not come",
        "sA[CR][EOT] | 1 | in place of the selection of a slave",
        "gB[CR] | 1 | in place of the selection of a slave",
        "s[FF][CR][BEL] | 1 | in place of a master",
        "xxxxxxxxxx | 30 | more than 255 characters",
        "s[FF][CR][ETB] | 1100 | more than 4096 characters"
      })
  void aMasterThatBreaksTheRulesIsCutOffAndTheBusGoesOn(
      String characters, int times, String cause) {
    bus.scriptA(characters.repeat(times));
    bus.pult.advance(Duration.ofMillis(700));
    assertThat(bus.a.report().toString()).contains(cause);
    assertThat(Bus.number(bus.panelB, "BLOCKS")).isZero();
    bus.b.set("TEXT", "fine");
    assertThat(Bus.text(bus.b, "TEXT")).isEqualTo("fine");
  }

  @Test
  void aBlockThatCannotBeSentIsRefusedBeforeAnythingGoesOut() {
    assertThatThrownBy(() -> bus.b.set("TEXT", "123456789"))
        .hasMessage("the block has 9 characters, and the buffer takes 8");
    assertThatThrownBy(() -> bus.a.set("BROADCAST", "12345678")).hasMessageContaining("takes 7");
    assertThatThrownBy(() -> bus.a.set("TEXT", "a\rb")).hasMessageContaining("character 2 is CR");
    assertThatThrownBy(() -> bus.a.set("TEXT", "€")).hasMessageContaining("not in ISO 8859-1");
    assertThat(bus.traffic()).isEmpty();
  }

  @Test
  void messagesWaitUntilTheyAreReadAndAFullInboxSaysSo() {
    bus.panelA.set("SEND", "one");
    bus.panelA.set("SEND", "two");
    bus.pult.advance(Duration.ofMillis(200));
    assertThat(Bus.text(bus.a, "MESSAGES")).isEqualTo("one\rtwo\r");
    assertThat(Bus.text(bus.a, "MESSAGES")).isEmpty();

    for (int i = 0; i < 17; i++) {
      bus.panelA.set("SEND", "x".repeat(255));
      bus.pult.advance(Duration.ofMillis(100));
    }
    assertThat(bus.a.report().toString()).contains("MESSAGES is full");
    assertThat(Bus.text(bus.a, "MESSAGES")).hasSize(4096);
    assertThat(Bus.number(bus.a, "MESSAGECOUNT")).isEqualTo(19);
  }

  @Test
  void anUnpluggedNodeGoesOfflineAndComesBackUnaided() {
    bus.panelA.set("PLUGGED", "0");
    bus.pult.advance(Duration.ofSeconds(1));
    assertThat(bus.a.isOnline()).isFalse();
    assertThat(bus.a.read("MESSAGE").quality()).isEqualTo(Quality.INVALID);
    bus.b.set("TEXT", "fine");

    bus.panelA.set("PLUGGED", "1");
    bus.pult.advance(Duration.ofSeconds(3));
    assertThat(bus.a.isOnline()).isTrue();
    assertThat(bus.a.read("MESSAGE").quality()).isEqualTo(Quality.GOOD);
  }
}
