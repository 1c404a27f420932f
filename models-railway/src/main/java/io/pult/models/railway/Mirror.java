package io.pult.models.railway;

import io.pult.api.model.Device;
import io.pult.api.model.Eqm;
import io.pult.api.model.Fault;
import io.pult.api.model.Model;
import io.pult.api.model.Property;
import io.pult.api.model.Table;
import io.pult.api.model.Task;
import io.pult.models.railway.internal.driver.Railway;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.Stream;

/** What the railway's models share: their tables mirror the driver's picture of the layout. */
final class Mirror {

  private Mirror() {}

  /** Keeps a device's table up to date from its start on. */
  static void declare(Model<Railway> model, Eqm<Railway> watch, Consumer<Device<Railway>> publish) {
    model.onWarmStart(
        device -> {
          watch.run(device);
          publish.accept(device);
        });
    model.onInterrupt(Railway.CHANGED, Task.named("mirror"), publish::accept);
  }

  /** Refuses the queued requests for some properties whenever the layout is halted. */
  static void dropAtHalt(Model<Railway> model, Property<?>... properties) {
    model.onInterrupt(
        Railway.HALTED, Task.named("halt").urgent(), device -> drop(device, properties));
  }

  static void drop(Device<Railway> device, Property<?>... properties) {
    Stream.of(properties).forEach(property -> device.refuseQueued(property, "a stop overtook it"));
  }

  /** Sets a value that is known, and invalidates one that is not. */
  static <T> void show(Table table, Property<T> property, Optional<T> value) {
    value.ifPresentOrElse(known -> table.set(property, known), () -> table.invalidate(property));
  }

  static void show(Table table, Fault fault, Optional<String> detail) {
    detail.ifPresentOrElse(text -> table.raise(fault, text), () -> table.clear(fault));
  }

  /** The device of a model on the same link that has an address. */
  static Optional<Table> peer(Device<Railway> device, String model, IntPredicate address) {
    return device.peers(model).stream().filter(peer -> address.test(peer.address())).findFirst();
  }
}
