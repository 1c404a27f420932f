package io.pult.workcell.internal.sim;

import io.pult.api.config.DeviceSpec;

/** A station with eight inputs, eight outputs, and a safe value in hardware and one in software. */
public final class SimulatedIo extends SimulatedStation {
  private int inputs;
  private int outputs;
  private int hardwareSafe;
  private int softwareSafe;

  public SimulatedIo(SimulatedBus bus, DeviceSpec device) {
    super(bus, device);
  }

  public int inputs() {
    return inputs;
  }

  /** Any change makes a request. */
  public void inputs(int levels) {
    if (levels != inputs) {
      inputs = levels;
      request();
    }
  }

  public int outputs() {
    return outputs;
  }

  public int hardwareSafe() {
    return hardwareSafe;
  }

  /** Sets the switches that hold the hardware's safe value. */
  public void hardwareSafe(int value) {
    hardwareSafe = value;
    changed();
  }

  public int softwareSafe() {
    return softwareSafe;
  }

  @Override
  void powerUp() {
    outputs = hardwareSafe;
    softwareSafe = 0;
  }

  @Override
  int[] addressed(int word) {
    int number = (word >> 2) & 0b1111;
    if (word >> 6 != id.group()) {
      return NOTHING;
    } else if (number == EVERYONE) {
      return identify((id.group() << 6) | (id.number() << 2));
    } else if (number == 0b1011 || number == 0b1101) {
      outputs = number == 0b1011 ? hardwareSafe : softwareSafe;
      changed();
    } else if (number == id.number()) {
      await(local -> bit(local, 7) ? write(local) : read(local));
      return new int[] {word};
    }
    return NOTHING;
  }

  private int[] read(int local) {
    return switch ((local >> 3) & 0b1111) {
      case 0b0000 -> new int[] {inputs};
      case 0b0001 -> new int[] {hardwareSafe};
      case 0b0010 -> new int[] {statusWord()};
      case 0b0100 -> new int[] {outputs};
      case 0b1000 -> new int[] {softwareSafe};
      default -> NOTHING;
    };
  }

  private int[] write(int local) {
    int register = (local >> 3) & 0b1111;
    if (register != 0b0000 && register != 0b0010 && register != 0b1000) {
      return NOTHING;
    }
    await(
        data -> {
          switch (register) {
            case 0b0000 -> outputs = data;
            case 0b1000 -> softwareSafe = data;
            default -> writeStatus(data);
          }
          changed();
          return new int[] {data};
        });
    return new int[] {local};
  }
}
