package io.pult.analog.internal.machine;

import static org.assertj.core.api.Assertions.assertThat;

import io.pult.analog.internal.operator.Frame;
import io.pult.analog.internal.patch.Example;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OperatorPortTest {
  private final OperatorPort port = new OperatorPort(Example.OSCILLATOR.patch());
  private int sequence;

  /** Sends a command such as "R 000701" and returns the outcome and data of its reply. */
  private String ask(String command) {
    String block =
        new Frame(command.charAt(0), ++sequence, command.substring(1).replace(" ", "")).encode();
    return Frame.decode(port.execute(block)).orElseThrow().data();
  }

  @Test
  void answersTheExamplesOfTheManual() {
    assertThat(port.execute("S012479"))
        .isEqualTo("=010002FF0000000020000303010000000000000000000000001CBB");
    assertThat(port.execute("Q0200010000006438CB")).isEqualTo("=0200997E");
    assertThat(port.execute("L030109B8")).isEqualTo("=0300AE4E");
    assertThat(port.execute("P040001010C49")).isEqualTo("=040000000064D2BA");
    assertThat(port.execute("Y05A33C")).isEqualTo("=05023CAC");
    assertThat(port.execute("S010000")).isEqualTo("=0001E73F");
  }

  @ParameterizedTest
  @CsvSource({
    "Y, 02, 1000",
    "S 00, 03, 2000",
    "R 0000, 03, 2000",
    "L 0E, 04, 4000",
    "L 02, 04, 4000",
    "H 03, 04, 4000",
    "I 08, 04, 4000",
    "X 21 00000000, 04, 4000",
    "R 00 1B 02, 05, 0008",
    "R 04 00 01, 05, 0008",
    "W 00 07 00, 05, 0008",
    "P 01 0B 01, 05, 0008",
    "K 00, 05, 0008",
    "M 01 00 0000 01, 05, 0008",
    "M 03 08 0000 01, 05, 0008",
    "M 03 00 0FFF 02, 05, 0008",
    "U 00 02 00000000, 05, 0008",
    "M 03 00 0000 3D, 06, 0010",
    "Q 00 00 00000020, 06, 0010",
    "Q 00 01 00000000, 06, 0010",
    "Q 00 04 00010000, 06, 0010",
    "Q 01 08 01000001, 06, 0010",
    "Q 01 00 64000001, 06, 0010",
    "U 00 00 FFFFFFFF, 06, 0010"
  })
  void aWrongCommandIsRefusedAndSetsItsCheck(String command, String outcome, String checks) {
    assertThat(ask(command)).isEqualTo(outcome);
    assertThat(ask("R 00 03 02")).isEqualTo("00" + checks);
    ask("W 00 03 00");
    ask("W 00 04 00");
    assertThat(ask("R 00 03 02")).isEqualTo("000000");
  }

  @Test
  void anEmptyOrOverfullBufferSetsItsCheck() {
    port.execute("");
    assertThat(ask("R 00 03 01")).isEqualTo("0022");
    port.overflow();
    assertThat(ask("R 00 03 01")).isEqualTo("0023");
  }

  @Test
  void aRepeatedFrameIsAnsweredButNotCarriedOutAgain() {
    ask("L 01");
    ask("L 02");
    ask("L 0C");
    sequence--;
    assertThat(ask("L 0C")).isEqualTo("00");
    assertThat(port.machine().status().cycleCount()).isEqualTo(1);
    ask("L 0C");
    assertThat(port.machine().status().cycleCount()).isEqualTo(2);
  }

  @Test
  void atPowerOnTheRegistersAskForInitialisationAndBothLedsBlinkRed() {
    assertThat(ask("R 00 00 08")).isEqualTo("00" + "02FF000000002000");
    assertThat(ask("R 00 0F 01")).isEqualTo("00" + "11");
    assertThat(ask("P 00 03 05")).isEqualTo("00" + "0000001400000014000007D0000007D000000014");
  }

  @Test
  void theEighthCommandSetsCommandCheckInEveryUnitAndEndsAsIdleDoes() {
    ask("L 01");
    assertThat(ask("I 07")).isEqualTo("00");
    assertThat(ask("R 01 00 07")).isEqualTo("00" + "00000001070205");
    assertThat(ask("R 03 03 02")).isEqualTo("00" + "0107");
    assertThat(port.machine().status().events()).isZero();
  }

  @Test
  void theServiceChannelReachesEveryUnitWithAsManyBitsAsAreNeeded() {
    ask("L 01");
    ask("X 20 FEFF0202");
    assertThat(ask("V 01 03 01")).isEqualTo("00FEFF0202");
    assertThat(ask("P 02 08 01")).isEqualTo("00FF000000");
    assertThat(ask("P 01 08 01")).isEqualTo("0000CCCCCD");
    ask("X 03 00000005");
    assertThat(ask("R 02 03 02")).isEqualTo("000105");
    ask("X 01 00000001");
    assertThat(ask("R 02 03 02")).isEqualTo("000000");
  }
}
