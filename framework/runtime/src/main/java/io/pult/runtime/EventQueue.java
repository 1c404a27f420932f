package io.pult.runtime;

import io.pult.api.Quality;
import io.pult.api.Reading;
import io.pult.api.link.Priority;
import io.pult.api.model.Standard;
import io.pult.api.timing.TimingEvent;
import io.pult.runtime.internal.model.CellDef;
import io.pult.runtime.internal.model.EqmDef;
import io.pult.runtime.internal.model.Form;
import io.pult.runtime.internal.schedule.Work;
import io.pult.runtime.internal.table.Counter;
import io.pult.runtime.internal.table.ErrorLog;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** The timing events that wait for one link, and the EQMs that are connected to them. */
final class EventQueue {
  static final int CAPACITY = 256;

  /** An EQM at an event; {@code setting} if it sends a slave setting. */
  private record Connection(Unit unit, EqmDef eqm, @Nullable Form setting) {}

  /** A device's slave settings as a pulse found them, by cell. */
  private record Latch(long cycle, int vacc, Map<Integer, Reading> settings) {}

  final AtomicLong late = new AtomicLong();
  final AtomicLong missed = new AtomicLong();
  final List<Subscription> subscriptions = new CopyOnWriteArrayList<>();
  private final Link link;
  private final Work work = Work.of(Priority.EVENT, this::serve);
  private final Map<Integer, List<Connection>> byCode = new HashMap<>();
  private final ArrayDeque<TimingEvent> queue = new ArrayDeque<>();
  private boolean gatesCommands;

  // Only for the link's thread.
  private final Map<Unit, Latch> latches = new HashMap<>();
  private int served;
  private boolean wasLate;
  private boolean wasMissed;

  EventQueue(Link link) {
    this.link = link;
  }

  /**
   * Only before timing starts. A device's settings go out before its other EQMs of the same event.
   */
  void connect(Unit unit) {
    gatesCommands |= unit.isInEventMode();
    for (Form form : unit.definition.forms()) {
      if (form.sendsSetting() && unit.settings.isPulsed(form.cell())) {
        connect(form.event(), new Connection(unit, form.eqm(), form));
      }
    }
    unit.definition.eqms().stream()
        .filter(eqm -> eqm.event() != EqmDef.NO_EVENT)
        .forEach(eqm -> connect(eqm.event(), new Connection(unit, eqm, null)));
  }

  void offer(TimingEvent event) {
    if (!byCode.containsKey(event.code())
        && subscriptions.isEmpty()
        && !(gatesCommands && event.code() == TimingEvent.COMMAND)) {
      return;
    }
    boolean full;
    synchronized (this) {
      full = queue.size() >= CAPACITY;
      if (!full) {
        queue.addLast(event);
      }
    }
    if (full) {
      missed.incrementAndGet();
      connections(event).stream()
          .filter(
              connection ->
                  isActive(
                      connection
                          .unit()
                          .cells
                          .read(connection.unit().cell(Standard.ACTIV), event.vacc())))
          .forEach(connection -> miss(connection, event));
      subscriptions.forEach(subscription -> subscription.event(event, true));
    }
    link.loop.submit(work);
  }

  void timingLost() {
    link.units()
        .forEach(
            unit ->
                unit.pulseReadings().forEach(cell -> unit.cells.degradeAll(cell, Quality.STALE)));
    subscriptions.forEach(Subscription::fire);
    link.commands.openGate(null);
  }

  private void connect(int code, Connection connection) {
    byCode.computeIfAbsent(code, key -> new ArrayList<>()).add(connection);
  }

  private List<Connection> connections(TimingEvent event) {
    return byCode.getOrDefault(event.code(), List.of());
  }

  /** Runs one EQM of the oldest event, so that urgent work can come between two. */
  private void serve() {
    TimingEvent event = oldest();
    if (event == null) {
      return;
    }
    List<Connection> connections = connections(event);
    if (served < connections.size()) {
      run(connections.get(served++), event);
    }
    if (served == connections.size()) {
      finish(event);
    }
    if (oldest() != null) {
      link.loop.submit(work);
    }
  }

  private synchronized @Nullable TimingEvent oldest() {
    return queue.peekFirst();
  }

