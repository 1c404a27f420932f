package io.pult.console;

import io.pult.api.ErrorCode;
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
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;

/** A model with a property of each kind, on a link that does nothing. */
final class Lamp implements DeviceModel<Tracer>, LinkType<Tracer> {
  static final int POINTS = 8192;

  private static final Property<Integer> TURNED = Property.integer32("TURNED");
  private static final Resource KNOB = new Resource("knob", 1);

  enum Colour {
    RED,
    GREEN
  }

  /** HOLD keeps the link's thread from when the first completes until the second does. */
  final CompletableFuture<Void> held = new CompletableFuture<>();

  final CompletableFuture<Void> release = new CompletableFuture<>();

  @Override
  public void define(Model<Tracer> model) {
    model.name("LAMP");
    model.setting(Property.integer32("LEVEL").range(0, 1000));
    model.setting(Property.realD("CURRENT").slave());
    model.setting(Property.text("LABEL", 40));
    model.setting(Property.enumerated("COLOUR", Colour.class));
    model.setting(Property.realDs("WAVE", POINTS));
    model.read(
        Property.integer32("SIDE").params(Field.named("side", "left", "right")),
        request -> 10 + request.param(0));
    model.call(
        "FLASH", device -> device.link().record(TraceEntry.Kind.OUT, new byte[] {0x2A}, "flash"));
    model.call(
        "BREAK",
        device -> {
          throw ErrorCode.HARDWARE.because("the filament is gone");
        });
    model.call(
        "HOLD",
        device -> {
          held.complete(null);
          release.join();
        });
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
          return IntStream.of(steps).filter(sum -> sum != 0).toArray();
        });
  }

  @Override
  public String name() {
    return "wire";
  }

  @Override
  public Class<Tracer> api() {
    return Tracer.class;
  }

  @Override
  public void check(LinkSpec link) {}

  @Override
  public LinkDriver<Tracer> create(LinkContext context) {
    return new LinkDriver<>() {
      @Override
      public void open() {}

      @Override
      public Tracer attach(DeviceSpec device) {
        return context.tracer();
      }

      @Override
      public void close() {}
    };
  }
}
