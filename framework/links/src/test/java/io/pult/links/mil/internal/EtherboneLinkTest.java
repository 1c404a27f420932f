package io.pult.links.mil.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pult.api.ErrorCode;
import io.pult.api.config.Options;
import java.io.IOException;
import java.time.Duration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EtherboneLinkTest {
  private SimulatedScu scu;
  private HandContext link;

  @BeforeEach
  void start() throws IOException {
    scu = new SimulatedScu();
  }

  @AfterEach
  void stop() throws IOException {
    link.driver.close();
    scu.close();
  }

  private void open(int slot, Duration timeout) throws IOException {
    link =
        new HandContext(
            scu.url(),
            Options.NONE.with(MilLinkType.SLOT, slot).with(MilLinkType.TIMEOUT, timeout));
    link.driver.open();
  }

  private void open(int slot) throws IOException {
    open(slot, Duration.ofSeconds(30));
  }

  private void reopen() throws IOException {
    link.driver.close();
    link.driver.open();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 3})
  void wordsReachTheBusThroughPiggyAndSio(int slot) throws IOException {
    open(slot);
    link.card.write(0x11, 0xFD20);
    link.card.function(0x14);
    assertThat(link.card.read(0x80)).isEqualTo(1);
    assertThat(scu.words).containsExactly("data FD20", "command 111C", "command 141C", "read 801C");
  }

  @Test
  void aMissingCardTimesOutOnceAndLeavesTheLinkUp() throws IOException {
    open(0);
    assertThatThrownBy(() -> link.card.card(0x9C).read(0x80))
        .hasFieldOrPropertyWithValue("code", ErrorCode.TIMEOUT);
    assertThat(link.card.read(0x80)).isEqualTo(1);
    assertThat(scu.words).containsExactly("read 809C", "read 801C");
  }

  @Test
  void aReadCutOffIsNotRepeatedAndAnswersNoLaterOne() throws IOException {
    open(0);
    scu.hangUpAtNextCommand = true;
    assertThatThrownBy(() -> link.card.read(0x80)).isInstanceOf(IOException.class);
    reopen();
    assertThat(link.card.read(0x81)).isEqualTo(2);
    assertThat(scu.words).containsExactly("read 801C", "read 811C");
  }

  @Test
  void aWriteCutOffFailsAndIsNotRepeated() throws IOException {
    open(3);
    scu.hangUpAtNextCommand = true;
    assertThatThrownBy(() -> link.card.write(0x06, 0x41))
        .hasMessageContaining("the SCU at 127.0.0.1");
    reopen();
    assertThat(scu.words).containsExactly("data 0041", "command 061C");
  }

  @Test
  void aStuckMasterFailsTheLinkAndIsResetAtTheNextOpening() throws IOException {
    open(0);
    ScuMilMaster master =
        new ScuMilMaster(
            new Etherbone(MilLinkType.endpoint(scu.url()), Duration.ofSeconds(30)),
            0,
            Duration.ofMillis(1),
            link);
    link.driver.close();
    master.open();
    scu.stuck = true;
    assertThatThrownBy(() -> master.read(0x801C)).hasMessageContaining("did not end a read");
    master.close();
    master.open();
    assertThat(master.read(0x801C)).hasValue(2);
    assertThat(scu.words).containsExactly("read 801C", "reset 0000", "reset 00FF", "read 801C");
    master.close();
  }

  @Test
  void aSilentScuFailsTheLink() {
    scu.silent = true;
    assertThatThrownBy(() -> open(0, Duration.ofMillis(50)))
        .hasMessageContaining("did not answer within");
  }

  @Test
  void anEmptySlotAndAMissingPiggyAreNamed() {
    assertThatThrownBy(() -> open(4)).hasMessageContaining("no SIO card in slot 4");
    link.driver.close();
    scu.entry(0x0100_4040, 0xFF, 0, 0, 0, 0);
    assertThatThrownBy(() -> open(0)).hasMessageContaining("has no MIL piggy");
  }

  @Test
  void anSdbThatLoopsEndsTheSearch() {
    scu.entry(0x30C0, 2, 0x3000, 0, 0x651, 0xEEF0B198);
    assertThatThrownBy(() -> open(0)).hasMessageContaining("or a loop");
  }

  @Test
  void theLinesArePolled() throws IOException {
    open(0);
    link.advanceMillis(15);
    scu.lines = 0b101;
    link.advanceMillis(10);
    scu.lines = 0b010;
    link.advanceMillis(10);
    assertThat(link.interrupts).containsExactly("INTERLOCK", "DRQ", "DRD");
  }

  @Test
  void writesNeverOutrunTheQueueOf1024Words() throws IOException {
    open(0);
    for (int i = 0; i < 700; i++) {
      link.card.write(0x06, i);
    }
    long sentOnTheBus = link.nanos() / 20_000;
    assertThat(scu.words.size() - sentOnTheBus).isLessThan(1024);
  }
}
