package io.pult.gateway.pva;

import io.pult.api.Field;
import io.pult.api.model.DeviceModel;
import io.pult.api.model.Model;
import io.pult.api.model.Property;

/** A model with one property of each kind. */
final class Oven implements DeviceModel<io.pult.links.mil.MilLink> {
  enum Door {
    SHUT,
    AJAR,
    OPEN
  }

  private final String unit;

  Oven(String unit) {
    this.unit = unit;
  }

  @Override
  public void define(Model<io.pult.links.mil.MilLink> model) {
    model.name("OVEN");
    model.setting(
        Property.realD("HEAT").unit(unit).range(-50, 999).warning(0, 300).alarm(-10, 400));
    model.setting(Property.enumerated("DOOR", Door.class));
    model.setting(Property.integer16("FAN"));
    model.setting(Property.bitSet32("MASK"));
    model.setting(Property.characters("LABEL", 8));
    model.setting(Property.text("NOTE", 64));
    model.setting(Property.realFs("CURVE", 65_536));
    model.read(Property.integer32("PROBE").params(Field.of("zone", 0, 3)), request -> 0);
    model.read(Property.integer32s("CLICKS", 1).consuming(), request -> new int[0]);
    Property<Integer> sum = Property.integer32("TOTAL");
    model.store(sum);
    model.read(Property.integer32("SUM"), request -> request.get(sum));
    model.write(
        Property.integer32s("SUM", 2), (request, terms) -> request.set(sum, terms[0] + terms[1]));
    model.call("COUNT", device -> device.set(sum, device.get(sum) + 1));
  }
}
