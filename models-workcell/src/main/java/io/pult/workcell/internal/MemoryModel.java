package io.pult.workcell.internal;

import io.pult.api.ErrorCode;
import io.pult.api.Field;
import io.pult.api.config.Option;
import io.pult.api.model.Device;
import io.pult.api.model.Model;
import io.pult.api.model.Property;
import io.pult.api.model.Table;
import io.pult.workcell.internal.bus.Memory;
import io.pult.workcell.internal.bus.Station;
import io.pult.workcell.internal.sim.SimulatedBus;
import io.pult.workcell.internal.sim.SimulatedMemory;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** A station with 64 cells of 8 or 16 bits. */
public final class MemoryModel extends StationModel {
  static final String NAME = "MEMORY";
  static final Field ADDRESS = Field.of("address", 0, Memory.CELLS - 1);

  private static final Option<Integer> BITS =
      Option.of(
              "bits",
              "8 or 16",
              text -> Optional.of(text).filter(List.of("8", "16")::contains).map(Integer::valueOf))
          .orElse(8)
          .describe("The width of a cell");

  private static final Property<Integer> CELL =
      cell("CELL", "One cell, read from the station each time");
  private static final Property<Integer> GROUPCELL =
      cell("GROUPCELL", "Writes one cell in every station of the group");
  private static final Property<Integer> GLOBALCELL =
      cell("GLOBALCELL", "Writes one cell in every station of the line");
  private static final Property<int[]> CELLS =
      Property.bitSet16s("CELLS", Memory.CELLS).describe("All cells, read one after the other");

  @Override
  void declare(Model<Station> model) {
    model.name(NAME);
    model.number(60);
    model.describe("A workcell station with 64 cells of memory");
    model.options(BITS);
    model.steppedQuery(
        CELL, running(device -> device.answer(CELL, memory(device).read(device.param(0)))));
    model.command(CELL, writing((device, value) -> memory(device).write(device.param(0), value)));
    model.command(GROUPCELL, writing((device, value) -> broadcast(device, false, value)));
    model.command(GLOBALCELL, writing((device, value) -> broadcast(device, true, value)));
    model.steppedQuery(CELLS, running(device -> readFrom(device, 0, new int[Memory.CELLS])));
    for (Property<Integer> property : List.of(CELL, GROUPCELL, GLOBALCELL)) {
      model.refine(property, (device, wide) -> wide.range(0, (1 << device.option(BITS)) - 1));
    }
    model.simulator(
        SimulatedBus.class,
        (bus, device) -> bus.plugIn(new SimulatedMemory(bus, device, device.option(BITS) / 8)),
        new MemoryPanel());
  }

  @Override
  Property<?>[] refreshed() {
    return new Property<?>[] {};
  }

  @Override
  void refresh(Device<Station> device) {
    // The table keeps no copy of the cells.
  }

  private static Property<Integer> cell(String name, String description) {
    return Property.bitSet16(name).params(ADDRESS).describe(description);
  }

  private static Memory memory(Device<Station> device) {
    return new Memory(device.link(), device.option(BITS) / 8);
  }

  private static void readFrom(Device<Station> device, int cell, int[] cells) throws IOException {
    cells[cell] = memory(device).read(cell);
    if (cell == cells.length - 1) {
      device.answer(CELLS, cells);
    } else if (!device.isOverdue()) {
      device.then(Duration.ZERO, running(next -> readFrom(next, cell + 1, cells)));
    }
  }

  private static void broadcast(Device<Station> device, boolean global, int value)
      throws IOException {
    int cell = device.param(0);
    int bits = device.option(BITS);
    List<Station> stations = global ? device.link().line() : device.link().group();
    Map<String, Table> tables = Broadcasts.tables(device);
    for (Station station : stations) {
      // An 8-bit station would store the high byte of a 16-bit value.
      if (Objects.requireNonNull(tables.get(station.name())).option(BITS) != bits) {
        throw ErrorCode.WRONG_STATE.because(
            String.format(
                "a broadcast needs cells of one width, but %s has %d bits and %s does not",
                device.name(), bits, station.name()));
      }
    }
    memory(device).broadcast(global, cell, value);
    Broadcasts.confirm(
        device, stations, (table, station) -> new Memory(station, bits / 8).ensure(cell, value));
  }
}
