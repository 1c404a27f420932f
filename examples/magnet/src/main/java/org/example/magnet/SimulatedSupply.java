package org.example.magnet;

import io.pult.api.config.DeviceSpec;
import io.pult.links.mil.MilLink;
import io.pult.links.mil.SimulatedCard;
import io.pult.links.mil.SimulatedMilBus;

/** The supply behind its card's registers. It is on when the simulation begins. */
final class SimulatedSupply implements SimulatedCard {
  final SimulatedMilBus bus;
  final SimulatedMilBus.Slot slot;

  /** What the output is off by, in steps of 10 mA. */
  int offset;

  private final int address;
  private boolean on = true;
  private boolean cause;
  private boolean latched;
  private boolean interruptEnabled;
  private int delayMicros;
  private int durationMicros;
  private int from;
  private int target;
  private long setAt;

  SimulatedSupply(SimulatedMilBus bus, DeviceSpec device) {
    this.bus = bus;
    this.address = device.address().orElseThrow();
    this.slot = bus.plug(address, this);
  }

  @Override
  public void write(int code, int data) {
    switch (code) {
      case 0x06 -> {
        from = regulated();
        target = data;
        setAt = bus.clock().nanos();
      }
      case 0x07 -> delayMicros = data;
      case 0x08 -> durationMicros = data;
      case 0x12 -> interruptEnabled = (data & 0x8000) != 0;
      default -> {}
    }
    driveLine();
  }

  @Override
  public void function(int code) {
    switch (code) {
      case 0x01 -> latched = cause;
      case 0x02 -> on = !latched;
      case 0x03 -> on = false;
      default -> {}
    }
    driveLine();
  }

  @Override
  public int read(int code) {
    return switch (code) {
      case 0x81 -> output();
      case 0xC0 -> (on ? 0x100 : 0) | (latched ? 0x200 : 0) | address;
      default -> NO_ANSWER;
    };
  }

  /** The current through the coil, in steps of 10 mA. */
  int output() {
    return on ? Math.max(0, Math.min(0xFFFF, regulated() + offset)) : 0;
  }

  boolean hasInterlockCause() {
    return cause;
  }

  void setInterlockCause(boolean present) {
    cause = present;
    latched |= present;
    on &= !present;
    driveLine();
  }

  private int regulated() {
    long elapsed = (bus.clock().nanos() - setAt) / 1000 - delayMicros;
    if (elapsed >= durationMicros) {
      return target;
    }
    return elapsed <= 0 ? from : from + (int) ((target - from) * elapsed / durationMicros);
  }

  private void driveLine() {
    slot.interrupt(MilLink.INTERLOCK, latched && interruptEnabled);
  }
}
