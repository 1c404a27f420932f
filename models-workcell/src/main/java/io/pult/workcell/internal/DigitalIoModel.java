package io.pult.workcell.internal;

import io.pult.api.Field;
import io.pult.api.Quality;
import io.pult.api.Restore;
import io.pult.api.Severity;
import io.pult.api.model.Device;
import io.pult.api.model.Fault;
import io.pult.api.model.Model;
import io.pult.api.model.Property;
import io.pult.api.model.Table;
import io.pult.workcell.internal.bus.Ports;
import io.pult.workcell.internal.bus.Station;
import io.pult.workcell.internal.sim.SimulatedBus;
import io.pult.workcell.internal.sim.SimulatedIo;
import java.io.IOException;

/** A station with eight outputs and eight inputs. */
public final class DigitalIoModel extends StationModel {
  static final String NAME = "DIGITALIO";

  static final Property<Integer> OUTPUTS =
      Property.bitSet8("OUTPUTS").describe("The eight outputs; bit n is output n");
  static final Property<Integer> INPUTS =
      Property.bitSet8("INPUTS").describe("The eight inputs; bit n is input n");
  static final Property<Integer> SAFEVALUE =
      Property.bitSet8("SAFEVALUE").describe("What SAFE sets the outputs to");
  static final Property<Integer> HARDSAFEVALUE =
      Property.bitSet8("HARDSAFEVALUE").describe("What HARDSAFE sets the outputs to; it is wired");

  private static final Property<Boolean> OUTPUT =
      Property.flag("OUTPUT")
          .params(Field.of("number", 0, 7))
          .describe("One output; a write leaves the others as they are");

  private static final Fault UNASKED =
      new Fault(10, Severity.WARNING, "The outputs changed without a command");

  @Override
  void declare(Model<Station> model) {
    model.name(NAME);
    model.number(63);
    model.describe("A workcell station with eight digital outputs and eight inputs");
    model.reading(OUTPUTS);
    model.command(OUTPUTS, writing(DigitalIoModel::switchTo));
    model.read(OUTPUT, request -> ((request.get(OUTPUTS) >> request.param(0)) & 1) != 0);
    model.command(OUTPUT, writing(DigitalIoModel::switchOne));
    model.reading(INPUTS);
    model.setting(
        SAFEVALUE.restore(Restore.TABLE),
        writing((device, value) -> ports(device).setSafeValue(value)));
    model.reading(HARDSAFEVALUE);
    model
        .call("SAFE", running(device -> makeSafe(device, false)))
        .urgent()
        .evenOffline()
        .describe("Sets every output of the line to its SAFEVALUE, ahead of all queued work");
    model
        .call("HARDSAFE", running(device -> makeSafe(device, true)))
        .urgent()
        .evenOffline()
        .describe("Sets every output of the line to its HARDSAFEVALUE, ahead of all queued work");
    model.simulator(
        SimulatedBus.class,
        (bus, device) -> bus.plugIn(new SimulatedIo(bus, device)),
        new DigitalIoPanel());
  }

  @Override
  Property<?>[] refreshed() {
    return new Property<?>[] {INPUTS, OUTPUTS, HARDSAFEVALUE};
  }

  @Override
  void refresh(Device<Station> device) throws IOException {
    updating(device, DigitalIoModel::readAll, refreshed());
  }

  @Override
  void serve(Device<Station> device) throws IOException {
    updating(device, same -> device.set(INPUTS, ports(device).inputs()), INPUTS);
  }

  private static void readAll(Device<Station> device) throws IOException {
    Ports ports = ports(device);
    device.set(INPUTS, ports.inputs());
    int outputs = ports.outputs();
    if (device.quality(OUTPUTS).isValid() && outputs != device.get(OUTPUTS)) {
      device.note(UNASKED, String.format("from 0x%02X to 0x%02X", device.get(OUTPUTS), outputs));
    }
    device.set(OUTPUTS, outputs);
    device.set(HARDSAFEVALUE, ports.safeValue(true));
    keepSafeValue(device, ports);
  }

  /** The station's safe value is taken over only while the table has none of its own. */
  private static int keepSafeValue(Table table, Ports ports) throws IOException {
    int held = ports.safeValue(false);
    int wanted = table.quality(SAFEVALUE) == Quality.INVALID ? held : table.get(SAFEVALUE);
    if (held != wanted) {
      ports.setSafeValue(wanted);
    }
    if (!table.quality(SAFEVALUE).isValid()) {
      table.set(SAFEVALUE, wanted);
    }
    return wanted;
  }

  private static void switchOne(Device<Station> device, boolean on) throws IOException {
    // The table's copy could be older than a safe value that the station has taken since.
    int bit = 1 << device.param(0);
    switchTo(device, (ports(device).outputs() & ~bit) | (on ? bit : 0));
  }

  private static void switchTo(Device<Station> device, int outputs) throws IOException {
    updating(device, same -> ports(device).setOutputs(outputs), OUTPUTS);
    device.set(OUTPUTS, outputs);
  }

  private static void makeSafe(Device<Station> device, boolean hardware) throws IOException {
    String reason = device.name() + " set the outputs to their safe values";
    device.refuseQueuedOnLink(OUTPUTS, reason);
    device.refuseQueuedOnLink(OUTPUT, reason);
    ports(device).broadcastSafe(hardware);
    Broadcasts.confirm(
        device,
        device.link().line(),
        (table, station) -> {
          Ports ports = new Ports(station);
          int safe = hardware ? ports.safeValue(true) : keepSafeValue(table, ports);
          if (ports.outputs() != safe) {
            ports.setOutputs(safe);
          }
          table.set(OUTPUTS, safe);
        },
        OUTPUTS);
  }

  private static Ports ports(Device<Station> device) {
    return new Ports(device.link());
  }
}
