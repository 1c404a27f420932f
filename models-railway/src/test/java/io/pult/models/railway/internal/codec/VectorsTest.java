package io.pult.models.railway.internal.codec;

import static io.pult.models.railway.internal.codec.Steps.S128;
import static io.pult.models.railway.internal.codec.Steps.S14;
import static io.pult.models.railway.internal.codec.Steps.S27;
import static io.pult.models.railway.internal.codec.Steps.S28;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pult.models.railway.internal.codec.Instruction.AskFeedback;
import io.pult.models.railway.internal.codec.Instruction.AskLoco;
import io.pult.models.railway.internal.codec.Instruction.Drive;
import io.pult.models.railway.internal.codec.Instruction.Plain;
import io.pult.models.railway.internal.codec.Instruction.ReadCv;
import io.pult.models.railway.internal.codec.Instruction.SetFunctions;
import io.pult.models.railway.internal.codec.Instruction.StopLoco;
import io.pult.models.railway.internal.codec.Instruction.Switch;
import io.pult.models.railway.internal.codec.Instruction.Topic;
import io.pult.models.railway.internal.codec.Instruction.WriteBitOnMain;
import io.pult.models.railway.internal.codec.Instruction.WriteCv;
import io.pult.models.railway.internal.codec.Instruction.WriteOnMain;
import io.pult.models.railway.internal.codec.Message.Notice;
import java.util.HexFormat;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * Frames as Lenz's manuals, JMRI, hJOP, srcpd and Traintastic have them, each checked both ways.
 */
