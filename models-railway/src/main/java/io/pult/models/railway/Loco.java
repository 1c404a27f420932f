package io.pult.models.railway;

import io.pult.api.Field;
import io.pult.api.Numbers;
import io.pult.api.Severity;
import io.pult.api.config.Addressing;
import io.pult.api.config.DeviceSpec;
import io.pult.api.config.Option;
import io.pult.api.config.Options;
import io.pult.api.model.Device;
import io.pult.api.model.DeviceModel;
import io.pult.api.model.Fault;
import io.pult.api.model.Model;
import io.pult.api.model.Property;
import io.pult.api.model.Request;
import io.pult.api.model.Resource;
import io.pult.api.model.Table;
import io.pult.api.model.Task;
import io.pult.models.railway.internal.codec.FunctionGroup;
import io.pult.models.railway.internal.codec.Instruction.WriteBitOnMain;
import io.pult.models.railway.internal.codec.Instruction.WriteOnMain;
import io.pult.models.railway.internal.codec.Steps;
import io.pult.models.railway.internal.driver.Job;
import io.pult.models.railway.internal.driver.LocoState;
import io.pult.models.railway.internal.driver.Locos;
import io.pult.models.railway.internal.driver.Railway;
import java.io.IOException;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A loco. Its properties show what the command station has, whoever set it; none is ever restored.
 */
public final class Loco implements DeviceModel<Railway> {
  /** The values of DIRECTION. */
  enum Direction {
    FORWARD,
    REVERSE;

    static Direction of(boolean forward) {
      return forward ? FORWARD : REVERSE;
    }
  }

  static final String NAME = "LOCO";

  static final Option<Steps> STEPS =
      Option.of(
              "steps",
              "14, 27, 28 or 128",
              text -> Steps.labelled(Numbers.parseInteger(text).orElse(0)))
          .orElse(Steps.S128)
          .describe("The decoder's speed steps");

  static final Option<Boolean> STOP_ON_LOST_CLIENT =
      Option.flag("stop-on-lost-client")
          .orElse(false)
          .describe(
              "The client that sets a speed owns the loco, which stops when that client is lost");

  static final Property<Integer> SPEED =
      Property.integer16("SPEED")
          .range(0, Steps.S128.top())
          .describe("The speed step; the highest is 14, 27, 28 or 126 by the option steps");
  static final Property<Direction> DIRECTION =
      Property.enumerated("DIRECTION", Direction.class)
          .describe("The direction of travel; a change keeps the speed");
  static final Property<Integer> FUNCTIONS =
      Property.bitSet32("FUNCTIONS")
          .range(0, FunctionGroup.LOW | FunctionGroup.HIGH)
          .bits(IntStream.rangeClosed(0, 28).mapToObj(n -> "f" + n).toArray(String[]::new))
          .describe("The functions; bit n is Fn, F0 to F28");
  static final Property<Boolean> TAKEN =
      Property.flag("TAKEN")
          .describe(
              "Whether a handset or another device drives the loco; a write from here takes it back");
  static final Property<Void> ESTOP =
      Property.call("ESTOP").describe("Stops this loco at once, ahead of all other work");
  static final Property<Void> RELEASE =
      Property.call("RELEASE").describe("Ends the caller's ownership and lets the loco run on");
  static final Property<Integer> CV =
      Property.bitSet8("CV")
          .params(Field.of("cv", 1, 1024))
          .describe(
              "Writes a configuration variable on the main track; the decoder does not confirm it");
  static final Property<Boolean> CVBIT =
      Property.flag("CVBIT")
          .params(Field.of("cv", 1, 1024), Field.of("bit", 0, 7))
          .describe("Writes one bit of a configuration variable on the main track");

  static final Resource THROTTLE = new Resource("throttle", 1);

  private static final Task ORPHANED = Task.named("orphaned").urgent();
  private static final Fault CLIENT_LOST =
      new Fault(1, Severity.WARNING, "stopped because its client was lost");

