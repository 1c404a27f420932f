package io.pult.cli.internal;

import io.pult.api.Field;
import io.pult.api.Severity;
import io.pult.api.config.Addressing;
import io.pult.api.config.DeviceSpec;
import io.pult.api.config.LinkSpec;
import io.pult.api.link.LinkContext;
import io.pult.api.link.LinkDriver;
import io.pult.api.link.LinkType;
import io.pult.api.model.DeviceModel;
import io.pult.api.model.Fault;
import io.pult.api.model.Model;
import io.pult.api.model.Property;
import io.pult.api.model.Resource;
import java.util.List;

/** A model with one property of each kind, on a link without hardware. */
public final class Bench implements DeviceModel<Bench.Wire> {
  public enum Gear {
    LOW,
    HIGH
  }

  public static final class Wire implements LinkType<Wire>, LinkDriver<Wire> {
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

  private static final Property<Integer> SPEED =
      Property.integer16("SPEED").range(-100, 100).unit("rpm").describe("How fast it turns");
  private static final Property<Integer> STEPS = Property.integer32("STEPS");
  private static final Resource KNOB = new Resource("knob", 4);
  private static final Fault HOT = new Fault(7, Severity.WARNING, "too hot");

  @Override
  public void define(Model<Wire> model) {
    model.name("BENCH");
    model.address(Addressing.of("card", 1, 254));
    model.setting(SPEED);
    model.setting(Property.enumerated("GEAR", Gear.class));
    model.setting(Property.characters("LABEL", 8));
    model.setting(Property.text("NOTE", 64));
    model.setting(Property.realFs("CURVE", 3).unit("V"));
    model.setting(Property.realD("CURRENT").slave());
    model.read(
        Property.integer32("SUM").params(Field.of("a", -9, 99), Field.named("b", "none", "one")),
        request -> request.param(0) + request.param(1));
    model.store(STEPS);
    model.write(
        Property.integer32("TURN"),
        (request, steps) -> {
          request.set(STEPS, request.get(STEPS) + steps);
          request.interrupt();
        });
    model.read(
        Property.integer32s("TAKE", 1).consuming(),
        request -> {
          int steps = request.get(STEPS);
          request.set(STEPS, 0);
          return steps == 0 ? new int[0] : new int[] {steps};
        });
    model.resource(KNOB, (table, index) -> {});
    model.write(
        Property.integer16("CLAIM").range(0, 3), (request, index) -> request.claim(KNOB, index));
    model.call("HEAT", device -> device.raise(HOT, "90 degrees"));
    model.display(
        "dial",
        "The speed",
        List.of(Field.of("offset", 0, 255)),
        (table, params) -> List.of("dial " + (table.get(SPEED) + params[0])));
  }
}
