package io.pult.settings;

import io.pult.api.Quality;
import io.pult.api.Restore;
import io.pult.api.config.DeviceSpec;
import io.pult.api.config.LinkSpec;
import io.pult.api.link.LinkContext;
import io.pult.api.link.LinkDriver;
import io.pult.api.link.LinkType;
import io.pult.api.model.DeviceModel;
import io.pult.api.model.Model;
import io.pult.api.model.Property;
import java.util.ArrayList;
import java.util.List;

/** A model with a setting of each policy and type. Its link records what the hardware is sent. */
class Supply implements DeviceModel<Supply.Wire> {
  static final Property<Float> CURRENT =
      Property.realF("CURRENT").range(0, 500).restore(Restore.HARDWARE);
  static final Property<Integer> GAIN = Property.integer16("GAIN").restore(Restore.TABLE);
  static final Property<Integer> SPEED = Property.integer16("SPEED");
  static final Property<Integer> RATE =
      Property.integer32("RATE").initial(9).restore(Restore.TABLE);
  static final Property<double[]> RAMP =
      Property.realDs("RAMP", 4096).upTo().slave().restore(Restore.TABLE);
  static final Property<String> NOTE = Property.text("NOTE", 64).restore(Restore.TABLE);

  @Override
  public void define(Model<Wire> model) {
    model.name("SUPPLY");
    model.setting(CURRENT, (device, amperes) -> device.link().sent.add("current " + amperes));
    model.setting(GAIN, (device, gain) -> device.link().sent.add("gain " + gain));
    model.setting(SPEED, (device, speed) -> device.link().sent.add("speed " + speed));
    model.setting(RATE);
    model.setting(RAMP);
    model.setting(NOTE);
  }

  /** Another model with a property of the same name. */
  static final class Heater implements DeviceModel<Wire> {
    @Override
    public void define(Model<Wire> model) {
      model.name("HEATER");
      model.setting(CURRENT, (device, amperes) -> device.link().sent.add("heat " + amperes));
    }
  }

  /** One register for all accelerators, which a start reads back while it has no value. */
  static final class Live implements DeviceModel<Wire> {
    static final Property<Integer> LEVEL =
        Property.integer16("LEVEL").slave().restore(Restore.HARDWARE);

    @Override
    public void define(Model<Wire> model) {
      model.name("LIVE");
      model.setting(CURRENT, (device, amperes) -> device.link().sent.add("current " + amperes));
      model.setting(LEVEL, (device, level) -> device.link().sent.add("level " + level));
      model.onWarmStart(
          device -> {
            if (device.quality(CURRENT) == Quality.INVALID) {
              device.set(CURRENT, 200f);
              device.set(LEVEL, 9, 99);
            }
          });
    }
  }

  /** A later release of the model, with a lower limit and without most settings. */
  static final class Smaller implements DeviceModel<Wire> {
    @Override
    public void define(Model<Wire> model) {
      model.name("SUPPLY");
      model.setting(
          CURRENT.range(0, 100), (device, amperes) -> device.link().sent.add("current " + amperes));
    }
  }

  static final class Wire implements LinkType<Wire>, LinkDriver<Wire> {
    final List<String> sent = new ArrayList<>();

    @Override
    public String name() {
      return "wire";
    }

    @Override
    public Class<Wire> api() {
      return Wire.class;
    }

    @Override
    public void check(LinkSpec link) {}

    @Override
    public LinkDriver<Wire> create(LinkContext context) {
      return this;
    }

    @Override
    public Wire attach(DeviceSpec device) {
      return this;
    }

    @Override
    public void open() {}

    @Override
    public void close() {}
  }
}
