package io.pult.workcell.internal;

import static io.pult.workcell.internal.Checks.assertRefused;
import static io.pult.workcell.internal.Checks.errors;
import static io.pult.workcell.internal.Checks.numbers;
import static io.pult.workcell.internal.Checks.text;
import static org.assertj.core.api.Assertions.assertThat;

import io.pult.api.ErrorCode;
import io.pult.api.Quality;
import io.pult.api.Trigger;
import io.pult.testkit.TestController;
import io.pult.testkit.TestDevice;
import io.pult.testkit.TestSubscription;
import io.pult.workcell.internal.sim.SimulatedTerminal;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TerminalModelTest {
  private final TerminalModel model = new TerminalModel();
  private final TestController pult =
      TestController.setup().device("A", model, 0).device("B", model, 3).start();
  private final TestDevice terminal = pult.device("A");
  private final TestDevice panel = pult.device("A_SIM");

  @AfterEach
  void close() {
    pult.close();
  }

  @Test
  void digitsAreFilledFromTheLeftAndShownByChange() {
    assertThat(terminal.read("DIGITS").quality()).isEqualTo(Quality.INVALID);
    TestSubscription display = panel.subscribe("DIGITS", Trigger.ON_CHANGE);
    terminal.set("DIGITS", "47", "11");
    pult.runUntilIdle();
    assertThat(text(terminal, "DIGITS")).isEqualTo("0000004711");
    assertThat(display.take())
        .extracting(update -> update.reading().value().asText())
        .containsExactly("0000000000", "0000004711");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "12345678901", "-1", "1.5", "0x1F", "\u0664"})
  void whatIsNoRowOfDigitsIsRefused(String text) {
    assertRefused(() -> terminal.set("DIGITS", text), ErrorCode.BAD_DATA, "digits 0 to 9");
  }

  @Test
  void groupDigitsReachEveryTerminalAndReturnAfterALossOfPower() {
    terminal.set("GROUPDIGITS", "42");
    assertThat(text(pult.device("B"), "DIGITS")).isEqualTo("0000000042");
    pult.device("B_SIM").call("POWERCYCLE");
    assertThat(text(pult.device("B_SIM"), "DIGITS")).isEqualTo("0000000000");
    pult.advance(Duration.ofSeconds(3));
    assertThat(text(pult.device("B_SIM"), "DIGITS")).isEqualTo("0000000042");
  }

  @Test
  void keysFollowPressAndReleaseOfTwoAtOnce() {
    TestSubscription keys = terminal.subscribe(TerminalModel.KEYS);
    for (String move : List.of("HOLD 64", "HOLD 1", "RELEASE 64", "RELEASE 1")) {
      panel.params(Long.parseLong(move.replaceAll("\\D", ""))).call(move.replaceAll(" .*", ""));
      pult.advance(Duration.ofMillis(100));
    }
    assertThat(keys.take(TerminalModel.KEYS))
        .extracting(Arrays::toString)
        .containsExactly("[0, 0]", "[64, 0]", "[64, 1]", "[1, 0]", "[0, 0]");
    assertThat(numbers(terminal, "PRESSES")).containsExactly(64, 1);
  }

  @Test
  void pressesWaitUntilTheyAreReadAndAnOverflowIsReported() {
    IntStream.of(7, 7, 12).forEach(key -> panel.params(key).call("PRESS"));
    assertThat(numbers(terminal, "PRESSES")).containsExactly(7, 7, 12);
    assertThat(numbers(terminal, "PRESSES")).isEmpty();
    IntStream.range(0, 257).forEach(i -> panel.params(i % 64 + 1).call("PRESS"));
    assertThat(errors(terminal)).contains("Nobody reads PRESSES").doesNotContain("released");
    assertThat(numbers(terminal, "PRESSES")).hasSize(256).startsWith(2).endsWith(1);
  }

  @Test
  void aStrokeTooShortToReadIsReported() {
    SimulatedTerminal hardware = pult.hardware("A_SIM", SimulatedTerminal.class);
    hardware.key(5, true);
    hardware.key(5, false);
    pult.runUntilIdle();
    assertThat(errors(terminal)).contains("released before it could be read");
  }

  @ParameterizedTest
  @ValueSource(strings = {"0", "1"})
  void digitsReturnAfterALossOfPowerThatTheMaskHides(String maskAfterwards) {
    terminal.set("DIGITS", "42");
    terminal.set("MASK", "1");
    pult.advance(Duration.ofSeconds(3));
    panel.call("POWERCYCLE");
    terminal.set("MASK", maskAfterwards);
    pult.advance(Duration.ofSeconds(3));
    assertThat(text(panel, "DIGITS")).isEqualTo("0000000042");

    terminal.set("MASK", "1");
    pult.advance(Duration.ofSeconds(3));
    panel.call("POWERCYCLE");
    pult.advance(Duration.ofSeconds(3));
    assertThat(text(panel, "DIGITS")).isEqualTo("0000000042");
  }

  /** G0 is D4 of the address word, and 00 00 00 00 is the position 0, 0 with its sum. */
  @Test
  void groupDigitsWithADamagedGroupBitMoveNoTable() {
    try (TestController line =
        TestController.setup().device("T", model, 0).device("XY", new XyTableModel(), 11).start()) {
      line.device("XY").set("POSITION", "100", "50");
      line.advance(Duration.ofSeconds(1));
      line.hardware("T_SIM", SimulatedTerminal.class).noise().once(0, 4);
      line.device("T").set("GROUPDIGITS", "42");
      line.advance(Duration.ofSeconds(1));
      assertThat(numbers(line.device("XY_SIM"), "POSITION")).containsExactly(100, 50);
      assertThat(text(line.device("T_SIM"), "DIGITS")).isEqualTo("0000000042");
    }
  }
}
