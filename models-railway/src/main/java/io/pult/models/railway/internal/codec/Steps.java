package io.pult.models.railway.internal.codec;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A decoder's speed steps. Each mode spends some of its codes on stop and emergency stop. */
public enum Steps {
  S14(14, 14, 0),
  S27(27, 27, 1),
  S28(28, 28, 2),
  S128(128, 126, 4);

  /** The step that stops a loco without its braking delay. */
  public static final int EMERGENCY = -1;

  private final int label;
  private final int top;
  private final int infoCode;

  Steps(int label, int top, int infoCode) {
    this.label = label;
    this.top = top;
    this.infoCode = infoCode;
  }

  /** The mode that people call 14, 27, 28 or 128. */
  public static Optional<Steps> labelled(long label) {
    return Stream.of(values()).filter(steps -> steps.label == label).findFirst();
  }

  /** The highest step. */
  public int top() {
    return top;
  }

  /** The nearest step to one of another mode. A moving loco never comes out as standing. */
  public int convert(int step, Steps from) {
    return step <= 0 ? 0 : Math.max(1, Math.round((float) step * top / from.top));
  }

  @Override
  public String toString() {
    return Integer.toString(label);
  }

  static Steps ofInfoCode(int code) {
    return Stream.of(values())
        .filter(steps -> steps.infoCode == code)
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException("no speed steps have the code " + code));
  }

  int infoCode() {
    return infoCode;
  }

  int driveCode() {
    return 0x10 + List.of(values()).indexOf(this);
  }

  int encode(int step, boolean forward) {
    int direction = forward ? 0x80 : 0;
    if (Frame.within("the speed step", step, EMERGENCY, top) <= 0) {
      return direction | -step;
    }
    // With 27 and 28 steps the code's lowest bit travels in bit 4.
    return direction | (isInterleaved() ? (step + 3) >> 1 | ((step + 3) & 1) << 4 : step + 1);
  }

  int decode(int speedByte) {
    int coarse = speedByte & (this == S128 ? 0x7F : 0x0F);
    if (coarse <= 1) {
      return -coarse;
    }
    return Math.min(top, isInterleaved() ? (coarse << 1 | (speedByte >> 4 & 1)) - 3 : coarse - 1);
  }

  private boolean isInterleaved() {
    return this == S27 || this == S28;
  }
}
