package io.pult.models.railway.internal.codec;

import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the interface's frames. It is strict, because the XOR alone lets much noise pass. */
public final class Messages {
  private static final Set<Integer> HEADERS =
      Set.of(
          0x01, 0x02, 0x42, 0x44, 0x46, 0x48, 0x4A, 0x4C, 0x4E, 0x61, 0x62, 0x63, 0x81, 0xE1, 0xE2,
          0xE3, 0xE4, 0xE5, 0xE6, 0xF2);

  private Messages() {}

  /** The message that a frame is, if it is one that is known and within its ranges. */
  public static Optional<Message> decode(Frame frame) {
    try {
      return isHeader(frame.at(0)) ? Optional.ofNullable(read(frame)) : Optional.empty();
    } catch (IllegalArgumentException outOfRange) {
      return Optional.empty();
    }
  }

  static boolean isHeader(int value) {
    return HEADERS.contains(value);
  }

  private static @Nullable Message read(Frame frame) {
    int second = frame.at(1);
    return switch (frame.at(0)) {
      case 0x01, 0x61, 0x81 ->
          Stream.of(Message.Notice.values())
              .filter(notice -> notice.header == frame.at(0) && notice.code == second)
              .findFirst()
              .orElse(null);
      case 0x02 -> new Message.InterfaceVersion(second, frame.at(2));
      case 0x62 ->
          switch (second) {
            case 0x21 -> new Message.StationVersion(frame.at(2), OptionalInt.empty());
            case 0x22 -> new Message.Status(frame.at(2));
            default -> null;
          };
      case 0x63 ->
          switch (second) {
            case 0x10 -> new Message.CvResult(frame.at(2), frame.at(3), false);
            case 0x14, 0x15, 0x16, 0x17 ->
                new Message.CvResult((second & 3) << 8 | frame.at(2), frame.at(3), true);
            case 0x21 -> new Message.StationVersion(frame.at(2), OptionalInt.of(frame.at(3)));
            default -> null;
          };
      case 0xE1 -> new Message.ConsistError(Frame.within("the error", second - 0x80, 1, 8));
      // A consist's own address has no functions. Its members (E5, E6) add bytes behind theirs.
      case 0xE2 -> locoInfo(frame, 0);
      case 0xE4, 0xE5, 0xE6 -> locoInfo(frame, lowFunctions(frame, 3));
      case 0xE3 ->
          switch (second) {
            case 0x40 ->
                new Message.LocoTaken(Frame.within("the address", frame.locoAt(2), 0, 9999));
            case 0x50 -> new Message.Momentary(lowFunctions(frame, 2));
            case 0x52 -> new Message.HighFunctions(frame.at(2) << 13 | frame.at(3) << 21);
            default -> null;
          };
      case 0xF2 ->
          switch (second) {
            case 0x01 -> new Message.BusAddress(frame.at(2));
            case 0x02 -> new Message.Baud(Instruction.SetBaud.rate(frame.at(2)));
            default -> null;
          };
      default ->
          new Message.Feedback(
              IntStream.range(0, (frame.at(0) & 0x0F) / 2)
                  .mapToObj(pair -> Nibble.decode(frame.at(1 + 2 * pair), frame.at(2 + 2 * pair)))
                  .toList());
    };
  }

  private static Message locoInfo(Frame frame, int functions) {
    Steps steps = Steps.ofInfoCode(Frame.within("the identification", frame.at(1), 0, 0x7F) & 7);
    return new Message.LocoInfo(
        steps, steps.decode(frame.at(2)), frame.at(2) >= 0x80, functions, (frame.at(1) & 8) != 0);
  }

  private static int lowFunctions(Frame frame, int index) {
    return FunctionGroup.F0_F4.decode(frame.at(index)) | frame.at(index + 1) << 5;
  }
}
