package io.pult.workcell.internal.bus;

import java.io.IOException;

/** The io profile. Address {@code 1 G1 G0 A3..A0 - -}; then {@code 0 W/R A3..A0 - - -}. */
record IoProtocol(Wire wire) implements Protocol {
  /** The local addresses. */
  enum Register {
    /** Written: the outputs. Read: the inputs. */
    PORT(0b0000),
    HARDWARE_SAFE(0b0001),
    STATUS(0b0010),
    OUTPUTS(0b0100),
    SOFTWARE_SAFE(0b1000);

    private final int word;

    Register(int address) {
      word = address << 3;
    }
  }

  private static final int WRITE = 0x80;
  private static final int TO_HARDWARE_SAFE = 0b1011;
  private static final int TO_SOFTWARE_SAFE = 0b1101;

  @Override
  public StationId identify(int group) throws IOException, LineError {
    StationId all = new StationId(group, StationId.ALL);
    wire.address(address(all), "identify", all);
    return Protocol.identity(wire, group, 2);
  }

  @Override
  public int status(StationId station) throws IOException, LineError {
    return read(station, Register.STATUS);
  }

  @Override
  public void enable(StationId station, boolean enabled) throws IOException, LineError {
    write(station, Register.STATUS, Status.write(enabled, false));
  }

  @Override
  public void enableGroup(StationId group, boolean enabled) {
    // The broadcast address only identifies here, so each station is masked by itself.
  }

  @Override
  public void acknowledge(StationId station) throws IOException, LineError {
    write(station, Register.STATUS, Status.write(true, true));
  }

  int read(StationId station, Register register) throws IOException, LineError {
    wire.select(address(station), station);
    wire.send(register.word, "read register");
    return wire.receive("data");
  }

  void write(StationId station, Register register, int value) throws IOException, LineError {
    wire.select(address(station), station);
    wire.sendEchoed(WRITE | register.word, "write register");
    wire.sendEchoed(value, "data");
  }

  void makeSafe(int group, boolean hardware) throws IOException, LineError {
    wire.address(
        address(new StationId(group, hardware ? TO_HARDWARE_SAFE : TO_SOFTWARE_SAFE)),
        hardware ? "hardware safe values" : "software safe values",
        new StationId(group, StationId.ALL));
  }

  private static int address(StationId station) {
    return Line.MARKER | (station.group() << 6) | (station.number() << 2);
  }
}
