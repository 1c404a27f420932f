package io.pult.models.railway.internal.driver;

import io.pult.models.railway.internal.codec.Instruction.AskFeedback;
import io.pult.models.railway.internal.codec.Instruction.Switch;

/** The jobs on turnouts, uncouplers and feedback modules. */
public final class Accessories {
  private Accessories() {}

  /** Throws a turnout. Turnouts take turns, as their coils often share one supply. */
  public static Job throwTurnout(Railway railway, Coil coil) {
    Job oppositeOff =
        railway.option(RailOptions.OPPOSITE_OFF)
            ? railway.command(() -> new Switch(coil.accessory(), 1 - coil.output(), false))
            : Job.NOTHING;
    return railway.turns.on("turnouts", Job.inOrder(oppositeOff, new Pulse(railway, coil)));
  }

  /** Raises an uncoupler. Its decoder acts on the change from off to on. */
  public static Job raise(Railway railway, Coil coil) {
    return railway.turns.on(
        coil.switched(true),
        Job.inOrder(railway.command(() -> coil.switched(false)), new Pulse(railway, coil)));
  }

  /** Makes a feedback group known, and keeps it so. */
  public static Job readFeedback(Railway railway, int group) {
    return Job.inOrder(
        readHalf(railway, new AskFeedback(group, 0)), readHalf(railway, new AskFeedback(group, 1)));
  }

  private static Job readHalf(Railway railway, AskFeedback question) {
    return Job.later(
        () -> {
          railway.survey.add(question);
          return railway.layout().knows(question)
              ? Job.NOTHING
              : new Transaction(railway, Transaction.Stake.QUESTION, () -> question);
        });
  }
}