class VectorsTest {
  @Test
  void instructionsEncodeAndDecode() {
    sends("E4 13 C4 D2 C0 21", new Drive(1234, S128, 63, true));
    sends("E4 13 C4 D2 80 61", new Drive(1234, S128, 0, true));
    sends("E4 13 C4 D2 00 E1", new Drive(1234, S128, 0, false));
    sends("E4 12 C4 D2 18 F8", new Drive(1234, S28, 14, false));
    sends("E4 12 C4 D2 80 60", new Drive(1234, S28, 0, true));
    sends("E4 11 C4 D2 98 7B", new Drive(1234, S27, 14, true));
    sends("E4 11 C4 D2 18 FB", new Drive(1234, S27, 14, false));
    sends("E4 11 C4 D2 00 E3", new Drive(1234, S27, 0, false));
    sends("E4 10 C4 D2 88 6A", new Drive(1234, S14, 7, true));
    sends("E4 10 C4 D2 80 62", new Drive(1234, S14, 0, true));
    sends("E4 10 C4 D2 00 E2", new Drive(1234, S14, 0, false));
    sends("E4 20 C4 D2 1F CD", new SetFunctions(1234, FunctionGroup.F0_F4, on(0, 1, 2, 3, 4)));
    sends("E4 21 C4 D2 00 D3", new SetFunctions(1234, FunctionGroup.F5_F8, 0));
    sends("E4 22 C4 D2 00 D0", new SetFunctions(1234, FunctionGroup.F9_F12, 0));
    sends("E4 22 C4 D2 0F DF", new SetFunctions(1234, FunctionGroup.F9_F12, on(9, 10, 11, 12)));
    sends(
        "E4 23 C4 D2 FF 2E",
        new SetFunctions(1234, FunctionGroup.F13_F20, on(13, 14, 15, 16, 17, 18, 19, 20)));
    sends("E4 28 C4 D2 00 DA", new SetFunctions(1234, FunctionGroup.F21_F28, 0));
    sends("92 C4 D2 84", new StopLoco(1234));
    sends("21 81 A0", Plain.RESUME);
    sends("52 01 89 DA", new Switch(4, 1, true));
    sends("52 01 88 DB", new Switch(4, 0, true));
    sends("52 01 80 D3", new Switch(4, 0, false));
    sends("42 01 80 C3", new AskFeedback(1, 0));
    sends("E3 00 C4 D2 F5", new AskLoco(1234, Topic.INFO));
    sends("E3 07 C4 D2 F2", new AskLoco(1234, Topic.MOMENTARY));
    sends("21 21 00", Plain.ASK_STATION_VERSION);
    sends("21 24 05", Plain.ASK_STATUS);
    sends("22 22 00 00", new Instruction.SetStartMode(false));
    sends("F0 F0", Plain.ASK_INTERFACE_VERSION);
    sends("F2 02 01 F1", new Instruction.SetBaud(19200));
    sends("21 10 31", Plain.ASK_SERVICE_RESULT);
    sends("22 15 1D 2A", new ReadCv(CvMethod.DIRECT, 29));
    sends("22 19 2C 17", new ReadCv(CvMethod.DIRECT36, 300));
    sends("22 11 05 36", new ReadCv(CvMethod.REGISTER, 5));
    sends("23 17 1D 05 2C", new WriteCv(CvMethod.PAGED, 29, 5));
    sends("23 1D 2C 05 17", new WriteCv(CvMethod.DIRECT36, 300, 5));
    sends("23 1C 00 05 3A", new WriteCv(CvMethod.DIRECT36, 1024, 5));
    sends("E6 30 00 05 EC 1C 05 26", new WriteOnMain(5, 29, 5));
    sends("80 80", Plain.STOP_ALL);
    sends("92 00 03 91", new StopLoco(3));
    sends("E4 12 00 03 82 77", new Drive(3, S28, 1, true));
    sends("E4 12 00 63 0F 9A", new Drive(99, S28, 27, false));
    sends("E4 12 C0 64 9F CD", new Drive(100, S28, 28, true));
    sends("E4 20 00 03 10 D7", new SetFunctions(3, FunctionGroup.F0_F4, on(0)));
    sends("E4 20 00 03 01 C6", new SetFunctions(3, FunctionGroup.F0_F4, on(1)));
    sends("E4 22 00 03 08 CD", new SetFunctions(3, FunctionGroup.F9_F12, on(12)));
    sends("E4 23 00 03 01 C5", new SetFunctions(3, FunctionGroup.F13_F20, on(13)));
    sends("E3 00 00 03 E0", new AskLoco(3, Topic.INFO));
    sends("E6 30 C4 D2 EC FF 01 D2", new WriteOnMain(1234, 256, 1));
    sends("E6 30 00 05 E8 1C FA DD", new WriteBitOnMain(5, 29, 2, true));
    sends("E6 30 00 05 E8 1C F2 D5", new WriteBitOnMain(5, 29, 2, false));
    sends("E4 13 00 01 FF 09", new Drive(1, S128, 126, true));
    sends("E4 13 00 02 81 74", new Drive(2, S128, Steps.EMERGENCY, true));
    sends("E4 10 00 02 8F 79", new Drive(2, S14, 14, true));
    sends("E4 11 00 03 8F 79", new Drive(3, S27, 27, true));
    sends("52 00 80 D2", new Switch(0, 0, false));
    sends("52 00 8F DD", new Switch(3, 1, true));
    sends("52 FF 8F 22", new Switch(1023, 1, true));
    sends("52 19 8B C0", new Switch(101, 1, true));
    sends("22 15 01 36", new ReadCv(CvMethod.DIRECT, 1));
  }

