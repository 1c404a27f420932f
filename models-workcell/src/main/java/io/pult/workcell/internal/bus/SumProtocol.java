package io.pult.workcell.internal.bus;

import java.io.IOException;
import java.util.stream.IntStream;

/** The stations profile. Address {@code 1 W/R SR IE G0 A3..A0}; then data and their sum. */
record SumProtocol(Wire wire) implements Protocol {
  private static final int WRITE = 0x80;
  private static final int SR = 0x40;
  private static final int IE = 0x20;

  @Override
  public StationId identify(int group) throws IOException, LineError {
    StationId all = new StationId(group, StationId.ALL);
    wire.address(address(all), "identify", all);
    return Protocol.identity(wire, group, 1);
  }

  @Override
  public int status(StationId station) throws IOException, LineError {
    wire.address(address(station) | SR, "read status", station);
    return wire.receive("status");
  }

  @Override
  public void enable(StationId station, boolean enabled) throws IOException, LineError {
    wire.address(address(station) | WRITE | SR | (enabled ? IE : 0), "set mask", station);
  }

  @Override
  public void enableGroup(StationId group, boolean enabled) throws IOException, LineError {
    enable(group, enabled);
  }

  /** Two words, so that no single damaged word ends a request, or that of another station. */
  @Override
  public void acknowledge(StationId station) throws IOException, LineError {
    int word = address(station) | WRITE | IE;
    wire.address(word, "acknowledge", station);
    wire.sendEchoed(word & ~Line.MARKER, "acknowledge");
  }

  int[] read(StationId station, int count) throws IOException, LineError {
    wire.address(address(station), "read", station);
    int[] data = new int[count];
    for (int i = 0; i < count; i++) {
      data[i] = wire.receive("data");
    }
    wire.expect(sum(data), LineError.Kind.SUM, "sum");
    return data;
  }

  /** Twice, because the sum leaves out the address: another station may have confirmed one. */
  void write(StationId station, int[] data) throws IOException, LineError {
    for (int i = 0; i < 2; i++) {
      broadcast(station, data);
      wire.expect(sum(data), LineError.Kind.SUM, "confirming sum");
    }
  }

  /** Sends a block and awaits nothing. */
  void broadcast(StationId stations, int[] data) throws IOException, LineError {
    wire.address(address(stations) | WRITE, "write", stations);
    for (int word : data) {
      wire.send(word, "data");
    }
    wire.send(sum(data), "sum");
  }

  private static int sum(int[] data) {
    return IntStream.of(data).sum() & 0xFF;
  }

  private static int address(StationId station) {
    return Line.MARKER | (station.group() << 4) | station.number();
  }
}
