package io.pult.workcell.internal.sim;

import io.pult.workcell.internal.bus.Line;
import java.util.Random;
import java.util.function.IntUnaryOperator;

/** What the line does to words, in either direction. */
public final class Noise implements IntUnaryOperator {
  /** In place of a bit's number: the whole word is lost. */
  public static final int LOSE = 9;

  private final Random random = new Random(9);
  private int skip = -1;
  private int bit;
  private double rate;

  /** Lets some words pass, then flips one bit of the next or loses it. */
  public void once(int wordsToSkip, int bitOrLose) {
    skip = wordsToSkip;
    bit = bitOrLose;
  }

  /** Damages or loses this share of all words, from a fixed seed. */
  public void rate(double share) {
    rate = share;
  }

  public double rate() {
    return rate;
  }

  @Override
  public int applyAsInt(int word) {
    if (skip >= 0 && skip-- == 0) {
      return damage(word, bit);
    }
    return rate > 0 && random.nextDouble() < rate ? damage(word, random.nextInt(LOSE + 1)) : word;
  }

  private static int damage(int word, int bit) {
    return bit == LOSE ? Line.SILENCE : word ^ (1 << bit);
  }
}
