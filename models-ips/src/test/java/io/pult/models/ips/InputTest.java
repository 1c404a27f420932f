package io.pult.models.ips;

import static org.assertj.core.api.Assertions.assertThat;

import io.pult.api.Trigger;
import io.pult.api.config.Options;
import io.pult.testkit.TestController;
import io.pult.testkit.TestDevice;
import io.pult.testkit.TestSubscription;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class InputTest extends BoxFixture {
  private static final long KNOB_0 = 0x1C0000;

  @Test
  void incrementsAddUpUntilTheyAreRead() {
    take(box, KNOB, 3, 7);
    take(box, KNOB, 12, 255);
    turn(3, 300);
    pass(90);
    turn(3, -45);
    turn(12, -1);
    assertThat(polled()).containsExactly(0x071C0003, 255, 0xFF1C000C, -1);
    assertThat(polled()).isEmpty();
  }

  @Test
  void theProductIsCutTowardZeroAndItsRestKeptForEachKnob() {
    take(KNOB, 0);
    take(KNOB, 1);
    box.set("INCFACT", "0.25");
    turn(0, 7);
    turn(1, -7);
    assertThat(polled()).containsExactly(KNOB_0, 1, KNOB_0 + 1, -1);
    turn(0, 1);
    turn(1, 1);
    assertThat(polled()).containsExactly(KNOB_0, 1);
  }

  @Test
  void aDecimalFactorIsTakenAsItWasWritten() {
    take(KNOB, 0);
    box.set("INCFACT", "0.7");
    for (int i = 0; i < 10; i++) {
      turn(0, 1);
      pass(90);
    }
    assertThat(value(KNOB)).containsExactly(KNOB_0, 7);
  }

  @Test
  void aTurnLargerThanTheCounterArrivesWhole() {
    take(KNOB, 0);
    turn(0, 30_000);
    turn(0, 100_000);
    assertThat(polled()).containsExactly(KNOB_0, 130_000);
    turn(0, -32_768);
    assertThat(polled()).containsExactly(KNOB_0, -32_768);
  }

  @Test
  void aSumBeyondInteger32ComesInParts() {
    take(KNOB, 0);
    box.set("INCFACT", "1000000");
    turn(0, 3000);
    assertThat(polled()).containsExactly(KNOB_0, 2_147_483_647);
    assertThat(value(KNOB)).containsExactly(KNOB_0, 852_516_353);
  }

  @Test
  void knobsArePolledOnlyWhileOneIsActiveAtTheRateOfTheLastActivation() {
    take(KEY, 0);
    pass(900);
    assertThat(polls()).isZero();
    take(KNOB, 0);
    box.set("POLLRATE", "30");
    pass(900);
    assertThat(polls()).isEqualTo(10);
    take(KNOB, 1);
    pass(900);
    assertThat(polls()).isEqualTo(13);
    box.params(KNOB, 0xFF).set("ALLOCATE", "0");
    pass(900);
    assertThat(polls()).isEqualTo(13);
  }

  @Test
  void deactivationDeliversWhatWasCountedAndNothingLater() {
    take(KNOB, 0);
    turn(0, 5);
    box.params(KNOB, 0).set("ACTIVATE", "0", "0");
    turn(0, 100);
    assertThat(polled()).containsExactly(KNOB_0, 5);
  }

  @Test
  void eachStrokeIsAPairAndThosePastSixteenWait() {
    take(KEY, 2);
    take(KEY, 9);
    press(9);
    IntStream.range(0, 16).forEach(i -> press(2));
    assertThat(value(KEY)).hasSize(32).startsWith(0x1C0109, 0, 0x1C0102, 0);
    assertThat(value(KEY)).containsExactly(0x1C0102, 0);
  }

  @Test
  void noStrokeOfABurstIsLost() {
    take(KEY, 0);
    take(KEY, 8);
    TestSubscription slow = box.params(KEY).subscribe("VALUE", Trigger.ON_INTERRUPT);
    List<CompletableFuture<Boolean>> strokes =
        IntStream.range(0, 400).mapToObj(i -> panel.params(i % 2 * 8L).startCall("PRESS")).toList();
    strokes.forEach(pult::await);
    pult.runUntilIdle();
    assertThat(
            slow.take(IpsProperties.VALUE).stream()
                .flatMapToInt(IntStream::of)
                .filter(word -> word != 0)
                .boxed()
                .collect(Collectors.groupingBy(id -> id, Collectors.counting())))
        .isEqualTo(Map.of(0x1C0100, 200L, 0x1C0108, 200L));
  }

  @Test
  void aKeyActsOnReleaseUnlessItsOptionSaysPress() {
    take(KEY, 0);
    assertThat(List.of(strokesAfterHold("1"), strokesAfterHold("0"))).containsExactly(0, 1);
    startWith(Options.NONE.with(IpsOptions.KEYS_ACT_ON, IpsOptions.KeyEdge.PRESS));
    take(KEY, 0);
    assertThat(List.of(strokesAfterHold("1"), strokesAfterHold("0"))).containsExactly(1, 0);
  }

  @Test
  void twoBoxesShareTheInterruptLines() {
    start(TestController.setup().device("A", new Ips(), 1).device("B", new Ips(), 2));
    TestDevice second = pult.device("B");
    take(KEY, 0);
    take(second, KEY, 0, 0);
    pult.device("B_SIM").params(0).call("PRESS");
    pult.device("B_SIM").call("RESETBUTTON");
    press(0);
    assertThat(value(KEY)).containsExactly(0x010100, 0);
    assertThat(second.params(KEY).read("VALUE").value().asLongs()).containsExactly(0x020100, 0);
  }

  private int strokesAfterHold(String down) {
    panel.params(0).set("HOLD", down);
    pult.runUntilIdle();
    return value(KEY).length / 2;
  }

  private long polls() {
    return box.eqm("Update_Devices_EQM").runs();
  }
}
