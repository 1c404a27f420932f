package io.pult.testkit;

import io.pult.api.Field;
import io.pult.api.model.Device;
import io.pult.api.model.DeviceModel;
import io.pult.api.model.Local;
import io.pult.api.model.Model;
import io.pult.api.model.Property;
import io.pult.api.model.Resource;
import io.pult.api.model.Task;
import io.pult.links.mil.MilLink;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;

/** A MIL model with each kind of cause, and ways to get it wrong. */
final class Pump implements DeviceModel<MilLink> {
  static final Property<Float> FLOW = Property.realF("FLOW").range(0, 100).slave().describe("Flow");
  static final Property<Integer> SPEED = Property.integer16("SPEED").describe("Speed");
  static final Property<Integer> LIMIT =
      Property.integer16("LIMIT").range(0, 999).describe("Limit");
  static final Property<String> LABEL = Property.text("LABEL", 40).describe("Label");
  private static final Resource VALVE = new Resource("valve", 2);
  private static final Task CLOSE = Task.named("Close_EQM");
  private static final Local<AtomicInteger> STROKES = Local.of(device -> new AtomicInteger());

  enum Change {
    NONE,
    FLOW_SCALE,
    SPEED_SCALE,
    NO_SECOND_STEP,
    EXTRA_WRITE,
    NARROW_LIMIT
  }

  private final Change change;

  Pump(Change change) {
    this.change = change;
  }

  @Override
  public void define(Model<MilLink> model) {
    model.name("PUMP");
    model.setting(
        FLOW,
        (device, flow) ->
            device.link().write(0x06, Math.round(flow * (change == Change.FLOW_SCALE ? 100 : 10))));
    model.reading(
        SPEED,
        Duration.ofMillis(100),
        device -> device.link().read(0x81) / (change == Change.SPEED_SCALE ? 2 : 1));
    model.setting(change == Change.NARROW_LIMIT ? LIMIT.range(0, 9) : LIMIT);
    model.setting(LABEL);
    model.resource(VALVE, (table, index) -> table.trigger(CLOSE));
    model.task(CLOSE, device -> device.link().function(0x05));
    model.write(
        Property.integer16("CLAIM").range(0, 1), (request, valve) -> request.claim(VALVE, valve));
    model
        .call(Property.call("OPEN").params(Field.of("valve", 0, 1)), this::open)
        .check(request -> request.requireOwner(VALVE, request.param(0)));
    model.call(
        "STROKE", device -> device.link().write(0x09, device.local(STROKES).incrementAndGet()));
    model.onInterrupt(
        MilLink.DRD,
        Task.named("Ready_EQM"),
        device ->
            device.link().write(0x07, device.get(LIMIT) + device.get(LABEL).hashCode() % 1000));
  }

  private void open(Device<MilLink> device) throws IOException {
    device.link().write(0x03, device.param(0) << 8 | device.client().orElseThrow().number());
    if (change == Change.EXTRA_WRITE) {
      device.link().function(0x7F);
    }
    if (change != Change.NO_SECOND_STEP) {
      device.then(Duration.ofMillis(250), later -> later.link().function(0x04));
    }
  }
}
