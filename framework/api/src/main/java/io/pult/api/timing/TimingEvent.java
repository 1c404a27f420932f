package io.pult.api.timing;

/**
 * One event of the timing system.
 *
 * @param word GSI's event word: the code in bits 0 to 7, the virtual accelerator in bits 8 to 11,
 *     beam flags above
 * @param cycle the number of its pulse, counted from 1
 * @param cycleMicros when that pulse began, in microseconds since 1970
 * @param nanos when the event was due, on the monotonic clock
 */
public record TimingEvent(int word, long cycle, long cycleMicros, long nanos) {
  public static final int BEAM_ON = 6;
  public static final int BEAM_OFF = 8;

  /**
   * Prepare the next accelerator. Slave settings go to the hardware here, unless a model says
   * otherwise.
   */
  public static final int PREPARE = 16;

  public static final int CYCLE_END = 29;

  /** The commands of devices in event mode wait for this one. */
  public static final int COMMAND = 255;

  /** The event word of a code (0 to 255) and an accelerator (0 to 15). */
  public static int word(int code, int vacc) {
    if (code >>> 8 != 0 || vacc >>> 4 != 0) {
      throw new IllegalArgumentException(
          "an event has a code from 0 to 255 and an accelerator from 0 to 15, not "
              + code
              + " and "
              + vacc);
    }
    return vacc << 8 | code;
  }

  public int code() {
    return word & 0xFF;
  }

  public int vacc() {
    return word >> 8 & 0xF;
  }
}
