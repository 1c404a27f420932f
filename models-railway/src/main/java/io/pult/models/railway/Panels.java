package io.pult.models.railway;

import io.pult.api.model.Model;
import io.pult.api.model.Property;
import java.util.function.BiConsumer;
import java.util.function.Function;

/** What the simulator's panels share. */
final class Panels {
  private Panels() {}

  /** A control that reads what the simulated hardware has, and changes it. */
  static <H, T> void control(
      Model<H> panel, Property<T> property, Function<H, T> get, BiConsumer<H, T> set) {
    gauge(panel, property, get);
    panel.command(property, (device, value) -> set.accept(device.link(), value));
  }

  static <H, T> void gauge(Model<H> panel, Property<T> property, Function<H, T> get) {
    panel.query(property, device -> get.apply(device.link()));
  }
}
