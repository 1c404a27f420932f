package io.pult.models.railway;

import io.pult.api.config.Addressing;
import io.pult.api.config.Option;
import io.pult.api.model.Device;
import io.pult.api.model.DeviceModel;
import io.pult.api.model.Model;
import io.pult.api.model.Property;
import io.pult.api.model.Table;
import io.pult.models.railway.internal.driver.Accessories;
import io.pult.models.railway.internal.driver.Coil;
import io.pult.models.railway.internal.driver.Railway;
import java.io.IOException;
import java.time.Duration;

/** A turnout with two coils. */
public final class Turnout implements DeviceModel<Railway> {
  /** What POSITION takes. */
  enum Setting {
    STRAIGHT,
    DIVERGING;

    int output(int straightOutput) {
      return this == STRAIGHT ? straightOutput : 1 - straightOutput;
    }
  }

  /** What POSITION gives. */
  enum Position {
    STRAIGHT,
    DIVERGING,
    UNKNOWN;

    static Position of(Table table, int output) {
      return output == table.option(STRAIGHT_OUTPUT) ? STRAIGHT : DIVERGING;
    }
  }

  static final String NAME = "TURNOUT";
  static final Addressing ADDRESSES = Addressing.of("accessory", 1, 1024);

  static final Option<Integer> STRAIGHT_OUTPUT =
      Option.integer("straight-output", 0, 1)
          .orElse(1)
          .describe("The decoder output that sets it straight");
  static final Option<Duration> PULSE = pulse(Duration.ofMillis(100));

  static final Property<Position> POSITION =
      Property.enumerated("POSITION", Position.class)
          .describe("Where it stands: as its feedback says, else as it was last thrown");
  static final Property<Setting> THROW =
      Property.enumerated("POSITION", Setting.class)
          .describe("Throws it; confirmed once the coil is off again");

  @Override
  public void define(Model<Railway> model) {
    model.name(NAME);
    model.number(42);
    model.describe("A turnout on an XpressNet layout");
    model.address(ADDRESSES);
    model.options(STRAIGHT_OUTPUT, PULSE);
    model.reading(POSITION);
    Mirror.declare(
        model,
        device ->
            device.link().watchAccessory(device.name(), device.link().accessory(device.address())),
        Turnout::publish);
    model.command(THROW, Turnout::throwTo).timeout(XpressNet.LONG_TIMEOUT);
    model.simulator(Simulation.class, Simulation::accessory, AccessoryPanel.TURNOUT);
  }

  static Option<Duration> pulse(Duration usual) {
    return Option.duration("pulse", Duration.ofMillis(20), Duration.ofSeconds(10))
        .orElse(usual)
        .describe("How long the coil is on");
  }

  static void publish(Table table, Railway railway) {
    Position position =
        railway
            .layout()
            .output(railway.accessory(table.address()))
            .map(output -> Position.of(table, output))
            .orElse(Position.UNKNOWN);
    table.set(POSITION, position);
  }

  private static void publish(Device<Railway> device) {
    publish(device, device.link());
  }

  private static void throwTo(Device<Railway> device, Setting setting) throws IOException {
    Coil coil =
        new Coil(
            device.link().accessory(device.address()),
            setting.output(device.option(STRAIGHT_OUTPUT)),
            device.option(PULSE));
    Accessories.throwTurnout(device.link(), coil).run(device, Turnout::publish);
  }
}