  private void run(Connection connection, TimingEvent event) {
    Unit unit = connection.unit();
    Form setting = connection.setting();
    Map<Integer, Reading> settings = latch(unit, event);
    if (!isActive(settings.get(unit.cell(Standard.ACTIV).index()))
        || (setting != null && !unit.settings.isGiven(setting.cell()))) {
      return;
    } else if (link.core.timing.isOver(event)
        || !unit.lifecycle.mayRun(connection.eqm().task())
        || link.stepping.stream()
            .anyMatch(run -> run.unit.equals(unit) && run.eqm.equals(connection.eqm()))) {
      wasMissed = true;
      miss(connection, event);
      return;
    } else if (link.core.clock.nanos() - event.nanos() > link.core.timing.lateNanos) {
      wasLate = true;
      unit.area.add(connection.eqm().index(), Counter.LATE, 1);
    }
    link.traces.byEvent(unit, event, settings);
    begin(connection, event, settings);
  }

  /** Runs an EQM because a trace says that it ran; false if it is not connected to the event. */
  boolean replay(Unit unit, String eqm, TimingEvent event, Map<Integer, Reading> settings) {
    Optional<Connection> found =
        connections(event).stream()
            .filter(each -> each.unit().equals(unit) && each.eqm().name().equals(eqm))
            .findFirst();
    found.ifPresent(connection -> begin(connection, event, settings));
    return found.isPresent();
  }

  private void begin(Connection connection, TimingEvent event, Map<Integer, Reading> settings) {
    Unit unit = connection.unit();
    Form setting = connection.setting();
    Run run =
        new Run(
                unit,
                connection.eqm(),
                event.vacc(),
                Priority.EVENT,
                (ended, failure) -> ended(connection, event, ended))
            .inPulse(event, settings);
    run.step(
        setting == null
            ? connection.eqm().body()
            : device -> setting.work().run(device, run.look(setting.cell(), event.vacc()).value()));
  }

  private void ended(Connection connection, TimingEvent event, Run run) {
    if (run.outlivedPulse) {
      missed.incrementAndGet();
      miss(connection, event);
    } else {
      connection.unit().health.clear(missedKey(connection, event)::equals);
    }
  }

  private void miss(Connection connection, TimingEvent event) {
    Unit unit = connection.unit();
    unit.area.add(connection.eqm().index(), Counter.MISSED, 1);
    CellDef reads = connection.eqm().reads();
    if (reads != null) {
      unit.cells.degrade(reads, event.vacc(), Quality.STALE);
    }
    if (unit.health.isOnline()) {
      unit.health.missedEvent(
          missedKey(connection, event),
          connection.eqm().name() + " missed event " + event.code() + " of pulse " + event.cycle());
    }
  }

  private static ErrorLog.Key missedKey(Connection connection, TimingEvent event) {
    return SystemFault.EVENT_MISSED.key(event.vacc(), connection.eqm().index());
  }

  private void finish(TimingEvent event) {
    synchronized (this) {
      queue.removeFirst();
    }
    if (gatesCommands && event.code() == TimingEvent.COMMAND) {
      if (link.core.timing.isOver(event)) {
        wasMissed = true;
      } else {
        link.commands.openGate(event);
      }
    }
    late.addAndGet(wasLate ? 1 : 0);
    missed.addAndGet(wasMissed ? 1 : 0);
    served = 0;
    wasLate = false;
    wasMissed = false;
    subscriptions.forEach(subscription -> subscription.event(event, false));
  }

  private Map<Integer, Reading> latch(Unit unit, TimingEvent event) {
    Latch latch = latches.get(unit);
    if (latch == null || latch.cycle() != event.cycle() || latch.vacc() != event.vacc()) {
      Map<Integer, Reading> settings = new HashMap<>();
      synchronized (unit.cells) {
        for (Form form : unit.definition.forms()) {
          if (form.hasCell() && form.info().slave() && form.cell().role() != CellDef.Role.READING) {
            settings.computeIfAbsent(
                form.cell().index(), index -> unit.cells.read(form.cell(), event.vacc()));
          }
        }
      }
      latch = new Latch(event.cycle(), event.vacc(), settings);
      latches.put(unit, latch);
    }
    return latch.settings();
  }

  private static boolean isActive(@Nullable Reading activ) {
    return activ != null && activ.value().asLong() != 0;
  }
}
