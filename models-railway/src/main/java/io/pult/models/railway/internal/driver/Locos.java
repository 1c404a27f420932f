package io.pult.models.railway.internal.driver;

import io.pult.api.ErrorCode;
import io.pult.models.railway.internal.codec.FunctionGroup;
import io.pult.models.railway.internal.codec.Instruction;
import io.pult.models.railway.internal.codec.Instruction.Drive;
import io.pult.models.railway.internal.codec.Instruction.Plain;
import io.pult.models.railway.internal.codec.Instruction.SetFunctions;
import io.pult.models.railway.internal.codec.Instruction.StopLoco;
import io.pult.models.railway.internal.codec.Instruction.Topic;
import io.pult.models.railway.internal.codec.Steps;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The jobs on one loco. */
public final class Locos {
  private Locos() {}

  /** Sets the speed, in the direction that the loco has. */
  public static Job setSpeed(Railway railway, int address, int step) {
    LocoState loco = railway.layout().loco(address);
    Job look = step == 0 && loco.motionKnown ? Job.NOTHING : look(railway, loco, Topic.INFO);
    return drive(
        railway, loco, look, () -> new Drive(address, loco.steps, step, loco.forward), true);
  }

  /** Sets the direction. A speed that is not known to be the station's is not sent: it is 0. */
  public static Job setDirection(Railway railway, int address, boolean forward) {
    LocoState loco = railway.layout().loco(address);
    return drive(
        railway,
        loco,
        look(railway, loco, Topic.INFO),
        () -> new Drive(address, loco.steps, loco.step().orElse(0), forward),
        false);
  }

  /** Sets both, with a step of the 126 that is converted to the loco's own. */
  public static Job setMotion(Railway railway, int address, int step, boolean forward) {
    LocoState loco = railway.layout().loco(address);
    return drive(
        railway,
        loco,
        Job.NOTHING,
        () -> new Drive(address, loco.steps, loco.steps.convert(step, Steps.S128), forward),
        true);
  }

  /** Sets F0 to F28, sending the groups that change; all of them if none does. */
  public static Job setFunctions(Railway railway, int address, int functions) {
    boolean high = (functions & FunctionGroup.HIGH) != 0;
    if (high && !railway.layout().isVersion36().orElse(true)) {
      throw ErrorCode.BAD_DATA.because(
          "this command station has F0 to F12; F13 to F28 need version 3.6");
    }
    LocoState loco = railway.layout().loco(address);
    Job lookAtVersion =
        railway.layout().isVersion36().isPresent()
            ? Job.NOTHING
            : glance(railway, Plain.ASK_STATION_VERSION);
    Job lookHigh =
        railway.layout().isVersion36().orElse(false)
            ? look(railway, loco, Topic.HIGH_FUNCTIONS)
            : Job.NOTHING;
    Job send =
        Job.later(
            () -> {
              int reach = railway.layout().functionMask() | (high ? FunctionGroup.HIGH : 0);
              int changing = ((loco.functions ^ functions) | ~loco.knownFunctions) & reach;
              int wanted = changing == 0 ? reach : changing;
              return Job.inOrder(
                  Stream.of(FunctionGroup.values())
                      .filter(group -> (group.mask() & wanted) != 0)
                      .map(
                          group ->
                              railway.command(() -> new SetFunctions(address, group, functions)))
                      .toList());
            });
    return railway.turns.on(
        loco, Job.inOrder(lookAtVersion, look(railway, loco, Topic.INFO), lookHigh, send));
  }

  /** Programs on the main track. */
  public static Job program(Railway railway, Instruction.ForLoco write) {
    return railway.turns.on(railway.layout().loco(write.loco()), railway.command(() -> write));
  }

  /** The emergency stop. It is owed at once, whether or not the job is run. */
  public static Job stop(Railway railway, int address) {
    railway.layout().loco(address).stops++;
    return railway.insist(new StopLoco(address));
  }

  /** Whether the loco may be running on a speed from this link, or is about to be taken back. */
  public static boolean mayBeDriven(Railway railway, int address) {
    LocoState loco = railway.layout().loco(address);
    return !loco.motionKnown || !loco.taken || railway.turns.isBusy(loco);
  }

  /** Reads a loco that a handset may have changed since the last poll. */
  static Job look(Railway railway, LocoState loco, Topic topic) {
    return Job.later(() -> loco.held ? Job.NOTHING : glance(railway, loco.question(topic)));
  }

  private static Job glance(Railway railway, Instruction question) {
    return railway.isProgramming() || railway.survey.isIgnored(question)
        ? Job.NOTHING
        : new Transaction(railway, Transaction.Stake.GLANCE, () -> question);
  }

  private static Job drive(
      Railway railway, LocoState loco, Job look, Supplier<Drive> drive, boolean isSpeed) {
    Runnable requireNoHalt = railway.haltGuard();
    int stops = loco.stops;
    Job send =
        railway.command(
            () -> {
              requireNoHalt.run();
              if (loco.stops != stops) {
                throw ErrorCode.WRONG_STATE.because(Railway.OVERTAKEN);
              }
              return drive.get();
            });
    return railway.turns.on(
        loco, Job.inOrder(look, send, Job.of(device -> loco.setSinceHalt |= isSpeed)));
  }
}
