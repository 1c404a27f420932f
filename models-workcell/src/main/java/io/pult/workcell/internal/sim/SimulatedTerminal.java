package io.pult.workcell.internal.sim;

import io.pult.api.config.DeviceSpec;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** A station with ten digits and 64 keys, of which it can tell two at once. */
public final class SimulatedTerminal extends SumStation {
  private static final String AT_POWER_UP = "0000000000";

  private final List<Integer> down = new ArrayList<>();
  private String display = AT_POWER_UP;

  public SimulatedTerminal(SimulatedBus bus, DeviceSpec device) {
    super(bus, device, 5);
  }

  public String display() {
    return display;
  }

  /** The first two of the keys that are down, with 0 for none. */
  public int[] keys() {
    return IntStream.concat(down.stream().mapToInt(key -> key), IntStream.of(0, 0))
        .limit(2)
        .toArray();
  }

  /** A press makes a request; a release makes none. */
  public void key(int key, boolean pressed) {
    if (!pressed) {
      down.removeIf(each -> each == key);
      changed();
    } else if (!down.contains(key)) {
      down.add(key);
      request();
    }
  }

  @Override
  void powerUp() {
    display = AT_POWER_UP;
  }

  @Override
  boolean accept(int[] block) {
    StringBuilder digits = new StringBuilder();
    for (int word : block) {
      if (word / 16 > 9 || word % 16 > 9) {
        return false;
      }
      digits.append(word / 16).append(word % 16);
    }
    display = digits.toString();
    changed();
    return true;
  }

  @Override
  int[] report() {
    return keys();
  }
}
