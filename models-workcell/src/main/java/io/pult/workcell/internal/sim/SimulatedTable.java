package io.pult.workcell.internal.sim;

import io.pult.api.config.DeviceSpec;
import io.pult.api.link.LinkTask;
import java.util.Arrays;

/** A platform on two motors, with a reference switch at position 0 of each. It starts there. */
public final class SimulatedTable extends SumStation {
  /** Nanoseconds for one increment: 500 a second, and half as many while homing. */
  private static final long TRAVEL = 2_000_000;

  private static final long HOMING = 4_000_000;

  private final LinkTask arrival;
  private int[] from = {0, 0};
  private int[] to = {0, 0};
  private long since;
  private long pace = TRAVEL;
  private int closed = 0b11;
  private boolean jammed;

  public SimulatedTable(SimulatedBus bus, DeviceSpec device) {
    super(bus, device, 3);
    arrival = bus.context.simulatorTask(device.name() + " motion", this::advance);
  }

  public int[] position() {
    long steps = jammed ? 0 : (now() - since) / pace;
    int[] position = new int[2];
    Arrays.setAll(
        position, i -> from[i] + (int) Math.max(-steps, Math.min(steps, to[i] - from[i])));
    return position;
  }

  public int[] target() {
    return to.clone();
  }

  public boolean isMoving() {
    return !jammed && !Arrays.equals(position(), to);
  }

  public boolean isJammed() {
    return jammed;
  }

  /** Blocks the platform where it is, or frees it. */
  public void jam(boolean blocked) {
    drive(to, pace);
    jammed = blocked;
    advance();
  }

  @Override
  public int switches() {
    int[] position = position();
    return (position[0] == 0 ? 0b01 : 0) | (position[1] == 0 ? 0b10 : 0);
  }

  /** The encoders are incremental, so the table must find its switches. */
  @Override
  void powerUp() {
    drive(new int[] {0, 0}, HOMING);
  }

  @Override
  boolean accept(int[] block) {
    if (Arrays.equals(block, new int[] {0b1000_0000, 0, 0})) {
      powerUp();
    } else if (block[0] < 128 && block[1] < 128 && block[2] < 64) {
      drive(new int[] {block[0] * 8 + block[1] / 16, block[1] % 16 * 64 + block[2]}, TRAVEL);
    } else {
      return false;
    }
    return true;
  }

  @Override
  int[] report() {
    int[] at = position();
    return new int[] {at[0] / 8, at[0] % 8 * 16 + at[1] / 64, at[1] % 64};
  }

  private void drive(int[] target, long nanosPerStep) {
    from = position();
    to = target;
    since = now();
    pace = nanosPerStep;
    advance();
  }

  /** Requests an interrupt for a switch that has closed, and looks again when an axis arrives. */
  private void advance() {
    int before = closed;
    int[] position = position();
    closed = (position[0] == 0 ? 0b01 : 0) | (position[1] == 0 ? 0b10 : 0);
    for (int axis = 0; axis < 2; axis++) {
      if (!jammed && position[axis] != to[axis]) {
        arrival.triggerAt(since + pace * Math.abs(to[axis] - from[axis]));
      }
    }
    if ((closed & ~before) != 0) {
      request();
    } else {
      changed();
    }
  }

  private long now() {
    return bus.context.clock().nanos();
  }
}
