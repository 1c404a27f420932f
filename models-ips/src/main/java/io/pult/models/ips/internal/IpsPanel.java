package io.pult.models.ips.internal;

import io.pult.api.Field;
import io.pult.api.model.Device;
import io.pult.api.model.DeviceModel;
import io.pult.api.model.Model;
import io.pult.api.model.Property;
import io.pult.links.mil.SimulatedMilBus;
import java.time.Duration;

/** The hands and eyes of somebody at a simulated box. */
public final class IpsPanel implements DeviceModel<SimulatedBox> {
  private static final int KNOBS = 0;
  private static final int KEYS = 1;
  private static final Duration WAIT = Duration.ofMillis(5);

  private static final Field GROUP = Field.named("group", "knob", "key");
  private static final Field COMPONENT = Field.of("component", 0, 15);
  private static final Field DISPLAY = Field.of("display", 1, 2);
  private static final Field KEY = Field.of("key", 0, 15);

  private static final Property<Integer> TURN =
      Property.integer32("TURN")
          .params(Field.of("knob", 0, 15))
          .range(-1_000_000, 1_000_000)
          .describe(
              "Turns a knob, 128 increments to the revolution; waits while its counter is full");
  private static final Property<Void> PRESS =
      Property.call("PRESS")
          .params(KEY)
          .describe("Presses and releases a key; waits until its last stroke has been fetched");
  private static final Property<Boolean> HOLD =
      Property.flag("HOLD").params(KEY).describe("Holds a key down (1) or lets it go (0)");
  private static final Property<String> TEXT =
      Property.text("TEXT", 16).params(GROUP, COMPONENT, DISPLAY).describe("What a display shows");
  private static final Property<Integer> LEVEL =
      Property.bitSet8("LEVEL")
          .params(GROUP, COMPONENT, DISPLAY)
          .describe("How bright a display is");
  private static final Property<Integer> LAMPS =
      Property.bitSet8("LAMPS")
          .params(GROUP, COMPONENT)
          .bits("active", "send")
          .describe("A component's two lamps");
  private static final Property<Integer> BRIGHTNESS =
      Property.bitSet8("BRIGHTNESS").describe("The brightness switch");
  private static final Property<Boolean> PLUG =
      Property.flag("PLUG").params(GROUP, COMPONENT).describe("Whether a component is plugged in");
  private static final Property<Boolean> CARD =
      Property.flag("CARD")
          .params(Field.of("card", 0, 1))
          .describe("Whether the bus cable of the first (0) or second (1) card is plugged in");
  private static final Property<Boolean> BUS =
      Property.flag("BUS").describe("Whether the controller reaches the MIL bus at all");
  private static final Property<SimulatedBox.Loss> LOSE =
      Property.enumerated("LOSE", SimulatedBox.Loss.class)
          .describe("Loses this answer, once, when a knob that has been turned is next read");

  @Override
  public void define(Model<SimulatedBox> model) {
    model.name("IPS_SIM");
    model.describe("The front panel of a simulated IPS box");
    model.command(TURN, IpsPanel::turn).timeout(Duration.ofSeconds(60));
    model.call(PRESS, IpsPanel::press);
    model.command(
        HOLD, (panel, down) -> panel.link().handle(KEYS, panel.param(0), key -> key.hold(down)));
    model.query(TEXT, panel -> component(panel).text(panel.param(2)));
    model.query(LEVEL, panel -> component(panel).level(panel.param(2)));
    model.query(
        LAMPS,
        panel ->
            (component(panel).isActive() ? 1 : 0) | (component(panel).isSendLampLit() ? 2 : 0));
    model.query(BRIGHTNESS, panel -> panel.link().brightness);
    model.command(BRIGHTNESS, (panel, level) -> panel.link().brightness = level);
    model
        .call("RESETBUTTON", panel -> panel.link().cards.get(0).pressResetButton())
        .describe("Presses the box's reset button");
    model.query(PLUG, panel -> component(panel).isPlugged());
    model.command(
        PLUG,
        (panel, in) -> panel.link().handle(panel.param(0), panel.param(1), part -> part.plug(in)));
    model.query(CARD, panel -> slot(panel).isConnected());
    model.command(CARD, (panel, in) -> slot(panel).connect(in));
    model.query(BUS, panel -> panel.link().bus.isConnected());
    model.command(BUS, (panel, up) -> panel.link().bus.connect(up));
    model.query(LOSE, panel -> panel.link().loss);
    model.command(LOSE, (panel, loss) -> panel.link().loss = loss);
  }

  /** No hand fills the counter between two polls, so a larger turn takes its time. */
  private static void turn(Device<SimulatedBox> panel, int increments) {
    int rest = panel.link().component(KNOBS, panel.param(0)).turn(increments);
    if (rest != 0 && !panel.isOverdue()) {
      panel.then(WAIT, later -> turn(later, rest));
    }
  }

  private static void press(Device<SimulatedBox> panel) {
    if (!panel.link().component(KEYS, panel.param(0)).hasRequest()) {
      panel.link().handle(KEYS, panel.param(0), key -> key.hold(true));
      panel.link().handle(KEYS, panel.param(0), key -> key.hold(false));
    } else if (!panel.isOverdue()) {
      panel.then(WAIT, IpsPanel::press);
    }
  }

  private static SimulatedComponent component(Device<SimulatedBox> panel) {
    return panel.link().component(panel.param(0), panel.param(1));
  }

  private static SimulatedMilBus.Slot slot(Device<SimulatedBox> panel) {
    return panel.link().cards.get(panel.param(0)).slot();
  }
}
