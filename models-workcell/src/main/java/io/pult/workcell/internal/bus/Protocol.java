package io.pult.workcell.internal.bus;

import java.io.IOException;

/** The transactions that every profile has, each as one attempt. */
sealed interface Protocol permits MemoryProtocol, SumProtocol, IoProtocol {
  /**
   * Asks a group who interrupts. The first station in the chain with a request answers, or the last
   * one if the request has gone.
   */
  StationId identify(int group) throws IOException, LineError;

  /** The status word, still to be decoded. */
  int status(StationId station) throws IOException, LineError;

  void enable(StationId station, boolean enabled) throws IOException, LineError;

  /** Sets every mask of a group at once, where the profile has a broadcast for that. */
  void enableGroup(StationId group, boolean enabled) throws IOException, LineError;

  /** Ends the request of an enabled station. Reading ends none, so a lost reply loses none. */
  void acknowledge(StationId station) throws IOException, LineError;

  /** Reads the answer to an identification: group and number, flush with D7. */
  static StationId identity(Wire wire, int group, int groupBits) throws IOException, LineError {
    int word = wire.receive("identity");
    StationId station = new StationId(word >> (8 - groupBits), (word >> (4 - groupBits)) & 0xF);
    if (station.group() != group || station.number() >= StationId.PER_GROUP) {
      throw new LineError(
          LineError.Kind.FORMAT, Wire.hex(word) + " names no station of group " + group);
    }
    return station;
  }
}
