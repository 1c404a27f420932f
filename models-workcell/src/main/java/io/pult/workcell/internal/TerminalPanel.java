package io.pult.workcell.internal;

import io.pult.api.Field;
import io.pult.api.model.Device;
import io.pult.api.model.Model;
import io.pult.api.model.Property;
import io.pult.workcell.internal.bus.Terminal;
import io.pult.workcell.internal.sim.SimulatedTerminal;
import java.time.Duration;

/** The front panel of a simulated terminal. */
final class TerminalPanel extends StationPanel<SimulatedTerminal> {
  /** How long a finger stays on a key, and off it before the next stroke. */
  private static final Duration STROKE = Duration.ofMillis(80);

  private static final Property<String> DIGITS =
      Property.text("DIGITS", Terminal.DIGITS).describe("What the display shows");
  private static final Property<Void> PRESS = key("PRESS", "Presses a key and releases it");

  @Override
  void declare(Model<SimulatedTerminal> panel) {
    panel.name("TERMINAL_SIM");
    panel.describe("The front panel of a simulated terminal");
    panel.reading(DIGITS);
    panel.reading(TerminalModel.KEYS);
    panel.call(key("HOLD", "Holds a key down"), device -> move(device, true));
    panel.call(key("RELEASE", "Lets a key go"), device -> move(device, false));
    panel.call(
        PRESS,
        device -> {
          move(device, true);
          device.then(
              STROKE,
              released -> {
                move(released, false);
                released.then(STROKE, this::show);
              });
        });
  }

  @Override
  void show(Device<SimulatedTerminal> panel) {
    panel.set(DIGITS, panel.link().display());
    panel.set(TerminalModel.KEYS, panel.link().keys());
  }

  private void move(Device<SimulatedTerminal> panel, boolean down) {
    panel.link().key(panel.param(0), down);
    showAll(panel);
  }

  private static Property<Void> key(String name, String description) {
    return Property.call(name).params(Field.of("key", 1, Terminal.KEYS)).describe(description);
  }
}