  @Test
  void messagesDecodeAndEncode() {
    receives("01 01 00", Notice.HOST_ERROR);
    receives("01 03 02", Notice.BUS_ERROR);
    receives("01 04 05", Notice.ACK);
    receives("01 06 07", Notice.OVERFLOW);
    receives("01 07 06", Notice.SLOT_BACK);
    receives("01 09 08", Notice.BAD_PARAMETER);
    receives("01 0A 0B", Notice.SEND_AGAIN);
    receives("61 01 60", Notice.RESUMED);
    receives("61 02 63", Notice.SERVICE_MODE);
    receives("61 12 73", Notice.SHORT_CIRCUIT);
    receives("61 13 72", Notice.NO_DECODER);
    receives("61 80 E1", Notice.TRANSFER_ERROR);
    receives("61 81 E0", Notice.BUSY);
    receives("81 00 81", Notice.ALL_STOPPED);
    receives("62 22 00 40", new Message.Status(0));
    receives("62 21 21 62", new Message.StationVersion(0x21, OptionalInt.empty()));
    receives("F2 01 01 F2", new Message.BusAddress(1));
    receives("F2 02 02 F2", new Message.Baud(38400));
    receives("F2 02 04 F4", new Message.Baud(115200));
    receives("63 10 01 04 76", new Message.CvResult(1, 4, false));
    receives("63 15 1E 14 7C", new Message.CvResult(286, 20, true));
    receives("42 05 01 46", feedback(5, 0, Nibble.Source.TURNOUT, 0b0001));
    receives("42 05 02 45", feedback(5, 0, Nibble.Source.TURNOUT, 0b0010));
    receives("42 05 08 4F", feedback(5, 0, Nibble.Source.TURNOUT, 0b1000));
    receives("42 05 0F 48", feedback(5, 0, Nibble.Source.TURNOUT, 0b1111));
    receives("42 05 24 63", feedback(5, 0, Nibble.Source.SENSED_TURNOUT, 0b0100));
    receives("42 05 22 65", feedback(5, 0, Nibble.Source.SENSED_TURNOUT, 0b0010));
    receives("E4 04 00 04 00 E4", new Message.LocoInfo(S128, 0, false, on(3), false));
    receives("E4 04 04 04 00 E0", new Message.LocoInfo(S128, 3, false, on(3), false));
    receives("E4 0A 0A 04 00 E0", new Message.LocoInfo(S28, 17, false, on(3), true));
    receives("E4 00 00 00 00 E4", new Message.LocoInfo(S14, 0, false, 0, false));
    receives("E1 81 60", new Message.ConsistError(1));
    receives("E1 88 69", new Message.ConsistError(8));
    receives("E3 40 C1 04 66", new Message.LocoTaken(260));
    receives("63 21 36 00 74", new Message.StationVersion(0x36, OptionalInt.of(0)));
    receives("02 01 36 35", new Message.InterfaceVersion(0x01, 0x36));
    receives("F2 02 03 F3", new Message.Baud(57600));
    receives("E3 52 54 04 E1", new Message.HighFunctions(on(15, 17, 19, 23)));
    receives("42 05 57 10", feedback(5, 1, Nibble.Source.MODULE, 0b0111));
    receives("42 3F 50 2D", feedback(63, 1, Nibble.Source.MODULE, 0b0000));
    receives("02 30 01 33", new Message.InterfaceVersion(0x30, 0x01));
  }

  @Test
  void locosInConsistsAreReadLikeOthers() {
    Message member = new Message.LocoInfo(S128, 4, true, on(0), false);
    assertThat(Messages.decode(frame("E5 14 85 10 00 07 63"))).contains(member);
    assertThat(Messages.decode(frame("E6 64 85 10 00 00 09 1E"))).contains(member);
    assertThat(Messages.decode(frame("E2 24 85 43")))
        .contains(new Message.LocoInfo(S128, 4, true, 0, false));
  }

  @Test
  void everyStepOfEveryModeHasItsOwnCode() {
    for (Steps steps : Steps.values()) {
      for (int step = Steps.EMERGENCY; step <= steps.top(); step++) {
        Instruction drive = new Drive(3, steps, step, true);
        assertThat(Instructions.decode(drive.frame())).contains(drive);
      }
    }
  }

  @Test
  void valuesThatTheWireCannotCarryAreRefused() {
    for (Instruction wrong :
        List.of(
            new Drive(3, S128, 127, true),
            new Drive(3, S14, 15, true),
            new StopLoco(10_000),
            new Switch(1024, 0, true),
            new ReadCv(CvMethod.DIRECT, 257),
            new WriteOnMain(3, 0, 1),
            new WriteOnMain(3, 1, 256))) {
      assertThatThrownBy(wrong::frame).hasMessageContaining("must be");
    }
  }

  private static void sends(String hex, Instruction instruction) {
    assertThat(instruction.frame()).hasToString(hex);
    assertThat(Instructions.decode(frame(hex))).contains(instruction);
  }

  private static void receives(String hex, Message message) {
    assertThat(Messages.decode(frame(hex))).contains(message);
    assertThat(message.frame()).hasToString(hex);
  }

  private static Frame frame(String hex) {
    return Frame.parse(HexFormat.ofDelimiter(" ").parseHex(hex)).orElseThrow();
  }

  private static Message feedback(int group, int half, Nibble.Source source, int bits) {
    return new Message.Feedback(List.of(new Nibble(group, half, source, bits, false)));
  }

  private static int on(int... functions) {
    return IntStream.of(functions).map(n -> 1 << n).sum();
  }
}
