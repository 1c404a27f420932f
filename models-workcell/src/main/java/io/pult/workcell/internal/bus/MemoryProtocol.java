package io.pult.workcell.internal.bus;

import java.io.IOException;

/** The memory profile. Address {@code 1 GB G1 G0 A3..A0 I}; then {@code 0 W/R 0 A5..A0}. */
record MemoryProtocol(Wire wire) implements Protocol {
  private static final int GLOBAL = 0x80;
  private static final int IDENTIFY = 0x01;
  private static final int WRITE = 0x80;

  @Override
  public StationId identify(int group) throws IOException, LineError {
    StationId all = new StationId(group, StationId.ALL);
    wire.address(address(all) | IDENTIFY, "identify", all);
    return Protocol.identity(wire, group, 2);
  }

  @Override
  public int status(StationId station) throws IOException, LineError {
    wire.select(address(station), station);
    wire.send(Status.READ, "read status");
    return wire.receive("status");
  }

  @Override
  public void enable(StationId station, boolean enabled) throws IOException, LineError {
    wire.select(address(station), station);
    wire.sendEchoed(Status.write(enabled, false), "set mask");
  }

  @Override
  public void enableGroup(StationId group, boolean enabled) throws IOException, LineError {
    wire.address(address(group), "select", group);
    wire.send(Status.write(enabled, false), "set mask");
  }

  @Override
  public void acknowledge(StationId station) throws IOException, LineError {
    wire.select(address(station), station);
    wire.sendEchoed(Status.write(true, true), "acknowledge");
  }

  int read(StationId station, int cell, int bytes) throws IOException, LineError {
    wire.select(address(station), station);
    wire.send(cell, "read cell");
    int value = 0;
    for (int i = 0; i < bytes; i++) {
      value = (value << 8) | wire.receive("data");
    }
    return value;
  }

  void write(StationId station, int cell, int bytes, int value) throws IOException, LineError {
    wire.select(address(station), station);
    wire.sendEchoed(WRITE | cell, "write cell");
    for (int i = bytes - 1; i >= 0; i--) {
      wire.sendEchoed((value >> (8 * i)) & 0xFF, "data");
    }
  }

  /** Writes to a whole group, or to all groups. Nobody echoes: they would all talk at once. */
  void broadcast(StationId group, boolean global, int cell, int bytes, int value)
      throws IOException, LineError {
    if (global) {
      StationId first = new StationId(0, StationId.ALL);
      wire.address(address(first) | GLOBAL, "select all groups", first);
    } else {
      wire.address(address(group), "select", group);
    }
    wire.send(WRITE | cell, "write cell");
    for (int i = bytes - 1; i >= 0; i--) {
      wire.send((value >> (8 * i)) & 0xFF, "data");
    }
  }

  private static int address(StationId station) {
    return Line.MARKER | (station.group() << 5) | (station.number() << 1);
  }
}
