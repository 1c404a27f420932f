package io.pult.workcell.internal.bus;

import io.pult.api.Clock;
import io.pult.api.config.DeviceSpec;
import io.pult.api.config.LinkSpec;
import io.pult.api.config.Option;
import io.pult.api.config.Options;
import io.pult.api.link.LinkContext;
import io.pult.api.link.LinkTask;
import io.pult.api.link.Priority;
import io.pult.api.link.Tracer;
import io.pult.workcell.internal.bus.BusSettings.Duplex;
import io.pult.workcell.internal.sim.SimulatedBus;
import io.pult.workcell.internal.sim.SimulatedIo;
import io.pult.workcell.internal.sim.SimulatedMemory;
import io.pult.workcell.internal.sim.SimulatedStation;
import io.pult.workcell.internal.sim.SimulatedTable;
import io.pult.workcell.internal.sim.SimulatedTerminal;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.Collectors;

/** A master and simulated stations on virtual time, without a controller. */
final class Rig implements LinkContext, Clock {
  final List<Integer> words = new ArrayList<>();
  final List<String> interrupts = new ArrayList<>();
  final SimulatedBus line;
  final Bus bus;
  private final Map<LinkTask.Work, Long> due = new LinkedHashMap<>();
  private long now;

  Rig(Profile profile, Duplex duplex, String... keysAndValues) {
    Options options = with(Options.NONE, option("duplex"), duplex.name());
    for (int i = 0; i < keysAndValues.length; i += 2) {
      options = with(options, option(keysAndValues[i]), keysAndValues[i + 1]);
    }
    BusSettings settings = BusSettings.of(profile, options);
    line = new SimulatedBus(settings, this);
    line.tap(words::add);
    bus = new Bus(line, settings, this);
  }

  static DeviceSpec device(int address) {
    return new DeviceSpec("S" + address, "", "", OptionalInt.of(address), Options.NONE);
  }

  Station station(int address) {
    return bus.attach(device(address));
  }

  SimulatedMemory memory(int address, int bytes) {
    return line.plugIn(new SimulatedMemory(line, device(address), bytes));
  }

  SimulatedTerminal terminal(int address) {
    return line.plugIn(new SimulatedTerminal(line, device(address)));
  }

  SimulatedTable table(int address) {
    return line.plugIn(new SimulatedTable(line, device(address)));
  }

  SimulatedIo io(int address) {
    return line.plugIn(new SimulatedIo(line, device(address)));
  }

  /** The kind of station that the profile has at an address. */
  SimulatedStation any(int address) {
    return switch (bus.settings.profile()) {
      case MEMORY -> memory(address, 1);
      case STATIONS -> address < 10 ? terminal(address) : table(address);
      case IO -> io(address);
    };
  }

  /** The words on the line since the last call, in both directions, in hex. */
  String traffic() {
    String text = words.stream().map(Wire::hex).collect(Collectors.joining(" "));
    words.clear();
    return text;
  }

  /** Runs the tasks that fall due within some milliseconds. */
  void run(long millis) throws IOException {
    long end = now + millis * 1_000_000;
    while (!due.isEmpty() && now <= end && Collections.min(due.values()) <= end) {
      LinkTask.Work work = Collections.min(due.entrySet(), Map.Entry.comparingByValue()).getKey();
      sleepUntil(due.remove(work));
      work.run();
    }
    sleepUntil(end);
  }

  private static Option<?> option(String key) {
    return BusSettings.OPTIONS.stream().filter(o -> o.key().equals(key)).findFirst().orElseThrow();
  }

  private static <T> Options with(Options options, Option<T> option, String value) {
    return options.with(option, option.parse(List.of(value), Path.of("")));
  }

  @Override
  public LinkSpec spec() {
    return new LinkSpec("cell", "sim:workcell", Options.NONE, List.of());
  }

  @Override
  public Clock clock() {
    return this;
  }

  @Override
  public Tracer tracer() {
    return Tracer.OFF;
  }

  @Override
  public void interrupt(String name) {
    interrupts.add(name);
  }

  @Override
  public void interrupt(String device, String name) {
    if (!device.endsWith("_SIM")) {
      interrupts.add(device + " " + name);
    }
  }

  @Override
  public LinkTask task(String name, Priority priority, LinkTask.Work work) {
    return new LinkTask() {
      @Override
      public void trigger() {
        triggerAt(now);
      }

      @Override
      public void triggerAt(long nanos) {
        due.merge(work, nanos, Math::min);
      }

      @Override
      public void cancel() {
        due.remove(work);
      }
    };
  }

  @Override
  public LinkTask simulatorTask(String name, Runnable work) {
    return task(name, Priority.PERIODIC, work::run);
  }

  @Override
  public boolean urgentWaiting() {
    return false;
  }

  @Override
  public void failed(IOException cause) {
    throw new AssertionError(cause);
  }

  @Override
  public long nanos() {
    return now;
  }

  @Override
  public long wallMicros() {
    return now / 1000;
  }

  @Override
  public void sleepUntil(long nanos) {
    now = Math.max(now, nanos);
  }
}