  @Override
  public void define(Model<Railway> model) {
    model.name(NAME);
    model.number(41);
    model.describe("A loco on an XpressNet layout");
    model.address(Addressing.of("loco", 0, 9999));
    model.options(STEPS, STOP_ON_LOST_CLIENT);
    Stream.of(SPEED, DIRECTION, FUNCTIONS, TAKEN).forEach(model::reading);
    Mirror.declare(
        model,
        device -> device.link().watchLoco(device.name(), device.address(), device.option(STEPS)),
        Loco::publish);
    Mirror.dropAtHalt(model, SPEED, DIRECTION);

    model
        .command(
            SPEED,
            (device, step) -> run(device, Locos.setSpeed(device.link(), device.address(), step)))
        .checkData(Loco::claim)
        .latestWins();
    model.refine(SPEED, Loco::limit);
    model
        .command(
            DIRECTION,
            (device, direction) ->
                run(
                    device,
                    Locos.setDirection(
                        device.link(), device.address(), direction == Direction.FORWARD)))
        .check(Loco::requireNoOtherOwner)
        .latestWins();
    model.command(
        FUNCTIONS,
        (device, bits) -> run(device, Locos.setFunctions(device.link(), device.address(), bits)));
    model.command(
        CV,
        (device, value) ->
            run(
                device,
                Locos.program(
                    device.link(), new WriteOnMain(device.address(), device.param(0), value))));
    model.command(
        CVBIT,
        (device, value) ->
            run(
                device,
                Locos.program(
                    device.link(),
                    new WriteBitOnMain(
                        device.address(), device.param(0), device.param(1), value))));
    model.call(ESTOP, Loco::stop).urgent();

    model.resource(THROTTLE, (table, index) -> table.trigger(ORPHANED));
    model.task(ORPHANED, Loco::stopOrphan);
    model.call(RELEASE, Loco::release);
    model.onShutdown(
        device -> {
          if (device.owner(THROTTLE, 0).isPresent() || device.isStarted(ORPHANED)) {
            stopOrphan(device);
          }
        });
    model.simulator(Simulation.class, Simulation::loco, new LocoPanel());
  }

  static Steps steps(Options options) {
    return options.get(STEPS);
  }

  static Property<Integer> limit(DeviceSpec device, Property<Integer> speed) {
    return speed.range(0, device.option(STEPS).top());
  }

  static void publish(Table table, Railway railway) {
    LocoState loco = railway.layout().loco(table.address());
    table.atomically(
        () -> {
          Mirror.show(table, SPEED, loco.step());
          Mirror.show(table, DIRECTION, loco.isForward().map(Direction::of));
          Mirror.show(table, FUNCTIONS, loco.functions(railway.layout().functionMask()));
          Mirror.show(table, TAKEN, loco.isTaken());
        });
  }

  private static void publish(Device<Railway> device) {
    publish(device, device.link());
  }

  private static void run(Device<Railway> device, Job job) throws IOException {
    job.run(device, Loco::publish);
  }

  /** Anybody may bring a loco to a stand. */
  private static void claim(Request request, int step) {
    if (step > 0 && request.option(STOP_ON_LOST_CLIENT)) {
      request.claim(THROTTLE, 0);
    }
  }

  private static void requireNoOtherOwner(Request request) {
    if (request.owner(THROTTLE, 0).isPresent()) {
      request.requireOwner(THROTTLE, 0);
    }
  }

  private static void release(Device<Railway> device) {
    requireNoOtherOwner(device);
    device.release(THROTTLE, 0);
  }

  private static void stop(Device<Railway> device) throws IOException {
    Mirror.drop(device, SPEED, DIRECTION);
    Route.dropFor(device);
    run(device, Locos.stop(device.link(), device.address()));
  }

  /** A loco that a handset has taken has a driver. */
  private static void stopOrphan(Device<Railway> device) throws IOException {
    if (Locos.mayBeDriven(device.link(), device.address())) {
      device.note(CLIENT_LOST, "");
      stop(device);
    }
  }
}
