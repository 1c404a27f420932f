package io.pult.models.railway.internal.sim;

import java.util.EnumMap;
import java.util.Map;
import java.util.Random;

/** The faults that the simulated interface commits. Those by chance follow from a seed. */
public final class Mischief {
  /** How commands are answered. */
  public enum Answers {
    NORMAL,
    /** Commands are carried out, but nothing is answered. */
    SILENT,
    /** Commands are neither carried out nor answered. */
    DEAF,
    /** Switching a coil on is carried out and not answered. */
    COIL_SILENT,
    /** Every accessory command is answered by feedback in place of an acknowledgement. */
    FEEDBACK_ONLY,
    /** Every drive command gets a transfer error. */
    TRANSFER_ERROR,
    /** Every command but a stop is answered busy. */
    BUSY,
    /** An acknowledgement follows the broadcasts that answer a stop, power-off or resume. */
    SURPLUS_ACK
  }

  /** What can happen to a frame by chance. */
  public enum Chance {
    /** It is lost, in either direction. */
    DROP,
    /** One of its bits is flipped, in either direction. */
    DAMAGE,
    /** A command is answered busy. */
    BUSY
  }

  private final Map<Chance, Double> percents = new EnumMap<>(Chance.class);
  private final Random random = new Random(1);
  private Answers answers = Answers.NORMAL;

  public Answers answers() {
    return answers;
  }

  public void setAnswers(Answers changed) {
    answers = changed;
  }

  public double percent(Chance chance) {
    return percents.getOrDefault(chance, 0.0);
  }

  public void setPercent(Chance chance, double percent) {
    percents.put(chance, percent);
  }

  public void seed(long seed) {
    random.setSeed(seed);
  }

  boolean strikes(Chance chance) {
    return random.nextDouble() * 100 < percent(chance);
  }

  /** A frame as it arrives: whole, damaged, or empty. */
  byte[] carry(byte[] frame) {
    if (strikes(Chance.DROP)) {
      return new byte[0];
    }
    byte[] carried = frame.clone();
    if (strikes(Chance.DAMAGE)) {
      carried[random.nextInt(carried.length)] ^= (byte) (1 << random.nextInt(8));
    }
    return carried;
  }
}
