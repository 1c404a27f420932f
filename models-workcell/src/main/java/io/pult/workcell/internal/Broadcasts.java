package io.pult.workcell.internal;

import io.pult.api.ErrorCode;
import io.pult.api.PultException;
import io.pult.api.model.Device;
import io.pult.api.model.Property;
import io.pult.api.model.Table;
import io.pult.workcell.internal.bus.Station;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Nobody answers a broadcast, so each configured station is looked at afterwards. */
final class Broadcasts {
  /** Checks one station, and repeats the broadcast's work for it alone if need be. */
  @FunctionalInterface
  interface Confirmation {
    void run(Table table, Station station) throws IOException;
  }

  /** Keeps a line of silent stations well within the time after which an EQM counts as hung. */
  private static final long BUDGET_NANOS = TimeUnit.SECONDS.toNanos(3);

  private static final List<String> MODELS =
      List.of(MemoryModel.NAME, TerminalModel.NAME, XyTableModel.NAME, DigitalIoModel.NAME);

  private Broadcasts() {}

  /**
   * Goes through all stations, whichever fail.
   *
   * @param touched what becomes invalid in a device that does not confirm
   * @throws PultException HARDWARE, naming the devices that did not confirm
   */
  static void confirm(
      Device<Station> device,
      List<Station> stations,
      Confirmation confirmation,
      Property<?>... touched)
      throws IOException {
    Map<String, Table> tables = tables(device);
    long end = device.clock().nanos() + BUDGET_NANOS;
    List<String> failed = new ArrayList<>();
    String firstCause = "";
    for (Station station : stations) {
      Table table = Objects.requireNonNull(tables.get(station.name()));
      try {
        if (device.clock().nanos() > end) {
          throw ErrorCode.TIMEOUT.because("there was no time left to ask " + station.id());
        }
        confirmation.run(table, station);
      } catch (PultException e) {
        Stream.of(touched).forEach(table::invalidate);
        firstCause = failed.isEmpty() ? e.getMessage() : firstCause;
        failed.add(station.name());
      }
    }
    if (!failed.isEmpty()) {
      throw ErrorCode.HARDWARE.because(
          String.format(
              "the broadcast went out, but %s did not confirm it: %s",
              String.join(", ", failed), firstCause));
    }
  }

  /** The tables of all devices of the line, by name. */
  static Map<String, Table> tables(Device<Station> device) {
    Map<String, Table> tables = new HashMap<>();
    MODELS.forEach(model -> device.peers(model).forEach(peer -> tables.put(peer.name(), peer)));
    tables.put(device.name(), device);
    return tables;
  }
}
