package io.pult.workcell.internal;

import io.pult.api.Field;
import io.pult.api.Severity;
import io.pult.api.config.Option;
import io.pult.api.model.Device;
import io.pult.api.model.Eqm;
import io.pult.api.model.Fault;
import io.pult.api.model.Local;
import io.pult.api.model.Model;
import io.pult.api.model.Property;
import io.pult.api.model.Table;
import io.pult.api.model.Task;
import io.pult.workcell.internal.bus.Axes;
import io.pult.workcell.internal.bus.Station;
import io.pult.workcell.internal.sim.SimulatedBus;
import io.pult.workcell.internal.sim.SimulatedTable;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A station that moves a platform along two axes. */
public final class XyTableModel extends StationModel {
  static final String NAME = "XYTABLE";

  static final Property<int[]> POSITION =
      point("POSITION", "Where the table is, in increments. A write starts a move");
  static final Property<Integer> REFERENCE =
      Property.bitSet8("REFERENCE").bits("x", "y").describe("The closed reference switches");

  /** How often the position of a moving table is read. */
  static final Duration FOLLOW_PERIOD = Duration.ofMillis(50);

  private static final Property<int[]> TARGET =
      point("TARGET", "Where the table was last sent; invalid before that");
  private static final Property<Boolean> MOVING =
      Property.flag("MOVING").describe("Whether the table is on its way to TARGET");
  private static final Property<Void> HOME =
      Property.call("HOME").describe("Runs both axes slowly to their reference switches");

  private static final Option<Integer> TOLERANCE =
      Option.integer("tolerance", 0, 100)
          .orElse(0)
          .describe("How many increments from its target the table may come to rest");
  private static final Option<Duration> STALL_TIMEOUT =
      Option.duration("stall-timeout", Duration.ofMillis(100), Duration.ofMinutes(1))
          .orElse(Duration.ofSeconds(2))
          .describe("How long the table may stand short of its target before that is a fault");

  private static final Task FOLLOW = Task.named("FOLLOW");

  private static final Fault STALLED =
      new Fault(10, Severity.ERROR, "The table stands still short of its target");
  private static final Fault UNASKED =
      new Fault(11, Severity.WARNING, "The table moves without a command");

  /** What the last reads showed. */
  private static final class Motion {
    /** The target that it has not reached yet. */
    int @Nullable [] goal;

    /** Where it was last seen to have got to, and when. */
    int @Nullable [] place;

    long since;
    boolean drifting;
  }

  private static final Local<Motion> MOTION = Local.of(device -> new Motion());

  @Override
  void declare(Model<Station> model) {
    model.name(NAME);
    model.number(62);
    model.describe("A workcell station that positions a platform in X and Y");
    model.address(groups(1, 1));
    model.options(TOLERANCE, STALL_TIMEOUT);
    model.reading(POSITION);
    model.reading(TARGET);
    model.reading(MOVING);
    model.reading(REFERENCE);
    model.command(POSITION, writing(XyTableModel::moveTo));
    model.call(HOME, running(device -> drive(device, new int[2], same -> axes(device).home())));
    model
        .call("STOP", running(XyTableModel::stop))
        .urgent()
        .describe("Sends the table to where it is, and refuses the moves that are queued");
    model.task(FOLLOW, running(this::refresh));
    model.simulator(
        SimulatedBus.class,
        (bus, device) -> bus.plugIn(new SimulatedTable(bus, device)),
        new XyTablePanel());
  }

  @Override
  Property<?>[] refreshed() {
    return new Property<?>[] {POSITION, REFERENCE, MOVING};
  }

  @Override
  void refresh(Device<Station> device) throws IOException {
    updating(
        device,
        same -> {
          int[] position = axes(device).position();
          int switches = device.link().status().switches();
          device.atomically(
              () -> {
                device.set(POSITION, position);
                device.set(REFERENCE, switches);
                follow(device, position);
              });
        },
        refreshed());
  }

  static Property<int[]> point(String name, String description) {
    return Property.integer16s(name, 2)
        .elements(Field.of("x", 0, Axes.MAX), Field.of("y", 0, Axes.MAX))
        .describe(description);
  }

  private static void follow(Device<Station> device, int[] position) {
    Motion motion = device.local(MOTION);
    long now = device.clock().nanos();
    boolean moved = motion.place != null && !near(device, motion.place, position);
    if (moved || motion.place == null) {
      motion.place = position;
      motion.since = now;
    }
    boolean still = now - motion.since >= device.option(STALL_TIMEOUT).toNanos();
    int[] goal = motion.goal;
    if (goal == null) {
      if (moved && !motion.drifting) {
        device.note(UNASKED, "now at " + Arrays.toString(position));
      }
      motion.drifting = moved || (motion.drifting && !still);
    } else if (near(device, goal, position)) {
      motion.goal = null;
      motion.place = goal;
    } else if (still) {
      device.raise(STALLED, "at " + Arrays.toString(position) + ", not " + Arrays.toString(goal));
    }
    if (!still || motion.goal == null) {
      device.clear(STALLED);
    }
    showMoving(device, motion.goal != null && !still);
    if (motion.drifting) {
      device.trigger(FOLLOW, FOLLOW_PERIOD);
    }
  }

  private static void showMoving(Device<Station> device, boolean moving) {
    device.set(MOVING, moving);
    device.busy(moving);
    if (moving) {
      device.trigger(FOLLOW, FOLLOW_PERIOD);
    }
  }

  private static void moveTo(Device<Station> device, int[] target) throws IOException {
    drive(device, target, same -> axes(device).moveTo(target[0], target[1]));
  }

  private static void stop(Device<Station> device) throws IOException {
    device.refuseQueued(POSITION, "the table was stopped");
    device.refuseQueued(HOME, "the table was stopped");
    moveTo(device, axes(device).position());
  }

  private static void drive(Device<Station> device, int[] target, Eqm<Station> command)
      throws IOException {
    Motion motion = device.local(MOTION);
    // A command whose confirmation is lost may still have started the table.
    device.trigger(FOLLOW, FOLLOW_PERIOD);
    updating(device, command, TARGET);
    motion.goal = target;
    motion.since = device.clock().nanos();
    motion.drifting = false;
    device.set(TARGET, target);
    showMoving(device, true);
  }

  private static boolean near(Table table, int[] a, int[] b) {
    return Math.max(Math.abs(a[0] - b[0]), Math.abs(a[1] - b[1])) <= table.option(TOLERANCE);
  }

  private static Axes axes(Device<Station> device) {
    return new Axes(device.link());
  }
}
