package io.pult.models.railway.internal.codec;

import java.util.Optional;
import java.util.stream.Stream;

/** Reads the host's frames, as a command station does. */
public final class Instructions {
  private Instructions() {}

  /** The instruction that a frame is, if it is one that is known and within its ranges. */
  public static Optional<Instruction> decode(Frame frame) {
    try {
      return candidates(frame).filter(guess -> guess.frame().equals(frame)).findFirst();
    } catch (IllegalArgumentException outOfRange) {
      return Optional.empty();
    }
  }

  /** What a frame may be, by its header. Encoding a candidate again checks every other bit. */
  private static Stream<Instruction> candidates(Frame frame) {
    int second = frame.at(1);
    return switch (frame.at(0)) {
      case 0x22 ->
          Stream.concat(
              Stream.of(new Instruction.SetStartMode(frame.at(2) != 0)),
              CvMethod.ofCode(false, second).stream()
                  .map(method -> new Instruction.ReadCv(method, method.cv(second, frame.at(2)))));
      case 0x23 ->
          CvMethod.ofCode(true, second).stream()
              .map(
                  method ->
                      new Instruction.WriteCv(method, method.cv(second, frame.at(2)), frame.at(3)));
      case 0x42 -> Stream.of(new Instruction.AskFeedback(second, frame.at(2) & 1));
      case 0x52 ->
          Stream.of(
              new Instruction.Switch(
                  second << 2 | (frame.at(2) >> 1 & 3), frame.at(2) & 1, (frame.at(2) & 8) != 0));
      case 0x92 -> Stream.of(new Instruction.StopLoco(frame.locoAt(1)));
      case 0xE3 ->
          Stream.of(Instruction.Topic.values())
              .map(topic -> new Instruction.AskLoco(frame.locoAt(2), topic));
      case 0xE4 -> driveOrFunctions(frame.locoAt(2), frame.at(4));
      case 0xE6 -> onMain(frame.locoAt(2), ((frame.at(4) & 3) << 8 | frame.at(5)) + 1, frame.at(6));
      case 0xF2 ->
          Stream.of(
              second == 1
                  ? new Instruction.SetBusAddress(frame.at(2))
                  : new Instruction.SetBaud(Instruction.SetBaud.rate(frame.at(2))));
      default -> Stream.of(Instruction.Plain.values());
    };
  }

  private static Stream<Instruction> driveOrFunctions(int loco, int data) {
    return Stream.concat(
        Stream.of(Steps.values())
            .map(steps -> new Instruction.Drive(loco, steps, steps.decode(data), data >= 0x80)),
        Stream.of(FunctionGroup.values())
            .map(group -> new Instruction.SetFunctions(loco, group, group.decode(data))));
  }

  private static Stream<Instruction> onMain(int loco, int cv, int data) {
    return Stream.of(
        new Instruction.WriteOnMain(loco, cv, data),
        new Instruction.WriteBitOnMain(loco, cv, data & 7, (data & 8) != 0));
  }
}
