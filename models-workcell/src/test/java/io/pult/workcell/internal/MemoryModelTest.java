package io.pult.workcell.internal;

import static io.pult.workcell.internal.Checks.assertRefused;
import static io.pult.workcell.internal.Checks.number;
import static io.pult.workcell.internal.Checks.numbers;
import static io.pult.workcell.internal.Checks.option;
import static org.assertj.core.api.Assertions.assertThat;

import io.pult.api.ErrorCode;
import io.pult.testkit.TestController;
import io.pult.testkit.TestDevice;
import io.pult.testkit.TestTrace;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class MemoryModelTest {
  private final MemoryModel model = new MemoryModel();
  private final TestController pult =
      TestController.setup()
          .device("A", model, 1)
          .device("B", model, 2)
          .device("C", model, 11)
          .link("wide", "sim:workcell")
          .device("WIDE", model, 1, option("bits", 16))
          .device("NARROW", model, 21)
          .start();
  private final TestDevice a = pult.device("A");

  @AfterEach
  void close() {
    pult.close();
  }

  private List<Long> cellFive() {
    return Stream.of("A", "B", "C")
        .map(name -> number(pult.device(name + "_SIM").params(5), "CELL"))
        .toList();
  }

  @Test
  void aWriteIsEchoedReadBackAndTraced() {
    TestTrace trace = pult.trace();
    a.params(5).set("CELL", "0x2A");
    assertThat(trace.takeSent().stream().map(hex -> hex.replace(" ", "")))
        .containsExactly("0102", "0085", "002A", "0102", "0005");
    assertThat(number(a.params(5), "CELL")).isEqualTo(0x2A);
    assertThat(cellFive()).containsExactly(0x2AL, 0L, 0L);
  }

  @Test
  void aCellTakesWhatItsWidthHolds() {
    assertRefused(() -> a.params(0).set("CELL", "256"), ErrorCode.BAD_DATA, "0 to 255");
    assertRefused(
        () -> pult.device("A_SIM").params(0).set("CELL", "256"), ErrorCode.BAD_DATA, "0 to 255");
    assertRefused(() -> a.params(64).read("CELL"), ErrorCode.BAD_PARAMETER, "0 to 63");
    pult.device("WIDE").params(63).set("CELL", "0xBEEF");
    assertThat(numbers(pult.device("WIDE"), "CELLS")).hasSize(64).endsWith(0, 0xBEEF);
  }

  @Test
  void broadcastsWriteAGroupOrAllButReadNothing() {
    a.params(5).set("GROUPCELL", "7");
    assertThat(cellFive()).containsExactly(7L, 7L, 0L);
    pult.device("A_SIM").params(0).call("LOSE");
    a.params(5).set("GLOBALCELL", "9");
    assertThat(cellFive()).containsExactly(9L, 9L, 9L);
    assertRefused(() -> a.params(5).read("GROUPCELL"), ErrorCode.WRONG_CLASS, "GROUPCELL");
    assertRefused(
        () -> pult.device("WIDE").params(5).set("GLOBALCELL", "1"),
        ErrorCode.WRONG_STATE,
        "NARROW");
  }

  @Test
  void aBroadcastNamesWhoMissedItAndStillReachesTheRest() {
    pult.device("B_SIM").set("CONNECTED", "0");
    assertRefused(
        () -> a.params(5).set("GLOBALCELL", "9"), ErrorCode.HARDWARE, "but B did not confirm");
    assertThat(cellFive()).containsExactly(9L, 0L, 9L);
  }
}
