package io.pult.bench.internal;

import io.pult.api.Restore;
import io.pult.api.model.Device;
import io.pult.api.model.DeviceModel;
import io.pult.api.model.Model;
import io.pult.api.model.Property;
import io.pult.api.model.Task;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;

/** The device that Pult serves. Its name is D and a number. */
public final class BenchModel implements DeviceModel<Card> {
  static final Property<Double> LEVEL = Property.realD("LEVEL").range(0, 1e12);
  static final Property<Double> SAVED =
      Property.realD("SAVED").range(0, 1e12).restore(Restore.HARDWARE);
  static final Property<Double> NUMBER = Property.realD("NUMBER");
  static final Property<Double> COUNT = Property.realD("COUNT");
  static final Property<Double> RAISED = Property.realD("RAISED");
  static final Property<Integer> PUBLISH = Property.integer32("PUBLISH").unit("ms");
  static final Property<Integer> LINE_PORT = Property.integer32("LINEPORT");
  static final Property<Void> TICK = Property.call("TICK");
  static final Property<double[]> LATENESS = Property.realDs("LATENESS", 4);
  static final Property<Double> HEAP = Property.realD("HEAP");

  private static final Task TICKING = Task.named("ticking");
  private final List<Ticks> ticks = new ArrayList<>();

  @Override
  public void define(Model<Card> model) {
    model.name("BENCH");
    model.setting(LEVEL, (device, level) -> device.link().output = level);
    model.setting(SAVED, (device, level) -> device.link().output = level);
    model.reading(
        NUMBER, Duration.ofSeconds(10), device -> Double.valueOf(device.name().substring(1)));
    model.reading(COUNT);
    model.reading(RAISED);
    model.command(PUBLISH, this::publish);
    model.command(LINE_PORT, (device, port) -> device.link().listen(device.name(), port));
    model.onInterrupt(
        Card.LINE,
        Task.named("edge"),
        device -> device.set(RAISED, (double) device.link().raisedNanos));
    model.call(TICK, this::beginTicks);
    model.task(TICKING, device -> ticks.get(0).ran(System.nanoTime()));
    model.query(
        LATENESS,
        device -> {
          device.stop(TICKING);
          return ticks.stream().flatMapToDouble(each -> DoubleStream.of(each.stop())).toArray();
        });
    model.query(
        HEAP,
        device -> {
          ManagementFactory.getMemoryMXBean().gc();
          return (double) ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
        });
  }

  private void publish(Device<Card> device, int millis) {
    Publisher publisher =
        new Publisher((long) Math.abs(device.get(COUNT)), count -> device.set(COUNT, count));
    publisher.begin(millis);
    burst(device, publisher);
  }

  private static void burst(Device<Card> device, Publisher publisher) {
    if (publisher.burst()) {
      device.then(Duration.ZERO, same -> burst(same, publisher));
    }
  }

  /** The bare thread's ticks lie between the EQM's, so that neither waits for the other. */
  private void beginTicks(Device<Card> device) {
    long period = Ticks.PERIOD.toNanos();
    Ticks eqm = new Ticks();
    Ticks bare = new Ticks();
    ticks.clear();
    ticks.addAll(List.of(eqm, bare));
    long now = System.nanoTime();
    device.start(TICKING, Ticks.PERIOD);
    eqm.begin(now + period);
    bare.begin(now + period + period / 2);
    Worker.daemon(bare::park);
  }
}
