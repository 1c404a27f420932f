package io.pult.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pult.links.mil.MilLink;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class ScriptTest {
  private final MilScript bus = new MilScript();
  private final StreamScript line = new StreamScript();

  @Test
  void aMilScriptGivesItsWordsInTurnAndThenTheLast() {
    bus.answer(0x81, 1, MilScript.NO_ANSWER, 3).answerAt(9, 0x81, 99);
    try (var pult =
        TestController.setup()
            .script(bus)
            .device("P1", new Pump(Pump.Change.NONE), 8)
            .device("P2", new Pump(Pump.Change.NONE), 9)
            .start()) {
      TestSubscription speed = pult.device().subscribe(Pump.SPEED);
      pult.advance(Duration.ofSeconds(1));
      assertThat(speed.take())
          .map(update -> update.reading().value() + " " + update.reading().quality())
          .containsExactly("1 GOOD", "1 INVALID", "3 GOOD");
      assertThat(pult.device("P2").get(Pump.SPEED)).isEqualTo(99);
    }
  }

  @Test
  void aMilScriptKeepsWhatWasSentAndRaisesLines() {
    try (var pult =
        TestController.setup().script(bus).device("", new Pump(Pump.Change.NONE)).start()) {
      pult.device().vacc(0).set(Pump.FLOW, 25.6f);
      bus.interrupt(MilLink.DRD, true);
      pult.advance(Duration.ofMillis(10));
      assertThat(bus.takeSent()).containsExactly("write 06 0100", "write 07 0000");
      assertThat(bus.takeSent()).isEmpty();
    }
  }

  @Test
  void aStreamScriptAnswersLinesAndBytesAndIsSilentOtherwise() {
    line.answer("T?", "20.5").answerHex("53 45 54 20 37 0a", "4F 4B 0A");
    try (var pult = TestController.setup().script(line).device("", new Oven("T?")).start()) {
      assertThat(pult.device().get(Oven.ACTUAL)).isEqualTo(20.5);
      pult.device().set(Oven.TARGET, 7);
      assertThatThrownBy(() -> pult.device().set(Oven.TARGET, 8))
          .hasMessageContaining("no answer to 'SET 8'");
      assertThat(line.takeSent()).containsExactly("T?", "SET 7", "SET 8");
      line.clearToSend(false);
      assertThatThrownBy(() -> pult.device().set(Oven.TARGET, 7))
          .hasMessageContaining("CTS stayed low");
      assertThat(line.takeSentHex()).isEmpty();
    }
  }

  @Test
  void aScriptOnTheWrongKindOfLinkIsRefused() {
    assertThatThrownBy(() -> TestController.setup().script(bus).device("", new Oven("T?")).start())
        .hasMessageContaining("of type stream");
  }
}
