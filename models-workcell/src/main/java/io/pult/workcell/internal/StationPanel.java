package io.pult.workcell.internal;

import io.pult.api.Field;
import io.pult.api.model.Device;
import io.pult.api.model.DeviceModel;
import io.pult.api.model.Model;
import io.pult.api.model.Property;
import io.pult.api.model.Task;
import io.pult.workcell.internal.sim.Noise;
import io.pult.workcell.internal.sim.SimulatedStation;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** What the front panel of every simulated station has: its plug, its requests and line faults. */
abstract class StationPanel<S extends SimulatedStation> implements DeviceModel<S> {
  private static final Field SKIP = Field.of("skip", 0, 10_000);

  private static final Property<Boolean> CONNECTED =
      Property.flag("CONNECTED").describe("Whether the station is plugged into the line");
  private static final Property<Boolean> STORM =
      Property.flag("STORM").describe("While 1, the station interrupts without end");
  private static final Property<Boolean> SHORT =
      Property.flag("SHORT").describe("While 1, its group's interrupt line is held active");
  private static final Property<Double> NOISE =
      Property.realD("NOISE")
          .range(0, 1)
          .describe("The share of the line's words that lose a bit's value or are lost");
  private static final Property<Integer> LAMPS =
      Property.bitSet8("LAMPS")
          .bits("enabled", "requesting")
          .describe("The station's own IE and AI bits");
  private static final Property<Void> FLIP =
      Property.call("FLIP")
          .params(SKIP, Field.of("bit", 0, 8))
          .describe("Lets some words pass on the line, then flips one bit of the next");
  private static final Property<Void> LOSE =
      Property.call("LOSE")
          .params(SKIP)
          .describe("Lets some words pass on the line, then loses the next");

  /** Declares what is the panel's own. */
  abstract void declare(Model<S> panel);

  /** Copies what the hardware shows to the table. */
  abstract void show(Device<S> panel);

  @Override
  public final void define(Model<S> panel) {
    declare(panel);
    control(panel, CONNECTED, SimulatedStation::connect);
    control(panel, STORM, SimulatedStation::storm);
    control(panel, SHORT, SimulatedStation::shortLine);
    control(panel, NOISE, SimulatedStation::noiseRate);
    panel.reading(LAMPS);
    panel.call(FLIP, device -> device.link().noise().once(device.param(0), device.param(1)));
    panel.call(LOSE, device -> device.link().noise().once(device.param(0), Noise.LOSE));
    button(panel, "REQUEST", "Makes an interrupt request", SimulatedStation::request);
    button(
        panel,
        "GLITCH",
        "Makes a request that is gone before it is identified",
        SimulatedStation::glitch);
    button(panel, "POWERCYCLE", "Switches the station off and on", SimulatedStation::powerCycle);
    panel.onWarmStart(this::showAll);
    panel.onInterrupt(SimulatedStation.CHANGED, Task.named("SHOW"), this::showAll);
  }

  /** A property that shows the hardware's state, and changes it when written. */
  final <T> void control(Model<S> panel, Property<T> property, BiConsumer<S, T> change) {
    panel.reading(property);
    panel.command(
        property,
        (device, value) -> {
          change.accept(device.link(), value);
          showAll(device);
        });
  }

  final void showAll(Device<S> panel) {
    S station = panel.link();
    panel.set(CONNECTED, station.isConnected());
    panel.set(STORM, station.isStorming());
    panel.set(SHORT, station.isLineShorted());
    panel.set(NOISE, station.noise().rate());
    panel.set(LAMPS, (station.isEnabled() ? 1 : 0) | (station.isRequesting() ? 2 : 0));
    show(panel);
  }

  private void button(Model<S> panel, String name, String description, Consumer<S> action) {
    panel
        .call(
            name,
            device -> {
              action.accept(device.link());
              showAll(device);
            })
        .describe(description);
  }
}
