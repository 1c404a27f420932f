package io.pult.models.railway.internal.sim;

import io.pult.models.railway.internal.codec.Instruction.AskFeedback;
import io.pult.models.railway.internal.codec.Instruction.Switch;
import java.time.Duration;
import java.util.OptionalInt;

/** A decoder's pair of outputs. A coil stays on until it is told to go off. */
public final class SimulatedAccessory {
  private static final long OFF = -1;

  private final SimulatedStation station;
  private final int number;
  private final long[] onSince = {OFF, OFF};
  private OptionalInt output = OptionalInt.empty();
  private int pulses;
  private long longestNanos;

  SimulatedAccessory(SimulatedStation station, int number) {
    this.station = station;
    this.number = number;
  }

  /** The output that was last switched on. */
  public OptionalInt output() {
    return output;
  }

  public boolean isCoilOn() {
    return onSince[0] != OFF || onSince[1] != OFF;
  }

  public int pulses() {
    return pulses;
  }

  /** The longest that a coil has been on before it went off. */
  public Duration longestPulse() {
    return Duration.ofNanos(longestNanos);
  }

  /** Throws it from the handset. */
  public void throwTo(int changed) {
    output = OptionalInt.of(changed);
    pulses++;
    station.report(AskFeedback.about(number)).ifPresent(station::announce);
  }

  /** Returns whether the position changed. */
  boolean obey(Switch command, long nanos) {
    long since = onSince[command.output()];
    if (!command.on()) {
      longestNanos = Math.max(longestNanos, since == OFF ? 0 : nanos - since);
      onSince[command.output()] = OFF;
      return false;
    } else if (since == OFF) {
      onSince[command.output()] = nanos;
      pulses++;
    }
    OptionalInt before = output;
    output = OptionalInt.of(command.output());
    return !output.equals(before);
  }

  /** Its two bits in a feedback report. */
  int state() {
    return output.isPresent() ? 1 << output.getAsInt() : 0;
  }
}
