package io.pult.models.railway.internal.driver;

import io.pult.api.ErrorCode;
import io.pult.api.PultException;
import io.pult.models.railway.internal.codec.Instruction;
import io.pult.models.railway.internal.codec.Message;
import java.util.Optional;

/** What came of sending an instruction once. */
record Outcome(Kind kind, String cause, Optional<Message> answer) {
  enum Kind {
    /** Nothing was sent: there is no slot, or something else must go first. */
    NOT_YET,
    ANSWERED,
    /** An acknowledgement came, but it may belong to an earlier command. */
    UNCERTAIN,
    /** The command was not taken, and should be sent again. */
    AGAIN,
    /** The wait was cut short for urgent work. */
    CUT_SHORT,
    SILENT,
    /** Sending it again would change nothing. */
    REFUSED
  }

  static final Outcome NOT_YET = of(Kind.NOT_YET, "it could not be sent");

  static Outcome of(Kind kind, String cause) {
    return new Outcome(kind, cause, Optional.empty());
  }

  static Outcome of(Kind kind, Message answer) {
    return new Outcome(kind, answer.toString(), Optional.of(answer));
  }

  boolean is(Kind other) {
    return kind == other;
  }

  /** The error of a request that ends with this outcome. */
  PultException failure(Instruction instruction, int sendings) {
    ErrorCode code = answer.isPresent() ? ErrorCode.HARDWARE : ErrorCode.TIMEOUT;
    return code.because(
        Words.of(instruction)
            + " failed"
            + (sendings > 1 ? " " + sendings + " times" : "")
            + ": "
            + cause);
  }
}
