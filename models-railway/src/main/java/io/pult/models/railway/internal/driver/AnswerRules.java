package io.pult.models.railway.internal.driver;

import io.pult.models.railway.internal.codec.Instruction;
import io.pult.models.railway.internal.codec.Instruction.AskFeedback;
import io.pult.models.railway.internal.codec.Instruction.AskLoco;
import io.pult.models.railway.internal.codec.Instruction.Plain;
import io.pult.models.railway.internal.codec.Instruction.ReadCv;
import io.pult.models.railway.internal.codec.Instruction.Switch;
import io.pult.models.railway.internal.codec.Instruction.WriteCv;
import io.pult.models.railway.internal.codec.Message;
import io.pult.models.railway.internal.codec.Message.Notice;
import io.pult.models.railway.internal.codec.Nibble;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** For each instruction, which messages answer it. Everything else is news that came between. */
final class AnswerRules {
  private static final Set<Message> REPEATS =
      Set.of(
          Notice.BUSY,
          Notice.TRANSFER_ERROR,
          Notice.SEND_AGAIN,
          Notice.HOST_ERROR,
          Notice.STATION_TIMEOUT,
          Notice.BUS_ERROR,
          Notice.OVERFLOW,
          Notice.SLOT_LOST,
          Notice.NO_SLOT);
  private static final Set<Message> HALTS = Set.of(Notice.ALL_STOPPED, Notice.POWER_IS_OFF);
  private static final Set<Message> PROGRAMMER =
      Set.of(
          Notice.PROGRAMMER_READY, Notice.PROGRAMMER_BUSY, Notice.SHORT_CIRCUIT, Notice.NO_DECODER);

  private AnswerRules() {}

  /** What a message means for the instruction in flight; empty if it does not concern it. */
  static Optional<Outcome.Kind> judge(Instruction sent, Message message) {
    if (answers(sent, message)) {
      return Optional.of(Outcome.Kind.ANSWERED);
    } else if (REPEATS.contains(message)) {
      return Optional.of(Outcome.Kind.AGAIN);
    }
    boolean refused =
        message == Notice.UNSUPPORTED
            || message == Notice.BAD_PARAMETER
            || (message instanceof Message.ConsistError && sent instanceof Instruction.ForLoco)
            || (sent == Plain.RESUME && HALTS.contains(message));
    return refused ? Optional.of(Outcome.Kind.REFUSED) : Optional.empty();
  }

  /** Whether its answer does not say what it answers, so that a late one could mislead. */
  static boolean hasAnonymousAnswer(Instruction sent) {
    return !(sent instanceof Plain || sent instanceof AskFeedback);
  }

  private static boolean answers(Instruction sent, Message message) {
    if (sent instanceof Plain plain) {
      return switch (plain) {
        case STOP_ALL -> HALTS.contains(message);
        case POWER_OFF -> message == Notice.POWER_IS_OFF;
        case RESUME -> message == Notice.RESUMED;
        case ASK_STATUS -> message instanceof Message.Status;
        case ASK_STATION_VERSION -> message instanceof Message.StationVersion;
        case ASK_INTERFACE_VERSION -> message instanceof Message.InterfaceVersion;
        case ASK_SERVICE_RESULT ->
            message instanceof Message.CvResult || PROGRAMMER.contains(message);
      };
    } else if (sent instanceof AskLoco ask) {
      return switch (ask.topic()) {
        case INFO -> message instanceof Message.LocoInfo;
        case MOMENTARY -> message instanceof Message.Momentary;
        case HIGH_FUNCTIONS -> message instanceof Message.HighFunctions;
      };
    } else if (sent instanceof AskFeedback ask) {
      return reports(message, ask).findAny().isPresent();
    } else if (sent instanceof Switch coil && message instanceof Message.Feedback) {
      return reports(message, AskFeedback.about(coil.accessory()))
          .anyMatch(nibble -> !contradicts(nibble, coil));
    } else if (sent instanceof ReadCv || sent instanceof WriteCv) {
      return message == Notice.SERVICE_MODE || message == Notice.ACK;
    }
    return message == Notice.ACK;
  }

  private static Stream<Nibble> reports(Message message, AskFeedback question) {
    return message instanceof Message.Feedback feedback
        ? feedback.nibbles().stream().filter(nibble -> nibble.question().equals(question))
        : Stream.empty();
  }

  /** A station that repeats the last command, and names the other output, did not get this one. */
  private static boolean contradicts(Nibble nibble, Switch coil) {
    return coil.on()
        && nibble.source() == Nibble.Source.TURNOUT
        && nibble.output(coil.accessory()).orElse(coil.output()) != coil.output();
  }
}
