package io.pult.models.ips;

import static org.assertj.core.api.Assertions.assertThat;

import io.pult.api.config.Options;
import io.pult.testkit.TestTrace;
import java.util.Locale;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** Words are function code, card and data, from the tables of GSI's description of the box. */
class BusSequenceTest extends BoxFixture {
  private static String sent(TestTrace trace) {
    return trace.takeSent().stream()
        .map(word -> word.replace(" ", "").toUpperCase(Locale.ROOT))
        .collect(Collectors.joining(" "));
  }

  @Test
  void aDisplayLineResetsTheCounterThenSendsEightCharacters() {
    take(KNOB, 3);
    TestTrace trace = pult.trace();
    box.params(KNOB, 3, 2).set("DISPLAY", "12.5 A");
    assertThat(sent(trace))
        .isEqualTo(
            "111CFD2E 061C0080 111CFD2D 061C0031 061C0032 061C002E 061C0035 061C0020 061C0041 061C0020 061C0020 C01C");
    assertThat(text(KNOB, 3, 2)).isEqualTo("12.5 A  ");
  }

  @Test
  void componentsFromEightAreOnTheSecondCard() {
    take(KEY, 15);
    TestTrace trace = pult.trace();
    box.params(KEY, 15, 1).set("DISPLAY", "A");
    assertThat(sent(trace)).startsWith("119CFD5E 069C0080 119CFD5C 069C0041");
  }

  @Test
  void aKnobIsReadLowByteFirstAndItsInputLightsTheSendLamp() {
    take(KNOB, 7);
    TestTrace trace = pult.trace();
    pass(90);
    assertThat(sent(trace)).isEqualTo("111CFD3C 801C 111CFD3D 801C");
    turn(7, -300);
    pass(90);
    assertThat(sent(trace)).isEqualTo("111CFD3C 801C 111CFD3D 801C 111CFD3E 061C0040");
    assertThat(lamps(KNOB, 7)).isEqualTo(0b11);
    pass(200);
    assertThat(lamps(KNOB, 7)).isEqualTo(0b01);
  }

  @Test
  void aKeyIsEnabledForItsReleaseAndClearedAfterDrd() {
    TestTrace trace = pult.trace();
    take(KEY, 1);
    assertThat(sent(trace)).isEqualTo("111CFD46 061C0004 C01C");
    press(1);
    assertThat(sent(trace)).isEqualTo("111CFD1D 801C 111CFD46 061C0020 111CFD46 061C0040");
  }

  @Test
  void brightnessGoesToPassiveComponentsAndOnlyAfterAChange() {
    box.set("POLLRATE", "1000");
    take(KNOB, 0);
    take(KEY, 0);
    box.params(KNOB, 0, 1).set("DISPLAY", "KEPT");
    TestTrace trace = pult.trace();
    pass(499);
    assertThat(sent(trace)).isEmpty();
    pass(1);
    assertThat(sent(trace)).isEqualTo("111CFD1F 801C");
    panel.set("BRIGHTNESS", "7");
    pass(500);
    String words = sent(trace);
    assertThat(words)
        .startsWith(
            "111CFD1F 801C"
                + " 111CFD22 061C0002 111CFD20 061C0007 111CFD21 061C0007 111CFD22 061C0001"
                + " 111CFD26 061C0002 111CFD24 061C0007 111CFD25 061C0007 111CFD2A")
        .contains("111CFD42 061C0008 111CFD40 061C0007 111CFD41 061C0007 111CFD42 061C0004")
        .endsWith("119CFD5E 069C0008 119CFD5C 069C0007 119CFD5D 069C0007");
    assertThat(words.split(" ")).hasSize(2 + 32 * 6 + 2 * 2);
    assertThat(panel.params(KEY, 15, 2).read("LEVEL").value().asLong()).isEqualTo(7);
    assertThat(text(KNOB, 0, 1)).isEqualTo("KEPT    ");
  }

  @Test
  void aStartResetsBothCardsAndEnablesTheirInterrupts() {
    TestTrace trace = pult.trace();
    box.call("RESET");
    assertThat(sent(trace))
        .startsWith(
            "C01C 8E1C C09C 8E9C 141C 149C 111CFD1F 801C"
                + " 121C6100 111CFD19 801C 111CFD1B 801C 129C6100 119CFD19 809C 119CFD1B 809C");
  }

  @Test
  void theInterruptMaskCodeIsAnOption() {
    startWith(Options.NONE.with(IpsOptions.INTERRUPT_MASK_CODE, 0));
    TestTrace trace = pult.trace();
    box.call("RESET");
    assertThat(sent(trace).split(" "))
        .noneMatch(word -> word.startsWith("12") || word.startsWith("00"));
    take(KEY, 0);
    press(0);
    assertThat(value(KEY)).hasSize(2);
  }
}
