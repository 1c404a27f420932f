package io.pult.models.ips.internal;

import io.pult.api.Clock;
import java.util.Arrays;

/** One knob or key module: two displays, two lamps, and a counter or two request latches. */
final class SimulatedComponent {
  private static final int WIDTH = 8;
  private static final long SEND_LAMP_NANOS = 200_000_000;

  private final boolean key;
  private final Clock clock;
  private final char[][] texts = new char[2][WIDTH];
  private final int[] levels = new int[2];
  private int cursor;
  private long sendLampUntil;
  private boolean plugged = true;

  /** A knob's pulse generator, or a key's interrupt on press. */
  private boolean enabled;

  private boolean releaseEnabled;
  private boolean down;
  private boolean pressRequest;
  private boolean releaseRequest;
  private int counter;
  private int latch;

  SimulatedComponent(boolean key, Clock clock) {
    this.key = key;
    this.clock = clock;
    reset();
  }

  void reset() {
    Arrays.stream(texts).forEach(text -> Arrays.fill(text, ' '));
    Arrays.fill(levels, 0);
    enabled = releaseEnabled = pressRequest = releaseRequest = false;
    cursor = counter = latch = 0;
    sendLampUntil = 0;
  }

  /** Takes a byte at one of its four addresses. */
  void write(int offset, int data) {
    if (offset == 2) {
      command(data);
    } else if (offset < 2 && isActive()) {
      texts[offset][cursor] = (char) data;
      cursor = (cursor + 1) % WIDTH;
    } else if (offset < 2) {
      levels[offset] = data;
    }
  }

  /** The low byte latches the count. The high byte clears what was latched, and no later turn. */
  int read(int offset) {
    if (offset == 0) {
      latch = counter;
      return latch & 0xFF;
    } else if (offset == 1) {
      int high = (latch >> 8) & 0xFF;
      counter -= latch;
      latch = 0;
      return high;
    }
    return 0;
  }

  /** Counts as many increments as its 16 bits have room for, and returns the others. */
  int turn(int increments) {
    if (!enabled) {
      return 0;
    }
    int room = Math.max(Short.MIN_VALUE - counter, Math.min(Short.MAX_VALUE - counter, increments));
    counter += room;
    return increments - room;
  }

  void hold(boolean now) {
    pressRequest |= enabled && now && !down;
    releaseRequest |= releaseEnabled && !now && down;
    down = now;
  }

  /** A module has no supply while it is pulled, so it forgets everything. */
  void plug(boolean now) {
    if (now != plugged) {
      reset();
    }
    plugged = now;
  }

  boolean isPlugged() {
    return plugged;
  }

  boolean isActive() {
    return enabled || releaseEnabled;
  }

  boolean isSendLampLit() {
    return clock.nanos() < sendLampUntil;
  }

  boolean hasPressRequest() {
    return pressRequest;
  }

  boolean hasReleaseRequest() {
    return releaseRequest;
  }

  boolean hasRequest() {
    return pressRequest || releaseRequest;
  }

  String text(int display) {
    return new String(texts[display - 1]);
  }

  int level(int display) {
    return levels[display - 1];
  }

  private void command(int bits) {
    enabled = (enabled || (bits & 0x01) != 0) && (bits & 0x02) == 0;
    releaseEnabled = key && (releaseEnabled || (bits & 0x04) != 0) && (bits & 0x08) == 0;
    pressRequest &= (bits & 0x10) == 0;
    releaseRequest &= (bits & 0x20) == 0;
    if ((bits & 0x40) != 0) {
      sendLampUntil = clock.nanos() + SEND_LAMP_NANOS;
    }
    if ((bits & 0x80) != 0) {
      cursor = 0;
    }
  }
}
