package io.pult.bench.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class BenchTest {
  private static final Map<String, String> CONFINED =
      Map.of(
          "EPICS_PVA_AUTO_ADDR_LIST",
          "NO",
          "EPICS_PVA_ADDR_LIST",
          "127.0.0.1",
          "EPICS_PVAS_INTF_ADDR_LIST",
          "127.0.0.1",
          "EPICS_PVA_ENABLE_IPV6",
          "false");

  @Test
  void refusesAnyInterfaceButLoopbackAndAnySettingThatIsMissing() {
    Confinement.check(List.of("Inter-| Receive", "    lo: 0 0"), CONFINED);
    assertThatThrownBy(() -> Confinement.check(List.of("    lo: 0", "  eth0: 0"), CONFINED))
        .hasMessageContaining("[lo, eth0]");
    assertThatThrownBy(() -> Confinement.check(List.of("    lo: 0"), Map.of()))
        .hasMessageContaining("EPICS_PVA");
  }

  @Test
  void countsWhatWasDeliveredOfWhatWasPublished() throws InterruptedException {
    Tally tally = new Tally();
    tally.update(-10, 0);
    tally.await();
    tally.update(11, 0);
    tally.update(-15, 3);
    assertThat(tally.await()).isEqualTo(new Tally.Run(2, 5));
  }

  @Test
  void failsWhenDeliveredAndMissedDoNotAddUp() throws InterruptedException {
    Tally tally = new Tally();
    tally.update(0, 0);
    tally.await();
    tally.update(-5, 3);
    assertThatThrownBy(tally::await).hasMessage("-5.0 came after 0 with 3 missed");
  }

  @Test
  void countsLatenessFromTheFirstTickThatWasNotServed() {
    Ticks ticks = new Ticks();
    ticks.begin(1_000_000);
    ticks.ran(3_500_000);
    ticks.ran(4_001_000);
    double[] micros = ticks.stop();
    assertThat(micros[0]).isEqualTo(1.0);
    assertThat(micros[1]).isBetween(2500.0, 2503.0);
  }

  @Test
  void judgesMediansAgainstTheBetterSettingOfChannelAccess() {
    Figures figures = new Figures();
    for (double rate : new double[] {100, 280, 300}) {
      figures.add(inFlight(Contender.PULT), rate);
    }
    figures.add(inFlight(Contender.CA), 100);
    figures.add(inFlight(Contender.CA_POOL), 200);
    assertThat(new Report(figures).text())
        .contains("| Pult | 280 ±36% |", "| 1.40 | at least 1.5 | **missed** |")
        .doesNotContain("Updates");
  }

  private static Figures.Key inFlight(Contender contender) {
    return new Figures.Key(contender.title, Work.IN_FLIGHT, false);
  }
}
