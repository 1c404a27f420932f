package io.pult.cli.internal;

import io.pult.api.ErrorCode;
import io.pult.api.Restore;
import io.pult.api.model.DeviceModel;
import io.pult.api.model.Model;
import io.pult.api.model.Property;
import io.pult.api.model.Standard;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** A model with settings of each policy. It records what its hardware is sent. */
final class Quadrupole implements DeviceModel<Bench.Wire> {
  final List<String> sent = new CopyOnWriteArrayList<>();
  volatile boolean broken;

  @Override
  public void define(Model<Bench.Wire> model) {
    model.name("QUAD");
    model.setting(
        Property.realF("CURRENT").unit("A").range(-500, 500).slave().restore(Restore.HARDWARE),
        (device, amperes) -> {
          if (broken) {
            throw ErrorCode.HARDWARE.because("the supply has tripped");
          }
          sent.add(device.name() + " " + amperes + " active " + device.get(Standard.ACTIV));
        });
    model.setting(Property.integer16("SPEED"), (device, speed) -> sent.add("speed " + speed));
    model.setting(Property.enumerated("GEAR", Bench.Gear.class).restore(Restore.TABLE));
    model.setting(Property.text("NOTE", 400).restore(Restore.TABLE));
    model.setting(Property.realDs("CURVE", 8).upTo().restore(Restore.TABLE));
  }
}
