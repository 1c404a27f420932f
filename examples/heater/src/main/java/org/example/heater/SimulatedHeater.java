package org.example.heater;

import io.pult.api.Clock;
import io.pult.api.config.DeviceSpec;
import io.pult.links.mil.SimulatedCard;
import io.pult.links.mil.SimulatedMilBus;

/** The hardware behind the card. It moves toward its set point by 10 K a second. */
final class SimulatedHeater implements SimulatedCard {
  private static final int ROOM = 2930;
  private static final long NANOS_PER_TENTH = 10_000_000;

  final SimulatedMilBus.Slot slot;
  private final Clock clock;
  private int setPoint = ROOM;
  private int from = ROOM;
  private long since;

  SimulatedHeater(SimulatedMilBus bus, DeviceSpec device) {
    slot = bus.plug(device.address().orElseThrow(), this);
    clock = bus.clock();
  }

  @Override
  public void write(int code, int data) {
    if (code == 0x06) {
      startFrom(temperature());
      setPoint = data;
    }
  }

  @Override
  public void function(int code) {
    if (code == 0x02) {
      startFrom(ROOM);
    }
  }

  @Override
  public int read(int code) {
    return switch (code) {
      case 0x81 -> temperature();
      case 0xC0 -> 0; // The status word, which MilLink.confirm reads.
      default -> NO_ANSWER;
    };
  }

  private void startFrom(int tenths) {
    from = tenths;
    since = clock.nanos();
  }

  /** Computed from the clock, so it needs no thread, and is right on a test's virtual time too. */
  private int temperature() {
    long reach = (clock.nanos() - since) / NANOS_PER_TENTH;
    return (int) Math.max(from - reach, Math.min(from + reach, setPoint));
  }
}
