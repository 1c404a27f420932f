package io.pult.models.railway.internal.codec;

import java.util.List;
import java.util.OptionalInt;

/** The report on half of a feedback group: two turnouts, or four inputs of a feedback module. */
public record Nibble(int group, int half, Source source, int bits, boolean moving) {
  /** Only these groups report: modules 1 to 128, or turnouts 1 to 512. */
  public static final int GROUPS = 128;

  /** What is at the address, in the order of the codes. */
  public enum Source {
    /** The station only repeats the last command. */
    TURNOUT,
    SENSED_TURNOUT,
    MODULE
  }

  static Nibble decode(int group, int data) {
    Source source = Source.values()[Frame.within("the feedback type", data >> 5 & 3, 0, 2)];
    return new Nibble(group, data >> 4 & 1, source, data & 0x0F, data >= 0x80);
  }

  /** The question that this answers. */
  public Instruction.AskFeedback question() {
    return new Instruction.AskFeedback(group, half);
  }

  /** The first of its two accessories. */
  public int firstAccessory() {
    return 4 * group + 2 * half;
  }

  /** Whether one of its accessories has not been switched since the station started. */
  public boolean isUntouched(int accessory) {
    return state(accessory) == 0;
  }

  /** The output that one of its accessories stands at, if the report tells one. */
  public OptionalInt output(int accessory) {
    int state = state(accessory);
    return state == 1 || state == 2 ? OptionalInt.of(state - 1) : OptionalInt.empty();
  }

  int encode() {
    return (moving ? 0x80 : 0) | List.of(Source.values()).indexOf(source) << 5 | half << 4 | bits;
  }

  private int state(int accessory) {
    return bits >> (2 * (accessory & 1)) & 3;
  }
}
