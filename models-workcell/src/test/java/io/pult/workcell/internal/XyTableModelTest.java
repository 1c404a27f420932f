package io.pult.workcell.internal;

import static io.pult.workcell.internal.Checks.assertRefused;
import static io.pult.workcell.internal.Checks.errors;
import static io.pult.workcell.internal.Checks.number;
import static io.pult.workcell.internal.Checks.numbers;
import static org.assertj.core.api.Assertions.assertThat;

import io.pult.api.DeviceState;
import io.pult.api.ErrorCode;
import io.pult.api.Trigger;
import io.pult.testkit.TestController;
import io.pult.testkit.TestDevice;
import io.pult.testkit.TestSubscription;
import java.time.Duration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class XyTableModelTest {
  private final TestController pult = TestController.of(new XyTableModel());
  private final TestDevice table = pult.device();
  private final TestDevice panel = pult.panel();

  @AfterEach
  void close() {
    pult.close();
  }

  private void arrive() {
    pult.runUntil(() -> table.state() == DeviceState.READY);
    pult.advance(Duration.ofMillis(100));
  }

  @Test
  void aMoveTakesTimeAndBothSidesShowIt() {
    TestSubscription shown = panel.subscribe(XyTableModel.POSITION);
    table.set("POSITION", "1023", "100");
    pult.advance(Duration.ofSeconds(1));
    assertThat(table.state()).isEqualTo(DeviceState.BUSY);
    assertThat(numbers(table, "POSITION")[0]).isBetween(450L, 550L);
    assertThat(shown.take()).hasSizeGreaterThan(5);
    arrive();
    assertThat(numbers(table, "POSITION")).containsExactly(1023, 100);
    assertThat(numbers(panel, "POSITION")).containsExactly(1023, 100);
    assertThat(number(table, "MOVING")).isZero();
    assertThat(errors(table)).doesNotContain("without a command");
    assertRefused(() -> table.set("POSITION", "0", "1024"), ErrorCode.BAD_DATA, "0 to 1023");
  }

  @Test
  void homingInterruptsAtEachReferenceSwitch() {
    table.set("POSITION", "300", "100");
    arrive();
    TestSubscription switches = table.subscribe("REFERENCE", Trigger.ON_INTERRUPT);
    table.call("HOME");
    arrive();
    assertThat(switches.take(XyTableModel.REFERENCE)).containsExactly(0b00, 0b10, 0b11);
  }

  @Test
  void stopRefusesQueuedMovesAndHoldsTheTable() {
    table.set("POSITION", "1000", "1000");
    pult.advance(Duration.ofMillis(500));
    var queued = table.startSet(XyTableModel.POSITION, new int[] {5, 5});
    table.call("STOP");
    assertRefused(() -> pult.await(queued), ErrorCode.WRONG_STATE, "stopped");
    pult.advance(Duration.ofSeconds(5));
    assertThat(numbers(panel, "POSITION")).isEqualTo(numbers(table, "TARGET"));
    assertThat(numbers(panel, "POSITION")[0]).isBetween(240L, 290L);
    assertThat(errors(table)).doesNotContain("without a command");
  }

  @Test
  void aJammedTableIsAnErrorUntilItMovesOn() {
    panel.set("JAMMED", "1");
    table.set("POSITION", "100", "0");
    pult.advance(Duration.ofSeconds(3));
    assertThat(table.state()).isEqualTo(DeviceState.ERROR);
    assertThat(errors(table)).contains("short of its target");
    panel.set("JAMMED", "0");
    arrive();
    assertThat(numbers(table, "POSITION")).containsExactly(100, 0);
  }

  @Test
  void noKindOfRestartMovesTheTableButItsOwnHomingIsReported() {
    table.set("POSITION", "900", "800");
    arrive();
    table.call("RESET");
    table.call("INIT");
    pult.failLink();
    pult.advance(Duration.ofSeconds(5));
    assertThat(numbers(table, "POSITION")).containsExactly(900, 800);
    panel.call("POWERCYCLE");
    pult.advance(Duration.ofSeconds(10));
    assertThat(numbers(table, "POSITION")).containsExactly(0, 0);
    assertThat(errors(table)).contains("moves without a command");
  }
}
