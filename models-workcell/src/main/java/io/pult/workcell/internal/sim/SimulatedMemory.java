package io.pult.workcell.internal.sim;

import io.pult.api.config.DeviceSpec;
import java.util.Arrays;

/** A station with 64 cells of one or two bytes. */
public final class SimulatedMemory extends SimulatedStation {
  private final int[] cells = new int[64];
  private final int bytes;

  public SimulatedMemory(SimulatedBus bus, DeviceSpec device, int bytes) {
    super(bus, device);
    this.bytes = bytes;
  }

  public int[] cells() {
    return cells.clone();
  }

  /** The largest value that a cell holds. */
  public int largest() {
    return (1 << (8 * bytes)) - 1;
  }

  public void store(int cell, int value) {
    cells[cell] = value;
    changed();
  }

  @Override
  void powerUp() {
    Arrays.fill(cells, 0);
  }

  @Override
  int[] addressed(int word) {
    boolean global = bit(word, 7);
    boolean myGroup = ((word >> 5) & 0b11) == id.group();
    int number = (word >> 1) & 0b1111;
    if (bit(word, 0)) {
      return !global && myGroup && number == EVERYONE
          ? identify((id.group() << 6) | (id.number() << 2))
          : NOTHING;
    } else if (global || (myGroup && number == EVERYONE)) {
      await(local -> local(local, false));
    } else if (myGroup && number == id.number()) {
      await(local -> local(local, true));
      return new int[] {word};
    }
    return NOTHING;
  }

  /** A station that is not {@code alone} stays silent, so it ignores a read of a group. */
  private int[] local(int word, boolean alone) {
    int cell = word & 0b11_1111;
    if (bit(word, 7)) {
      if (bit(word, 6)) {
        writeStatus(word);
      } else {
        collect(cell, 0, bytes, alone);
      }
      return alone ? new int[] {word} : NOTHING;
    } else if (!alone) {
      return NOTHING;
    } else if (bit(word, 6)) {
      return new int[] {statusWord()};
    }
    return bytes == 1 ? new int[] {cells[cell]} : new int[] {cells[cell] >> 8, cells[cell] & 0xFF};
  }

  /** Stores a value only once it is whole. */
  private void collect(int cell, int soFar, int missing, boolean alone) {
    await(
        word -> {
          int value = (soFar << 8) | word;
          if (missing == 1) {
            store(cell, value);
          } else {
            collect(cell, value, missing - 1, alone);
          }
          return alone ? new int[] {word} : NOTHING;
        });
  }
}
