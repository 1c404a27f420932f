package io.pult.workcell.internal.bus;

import io.pult.workcell.internal.bus.IoProtocol.Register;
import java.io.IOException;

/** The eight inputs and eight outputs of an I/O station. Every write is read back. */
public record Ports(Station station) {
  public int inputs() throws IOException {
    return station.obtain(() -> Station.readLive(() -> readOnce(Register.PORT), Station.MAJORITY));
  }

  public int outputs() throws IOException {
    return read(Register.OUTPUTS);
  }

  /** The safe value that is wired into the station, or the one that was written to it. */
  public int safeValue(boolean hardware) throws IOException {
    return read(hardware ? Register.HARDWARE_SAFE : Register.SOFTWARE_SAFE);
  }

  public void setOutputs(int value) throws IOException {
    write(Register.PORT, Register.OUTPUTS, value);
  }

  public void setSafeValue(int value) throws IOException {
    write(Register.SOFTWARE_SAFE, Register.SOFTWARE_SAFE, value);
  }

  /**
   * Tells every group of the line to take its safe values. Nobody confirms this, so all groups get
   * it twice before anything is read back.
   */
  public void broadcastSafe(boolean hardware) throws IOException {
    int[] groups =
        station.line().stream().mapToInt(each -> each.id().group()).distinct().sorted().toArray();
    for (int round = 0; round < 2; round++) {
      for (int group : groups) {
        station.announce(() -> protocol().makeSafe(group, hardware));
      }
    }
  }

  private int read(Register register) throws IOException {
    return station.obtain(() -> Station.readSteady(() -> readOnce(register)));
  }

  private void write(Register register, Register readBack, int value) throws IOException {
    station.perform(
        () -> {
          protocol().write(station.id(), register, value);
          LineError.requireSame(value, readOnce(readBack), "the register");
        });
  }

  private int readOnce(Register register) throws IOException, LineError {
    return protocol().read(station.id(), register);
  }

  private IoProtocol protocol() {
    return new IoProtocol(station.bus.wire);
  }
}
