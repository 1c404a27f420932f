package io.pult.links.mil.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pult.api.ErrorCode;
import io.pult.api.config.LinkSpec;
import io.pult.api.config.Options;
import io.pult.links.mil.MilLink;
import io.pult.links.mil.SimulatedCard;
import io.pult.links.mil.SimulatedMilBus;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

class SimulatedBusTest {
  private final HandContext link = new HandContext("sim:mil", Options.NONE);
  private final SimulatedMilBus bus = (SimulatedMilBus) link.driver.simulation().orElseThrow();

  private SimulatedMilBus.Slot plug(int address) {
    return bus.plug(
        address,
        new SimulatedCard() {
          @Override
          public void write(int code, int data) {}

          @Override
          public int read(int code) {
            return address;
          }
        });
  }

  @Test
  void aDeviceWithoutSimulatorReadsBackWhatItWrote() throws IOException {
    link.card.write(0x06, 0x1234);
    link.card.write(0x07, -2);
    assertThat(link.card.read(0x86)).isEqualTo(0x1234);
    assertThat(link.card.read(0x87)).isEqualTo(0xFFFE);
  }

  @Test
  void onlyAReadRevealsAMissingCard() throws IOException {
    MilLink second = link.card.card(0x9C);
    second.write(0x06, 1);
    assertThat(second.answers()).isFalse();
    assertThatThrownBy(second::confirm)
        .hasFieldOrPropertyWithValue("code", ErrorCode.TIMEOUT)
        .hasMessageContaining("0x9C");
    plug(0x9C);
    assertThat(second.read(0x80)).isEqualTo(0x9C);
  }

  @Test
  void whatDoesNotFitTheBusIsRefusedUnsent() {
    assertThatThrownBy(() -> link.card.write(0x06, 0x10000)).hasMessageContaining("16 bits");
    assertThatThrownBy(() -> link.card.write(0x86, 0)).hasMessageContaining("0x00 to 0x7F");
    assertThatThrownBy(() -> link.card.read(0x06)).hasMessageContaining("0x80 to 0xFF");
    assertThatThrownBy(() -> link.card.card(256)).hasMessageContaining("0 to 255");
    assertThat(link.trace).isEmpty();
  }

  @Test
  void aLineIsReportedUntilItsLastCardDropsIt() throws IOException {
    SimulatedMilBus.Slot first = plug(1);
    SimulatedMilBus.Slot second = plug(2);
    link.driver.open();
    link.advanceMillis(100);
    first.interrupt(MilLink.DRD, true);
    second.interrupt(MilLink.DRD, true);
    link.advanceMillis(0);
    assertThat(link.interrupts).containsExactly("DRD");
    first.interrupt(MilLink.DRD, false);
    link.advanceMillis(10);
    second.interrupt(MilLink.DRD, false);
    link.advanceMillis(100);
    assertThat(link.interrupts).containsExactly("DRD", "DRD");
  }

  @Test
  void aLineRaisedWhileTheLinkWasDownIsReportedAfterwards() throws IOException {
    link.driver.open();
    bus.connect(false);
    assertThatThrownBy(() -> link.advanceMillis(0)).isInstanceOf(IOException.class);
    plug(1).interrupt(MilLink.INTERLOCK, true);
    assertThatThrownBy(link.driver::open).isInstanceOf(IOException.class);
    bus.connect(true);
    link.driver.close();
    link.driver.open();
    link.advanceMillis(0);
    assertThat(link.interrupts).containsExactly("INTERLOCK");
  }

  @Test
  void theTraceHoldsEveryWord() throws IOException {
    link.card.write(0x11, 0xFD20);
    link.card.function(0x14);
    link.card.read(0x91);
    link.card.card(1).answers();
    assertThat(link.trace)
        .containsExactly(
            "OUT [111CFD20] card 1C write 11 data FD20",
            "OUT [141C] card 1C function 14",
            "OUT [911C] card 1C read 91",
            "IN [FD20] data FD20",
            "OUT [C001] card 01 read C0",
            "IN [] no answer");
  }

  @Test
  void aWrongUrlIsRefusedWithWhatIsAllowed() {
    for (String url :
        List.of(
            "sim:mill",
            "tcp://scu:1",
            "etherbone://",
            "etherbone://scu:0",
            "etherbone://scu:70000",
            "etherbone://scu/x",
            "etherbone://me@scu",
            "etherbone://s c")) {
      assertThatThrownBy(
              () -> new MilLinkType().check(new LinkSpec("mil", url, Options.NONE, List.of())))
          .hasMessageContaining("sim:mil or etherbone://HOST:PORT");
    }
    assertThat(MilLinkType.endpoint("etherbone://scu").getPort()).isEqualTo(60368);
  }
}
