package io.pult.models.railway.internal.driver;

import io.pult.api.ErrorCode;
import io.pult.models.railway.internal.codec.Instruction.Drive;
import io.pult.models.railway.internal.codec.Instruction.Plain;
import io.pult.models.railway.internal.codec.Instruction.StopLoco;
import io.pult.models.railway.internal.codec.Instruction.Topic;

/** The jobs on the whole layout. */
public final class Station {
  private Station() {}

  /** Stops all locos and leaves the power on. */
  public static Job stop(Railway railway) {
    railway.halt();
    return railway.insist(Plain.STOP_ALL);
  }

  public static Job powerOff(Railway railway) {
    railway.halt();
    return railway.insist(Plain.POWER_OFF);
  }

  /** Resumes. The station would restart every loco at its last speed, so those are zeroed first. */
  public static Job resume(Railway railway) {
    if (railway.isProgramming()) {
      throw ErrorCode.WRONG_STATE.because(
          "a CV is being programmed; operation resumes when that ends");
    }
    Runnable requireNoHalt = railway.haltGuard();
    Job zeroSpeeds =
        Job.later(
            () ->
                railway.layout().track().filter(Track.RUNNING::equals).isPresent()
                    ? Job.NOTHING
                    : Job.inOrder(
                        railway.layout().locos().stream()
                            .map(loco -> zeroSpeed(railway, loco))
                            .toList()));
    Job resume =
        new Transaction(
            railway,
            Transaction.Stake.QUESTION,
            () -> {
              requireNoHalt.run();
              return Plain.RESUME;
            });
    return Job.inOrder(
        lookAtTrack(railway), zeroSpeeds, resume, Job.of(device -> railway.health().clear()));
  }

  static Job lookAtTrack(Railway railway) {
    return Job.later(
        () ->
            railway.layout().track().isPresent()
                ? Job.NOTHING
                : new Transaction(railway, Transaction.Stake.GLANCE, () -> Plain.ASK_STATUS));
  }

  private static Job zeroSpeed(Railway railway, LocoState loco) {
    boolean standing = railway.option(RailOptions.RESUME) == RailOptions.Resume.STANDING;
    Job zero =
        Job.later(
            () -> {
              boolean wanted = loco.setSinceHalt && loco.motionKnown;
              boolean needed = !loco.isStanding() && (loco.unconfirmed || (standing && !wanted));
              return needed
                  ? new Transaction(
                      railway,
                      Transaction.Stake.QUESTION,
                      () ->
                          loco.motionKnown
                              ? new Drive(loco.address, loco.steps, 0, loco.forward)
                              : new StopLoco(loco.address))
                  : Job.NOTHING;
            });
    return railway.turns.on(
        loco, Job.inOrder(standing ? Locos.look(railway, loco, Topic.INFO) : Job.NOTHING, zero));
  }
}
