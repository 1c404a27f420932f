package io.pult.models.railway;

import io.pult.api.DataType;
import io.pult.api.ErrorCode;
import io.pult.api.Field;
import io.pult.api.Owner;
import io.pult.api.config.Option;
import io.pult.api.config.Options;
import io.pult.api.model.Device;
import io.pult.api.model.Model;
import io.pult.api.model.Property;
import io.pult.api.model.Request;
import io.pult.api.model.Table;
import io.pult.api.model.Task;
import io.pult.models.railway.internal.driver.Accessories;
import io.pult.models.railway.internal.driver.Coil;
import io.pult.models.railway.internal.driver.Job;
import io.pult.models.railway.internal.driver.Locos;
import io.pult.models.railway.internal.driver.Railway;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** ROUTE: a loco, a turnout and an uncoupler command packed in three bytes, sent in that order. */
final class Route {
  private static final int NONE = 0xFF;
  private static final int TOP_SPEED = 3;

  static final Property<int[]> ROUTE =
      Property.bitSet8s("ROUTE", 3)
          .elements(part("loco"), part("turnout"), part("uncoupler"))
          .describe(
              "A loco, a turnout and an uncoupler command, 0xFF for none; reads those not yet confirmed");

  static final Option<List<Integer>> LOCOS =
      Option.integer("route-locos", 0, 9999)
          .list()
          .orElse(List.of(1, 2))
          .describe("The addresses of ROUTE's two locos");
  static final Option<List<Integer>> SPEEDS =
      Option.integer("route-speeds", 2, 0x7F)
          .list()
          .orElse(List.of(0x08, 0x0F, 0x7F))
          .describe(
              "ROUTE's speeds for uncoupling, coupling and travel, as wire codes of the 128 steps (step + 1)");

  private static final Task DROP = Task.named("drop routes").urgent();

  private Route() {}

  static void declare(Model<Railway> model) {
    model.options(LOCOS, SPEEDS);
    model.validate(
        device -> {
          if (device.option(LOCOS).size() != 2 || device.option(SPEEDS).size() != TOP_SPEED) {
            throw new IllegalArgumentException(
                "route-locos takes two addresses, and route-speeds three codes");
          }
        });
    model.task(DROP, device -> Mirror.drop(device, ROUTE));
    model.reading(ROUTE);
    model.command(ROUTE, Route::run).checkData(Route::check).timeout(XpressNet.LONG_TIMEOUT);
  }

  /** Refuses the queued routes that could start a loco again after its emergency stop. */
  static void dropFor(Device<Railway> loco) {
    loco.peers(XpressNet.NAME).stream()
        .filter(station -> station.option(LOCOS).contains(loco.address()))
        .forEach(station -> station.trigger(DROP));
  }

  static void showIdle(Table table) {
    table.set(ROUTE, new int[] {NONE, NONE, NONE});
  }

  private static void check(Request request, int[] route) {
    if (route[0] != NONE && route[0] >> 2 > TOP_SPEED) {
      throw ErrorCode.BAD_DATA.because(
          String.format(
              "the loco byte must be 0x00 to 0x0F (speeds 0 to 3) or 0xFF, not 0x%02X", route[0]));
    }
  }

  private static void run(Device<Railway> device, int[] route) throws IOException {
    List<IntFunction<Job>> parts =
        List.of(
            code -> loco(device, code),
            code -> turnout(device, code),
            code -> uncoupler(device, code));
    int[] left = route.clone();
    List<Job> jobs = new ArrayList<>();
    for (int index : IntStream.range(0, parts.size()).filter(i -> route[i] != NONE).toArray()) {
      jobs.add(parts.get(index).apply(route[index]));
      jobs.add(
          Job.of(
              done -> {
                left[index] = NONE;
                done.set(ROUTE, left);
              }));
    }
    device.set(ROUTE, left);
    Job.inOrder(jobs).run(device, Route::publish);
  }

  /** Bit 0 chooses the loco, bit 1 is forward, and the rest is the speed. */
  private static Job loco(Device<Railway> device, int code) {
    int address = device.option(LOCOS).get(code & 1);
    int step = code >> 2 == 0 ? 0 : device.option(SPEEDS).get((code >> 2) - 1) - 1;
    Optional<Owner> owner =
        Mirror.peer(device, Loco.NAME, own -> own == address)
            .flatMap(loco -> loco.owner(Loco.THROTTLE, 0));
    if (step > 0 && owner.isPresent() && !owner.equals(device.client())) {
      throw ErrorCode.NOT_OWNER.because("loco " + address + " is held by " + owner.get().name());
    }
    return Locos.setMotion(device.link(), address, step, (code & 2) != 0);
  }

  /** Bit 0 is diverging, and the rest is the wire address. */
  private static Job turnout(Device<Railway> device, int code) {
    Optional<Table> known = accessory(device, Turnout.NAME, code >> 1);
    Turnout.Setting setting =
        (code & 1) == 0 ? Turnout.Setting.STRAIGHT : Turnout.Setting.DIVERGING;
    return Accessories.throwTurnout(
        device.link(),
        new Coil(
            code >> 1,
            setting.output(option(known, Turnout.STRAIGHT_OUTPUT)),
            option(known, Turnout.PULSE)));
  }

  /** Bit 0 is lowering, which an uncoupler does by itself, and the rest is the wire address. */
  private static Job uncoupler(Device<Railway> device, int code) {
    Optional<Table> known = accessory(device, Uncoupler.NAME, code >> 1);
    return (code & 1) != 0
        ? Job.NOTHING
        : Accessories.raise(
            device.link(),
            new Coil(code >> 1, option(known, Uncoupler.OUTPUT), option(known, Uncoupler.PULSE)));
  }

  private static Optional<Table> accessory(Device<Railway> device, String model, int number) {
    return Mirror.peer(device, model, address -> device.link().accessory(address) == number);
  }

  private static <T> T option(Optional<Table> device, Option<T> option) {
    return device.map(table -> table.option(option)).orElseGet(() -> Options.NONE.get(option));
  }

  /** Whoever gets the confirmation finds the other devices up to date. */
  private static void publish(Device<Railway> device) {
    showIdle(device);
    XpressNet.publish(device);
    device.peers(Loco.NAME).forEach(loco -> Loco.publish(loco, device.link()));
    device.peers(Turnout.NAME).forEach(turnout -> Turnout.publish(turnout, device.link()));
  }

  private static Field part(String name) {
    return Field.of(name, 0, NONE).as(DataType.BITSET8);
  }
}
