package io.pult.workcell.internal.bus;

import java.io.IOException;

/**
 * The 64 cells of a memory station. No word carries a check, and a damaged word can draw a perfect
 * echo from another station, so every read is repeated and every write read back.
 *
 * @param bytes 1 or 2, the width of a cell
 */
public record Memory(Station station, int bytes) {
  public static final int CELLS = 64;

  public int read(int cell) throws IOException {
    return station.obtain(() -> Station.readSteady(() -> readOnce(cell)));
  }

  public void write(int cell, int value) throws IOException {
    station.perform(
        () -> {
          protocol().write(station.id(), cell, bytes, value);
          LineError.requireSame(value, readOnce(cell), "cell " + cell);
        });
  }

  /** Writes to its group or to all groups. Nobody confirms this: see {@link #ensure}. */
  public void broadcast(boolean global, int cell, int value) throws IOException {
    station.announce(
        () -> protocol().broadcast(station.id().wholeGroup(), global, cell, bytes, value));
  }

  /** Writes a cell unless it holds the value. */
  public void ensure(int cell, int value) throws IOException {
    if (station.obtain(() -> readOnce(cell)) != value) {
      write(cell, value);
    }
  }

  private int readOnce(int cell) throws IOException, LineError {
    return protocol().read(station.id(), cell, bytes);
  }

  private MemoryProtocol protocol() {
    return new MemoryProtocol(station.bus.wire);
  }
}
