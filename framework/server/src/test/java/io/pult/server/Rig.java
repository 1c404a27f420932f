package io.pult.server;

import io.pult.api.Field;
import io.pult.api.TraceEntry;
import io.pult.api.config.DeviceSpec;
import io.pult.api.config.LinkSpec;
import io.pult.api.link.LinkContext;
import io.pult.api.link.LinkDriver;
import io.pult.api.link.LinkType;
import io.pult.api.link.Tracer;
import io.pult.api.model.DeviceModel;
import io.pult.api.model.Model;
import io.pult.api.model.Property;
import io.pult.api.model.Resource;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;

/** A model with a property of each kind, on a link that does what the test lets it. */
final class Rig implements DeviceModel<Rig.Bus>, LinkType<Rig.Bus> {
  static final int WAVES = 6;
  static final int POINTS = 8192;

  private static final Property<Integer> TURNED = Property.integer32("TURNED");
  private static final Resource KNOB = new Resource("knob", 1);

  record Bus(Tracer tracer) {}

  /** What has reached the hardware. */
  final List<Integer> speeds = new CopyOnWriteArrayList<>();

  /** HOLD keeps the link's thread from when the first completes until the second does. */
  final CompletableFuture<Void> held = new CompletableFuture<>();

  final CompletableFuture<Void> release = new CompletableFuture<>();

  @Override
  public void define(Model<Bus> model) {
    model.name("RIG");
    model.setting(Property.integer32("LEVEL").range(0, 1e9));
    model.setting(Property.realD("CURRENT").slave());
    model.setting(Property.text("LABEL", 20));
    for (int i = 0; i < WAVES; i++) {
      model.setting(Property.realDs("WAVE" + i, POINTS));
    }
    model.read(
        Property.integer32("TWICE").params(Field.of("n", -9, 9)), request -> 2 * request.param(0));
    model
        .setting(
            Property.integer32("SPEED"),
            (device, speed) -> {
              speeds.add(speed);
              device
                  .link()
                  .tracer()
                  .record(TraceEntry.Kind.OUT, new byte[] {speed.byteValue()}, "speed " + speed);
            })
        .latestWins();
    model.call(
        "HOLD",
        device -> {
          held.complete(null);
          release.join();
        });
    model.call("LONG", device -> {}).timeout(Duration.ofMinutes(2));
    model.setting(Property.realDs("PATTERN", POINTS), (device, points) -> {});
    defineKnob(model);
  }

  private static void defineKnob(Model<Bus> model) {
    model.store(TURNED);
    model.resource(KNOB, (table, index) -> {});
    model.write(Property.flag("CLAIM"), (request, on) -> request.claim(KNOB, 0));
    model.write(
        Property.integer32("TURN"),
        (request, steps) -> {
          request.set(TURNED, request.get(TURNED) + steps);
          request.interrupt();
        });
    model.read(
        Property.integer32s("STEPS", 1).consuming(),
        request -> {
          int steps = request.get(TURNED);
          request.set(TURNED, 0);
          return steps == 0 ? new int[0] : new int[] {steps};
        });
  }

  @Override
  public String name() {
    return "rig";
  }

  @Override
  public Class<Bus> api() {
    return Bus.class;
  }

  @Override
  public void check(LinkSpec link) {}

  @Override
  public LinkDriver<Bus> create(LinkContext context) {
    return new LinkDriver<>() {
      @Override
      public Bus attach(DeviceSpec device) {
        return new Bus(context.tracer());
      }

      @Override
      public void open() {}

      @Override
      public void close() {}
    };
  }
}
