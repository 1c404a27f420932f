package io.pult.workcell.internal;

import io.pult.api.ErrorCode;
import io.pult.api.Field;
import io.pult.api.Names;
import io.pult.api.Severity;
import io.pult.api.model.Device;
import io.pult.api.model.Fault;
import io.pult.api.model.Model;
import io.pult.api.model.Property;
import io.pult.api.model.Request;
import io.pult.api.model.Table;
import io.pult.api.model.Task;
import io.pult.workcell.internal.bus.Station;
import io.pult.workcell.internal.bus.Terminal;
import io.pult.workcell.internal.sim.SimulatedBus;
import io.pult.workcell.internal.sim.SimulatedTerminal;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A station with a display of ten digits and a keyboard of 64 keys. */
public final class TerminalModel extends StationModel {
  static final String NAME = "TERMINAL";

  static final Property<int[]> KEYS =
      Property.bitSet8s("KEYS", 2)
          .elements(key("first"), key("second"))
          .describe("The keys that are down, 1 to 64, with 0 for none");

  private static final int MAX_PRESSES = 256;
  private static final int MAX_TEXT = 32;

  /** A release makes no request, so the keyboard is read this often while a key is down. */
  private static final Duration HELD_PERIOD = Duration.ofMillis(20);

  private static final Property<String> DIGITS =
      Property.text("DIGITS", MAX_TEXT)
          .describe("The display: up to ten digits, filled with zeros from the left");
  private static final Property<String> GROUPDIGITS =
      Property.text("GROUPDIGITS", MAX_TEXT).describe("Sets DIGITS on every terminal of the line");
  private static final Property<int[]> PRESSES =
      Property.bitSet8s("PRESSES", MAX_PRESSES)
          .consuming()
          .describe("The keys pressed since the last read, oldest first");

  /** The last confirmed digits; empty before the first. */
  private static final Property<String> WANTED = Property.text("WANTED", Terminal.DIGITS);

  private static final Property<int[]> UNREAD = Property.bitSet8s("UNREAD", MAX_PRESSES).upTo();

  /** Whether a press has been seen since the last request was served. */
  private static final Property<Boolean> SEEN = Property.flag("SEEN");

  private static final Task HELD = Task.named("HELD");

  private static final Fault MISSED =
      new Fault(10, Severity.WARNING, "A key was released before it could be read");
  private static final Fault OVERFLOW =
      new Fault(11, Severity.WARNING, "Nobody reads PRESSES, so the oldest presses are dropped");

  @Override
  void declare(Model<Station> model) {
    model.name(NAME);
    model.number(61);
    model.describe("A workcell station with ten digits and 64 keys");
    model.address(groups(0, 0));
    model.reading(DIGITS);
    model
        .command(DIGITS, writing((device, text) -> show(device, digits(text))))
        .checkData((request, text) -> digits(text));
    model
        .command(GROUPDIGITS, writing((device, text) -> showOnAll(device, digits(text))))
        .checkData((request, text) -> digits(text));
    model.reading(KEYS);
    model.read(PRESSES, TerminalModel::takePresses);
    model.store(WANTED);
    model.store(UNREAD);
    model.store(SEEN);
    model.task(HELD, running(this::refresh));
    model.simulator(
        SimulatedBus.class,
        (bus, device) -> bus.plugIn(new SimulatedTerminal(bus, device)),
        new TerminalPanel());
  }

  @Override
  void resume(Device<Station> device) throws IOException {
    if (!device.get(WANTED).isEmpty()) {
      show(device, device.get(WANTED));
    }
  }

  @Override
  Property<?>[] refreshed() {
    return new Property<?>[] {KEYS};
  }

  @Override
  void refresh(Device<Station> device) throws IOException {
    if (readKeys(device)) {
      device.interrupt();
    }
  }

  @Override
  void serve(Device<Station> device) throws IOException {
    readKeys(device);
    if (!device.get(SEEN)) {
      device.note(MISSED, device.link().id().toString());
    }
    device.set(SEEN, false);
  }

  /** Returns whether a key has gone down. */
  private static boolean readKeys(Device<Station> device) throws IOException {
    int[] before = device.get(KEYS);
    updating(device, same -> device.set(KEYS, new Terminal(device.link()).keys()), KEYS);
    int[] now = device.get(KEYS);
    if (now[0] != 0 || now[1] != 0) {
      device.trigger(HELD, HELD_PERIOD);
    }
    int[] pressed =
        IntStream.of(now).filter(key -> key != 0 && key != before[0] && key != before[1]).toArray();
    if (pressed.length > 0) {
      device.atomically(() -> keep(device, pressed));
    }
    return pressed.length > 0;
  }

  private static void keep(Table table, int[] pressed) {
    int[] all = IntStream.concat(IntStream.of(table.get(UNREAD)), IntStream.of(pressed)).toArray();
    if (all.length > MAX_PRESSES) {
      table.raise(OVERFLOW, "it holds " + MAX_PRESSES);
    }
    table.set(UNREAD, Arrays.copyOfRange(all, Math.max(0, all.length - MAX_PRESSES), all.length));
    table.set(SEEN, true);
  }

  private static int[] takePresses(Request request) {
    int[] presses = request.get(UNREAD);
    request.set(UNREAD, new int[0]);
    request.clear(OVERFLOW);
    return presses;
  }

  private static void show(Device<Station> device, String digits) throws IOException {
    updating(device, same -> show(device, device.link(), digits), DIGITS);
  }

  private static void show(Table table, Station station, String digits) throws IOException {
    new Terminal(station).show(digits);
    table.set(WANTED, digits);
    table.set(DIGITS, digits);
  }

  private static void showOnAll(Device<Station> device, String digits) throws IOException {
    new Terminal(device.link()).broadcast(digits);
    Broadcasts.confirm(
        device, device.link().group(), (table, station) -> show(table, station, digits), DIGITS);
  }

  private static String digits(String text) {
    String digits = text.replace(" ", "");
    if (!digits.matches("[0-9]{1," + Terminal.DIGITS + "}")) {
      throw ErrorCode.BAD_DATA.because(
          "the display takes 1 to 10 of the digits 0 to 9, not " + Names.quote(text));
    }
    return "0".repeat(Terminal.DIGITS - digits.length()) + digits;
  }

  private static Field key(String name) {
    return Field.of(name, 0, Terminal.KEYS);
  }
}
