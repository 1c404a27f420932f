package io.pult.runtime;

import io.pult.api.Clock;
import io.pult.api.ErrorCode;
import io.pult.api.PultException;
import io.pult.api.Reading;
import io.pult.api.Value;
import io.pult.api.link.Priority;
import io.pult.api.model.Device;
import io.pult.api.model.Eqm;
import io.pult.api.model.Local;
import io.pult.api.model.Property;
import io.pult.api.model.Table;
import io.pult.api.timing.TimingEvent;
import io.pult.runtime.internal.model.CellDef;
import io.pult.runtime.internal.model.EqmDef;
import io.pult.runtime.internal.schedule.Work;
import io.pult.runtime.internal.table.Counter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One run of an EQM, through all its steps. Only for the link's thread. */
final class Run extends Access implements Device<Object> {
  private static final Logger LOG = LoggerFactory.getLogger(Run.class);

  /** Takes the end of a run: nothing, or why it failed. */
  interface End {
    void ended(Run run, @Nullable PultException failure);
  }

  final EqmDef eqm;
  private final End end;
  private Priority priority;
  private @Nullable Pending request;
  private @Nullable TimingEvent event;
  private Map<Integer, Reading> latched = Map.of();
  private @Nullable Value answer;
  private @Nullable Work nextStep;
  private Eqm<Object> nextBody = device -> {};

  /** When its next step is due, if it has one. */
  long nextDue;

  /** When its first step began. */
  long since = -1;

  /** Whether a step was left out because its pulse had ended. */
  boolean outlivedPulse;

  private boolean over;

  /** A run that no client asked for. */
  Run(Unit unit, EqmDef eqm, int vacc, Priority priority, End end) {
    super(unit, null, NO_PARAMS, vacc);
    this.eqm = eqm;
    this.priority = priority;
    this.end = end;
  }

  Run(Pending request, EqmDef eqm, End end) {
    super(request.target, request.session);
    this.eqm = eqm;
    this.priority = request.target.form.isUrgent() ? Priority.URGENT : Priority.COMMAND;
    this.request = request;
    this.end = end;
  }

  /** Makes this a run in a pulse, which sees the slave settings as the pulse found them. */
  Run inPulse(TimingEvent served, Map<Integer, Reading> settings) {
    event = served;
    latched = settings;
    return this;
  }

  @Nullable Value answer() {
    return answer;
  }

  /** Runs the first step, or the next. */
  void step(Eqm<Object> body) {
    nextStep = null;
    Link link = unit.link;
    long began = link.watchdog.enter(unit, eqm.name());
    since = since < 0 ? began : since;
    link.traces.eqmBegins(this);
    Throwable thrown = null;
    try {
      body.run(this);
    } catch (Throwable e) { // Whatever a model does, the link's other devices go on.
      thrown = e;
    }
    unit.area.ran(eqm.index(), unit.core.clock.nanos() - began);
    boolean hung = link.watchdog.leave();
    if (hung
        || (!unit.panel
            && (thrown instanceof IOException || thrown instanceof UncheckedIOException))) {
      unit.area.add(eqm.index(), Counter.FAILURES, 1);
      link.fail(
          hung || thrown == null
              ? eqm.name() + " of " + unit.name() + " hung"
              : Failures.text(thrown));
      finish(link.failure());
    } else if (thrown != null) {
      finish(blame(thrown));
    } else if (nextStep != null) {
      link.stepping.add(this);
      link.loop.submitAt(nextStep, nextDue);
    } else {
      unit.health.succeeded(eqm, vacc());
      finish(null);
    }
  }

  /** Runs the step that it waits for. */
  void resume() {
    unit.link.loop.cancel(Objects.requireNonNull(nextStep));
    unit.link.traces.byStep(this);
    step(nextBody);
  }

  private void resumeInPulse() {
    outlivedPulse = event != null && unit.core.timing.isOver(event);
    if (outlivedPulse) {
      abort(ErrorCode.TIMEOUT.because("its pulse has ended"));
    } else {
      resume();
    }
  }

  /** Whether its end will put a client's value in the table. */
  boolean storesSetting() {
    return request != null && request.target.form.sendsSetting();
  }

  /** Ends a run between two steps. */
  void abort(PultException failure) {
    if (nextStep != null) {
      unit.link.loop.cancel(nextStep);
    }
    finish(failure);
  }

  private void finish(@Nullable PultException failure) {
    if (!over) {
      over = true;
      unit.link.stepping.remove(this);
      end.ended(this, failure);
    }
  }

  private PultException blame(Throwable thrown) {
    PultException failure =
        thrown instanceof PultException named
            ? named
            : new PultException(
                ErrorCode.INTERNAL,
                eqm.name() + " of " + unit.name() + " failed: " + thrown,
                thrown);
    SystemFault fault = SystemFault.of(failure.code());
    // A refusal goes to the client alone; where there is none, it must not pass in silence.
    if (fault != SystemFault.REFUSED || request == null) {
      unit.area.add(eqm.index(), Counter.FAILURES, 1);
      String text = thrown instanceof PultException ? failure.getMessage() : thrown.toString();
      if (unit.health.raise(fault.key(vacc(), eqm.index()), eqm.name() + ": " + text)
          && !(thrown instanceof PultException)) {
        LOG.error("{} of {} threw", eqm.name(), unit.name(), thrown);
      }
    }
    CellDef reads = eqm.reads();
    if (reads != null) {
      invalidate(reads);
    }
    return failure;
  }

  @Override
  Reading look(CellDef cell, int slot) {
    Reading reading = slot == vacc() ? latched.get(cell.index()) : null;
    return reading != null ? reading : super.look(cell, slot);
  }

  @Override
  void store(CellDef cell, int slot, Value value) {
    unit.link.traces.stores(unit, cell, slot, value);
    super.store(cell, slot, value);
  }

  @Override
  @Nullable TimingEvent pulse() {
    return event;
  }

  @Override
  public Object link() {
    return unit.hardware;
  }

  @Override
  public Clock clock() {
    return unit.core.clock;
  }

  @Override
  @SuppressWarnings("unchecked") // A key makes the only object that is stored under it.
  public <T> T local(Local<T> local) {
    return (T) unit.locals.computeIfAbsent(local, key -> key.create(unit.spec));
  }

  @Override
  public Optional<TimingEvent> event() {
    return Optional.ofNullable(event);
  }

  @Override
  public void then(Duration delay, Eqm<Object> step) {
    if (nextStep != null) {
      throw new IllegalStateException("an EQM can have only one next step");
    }
    nextBody = step;
    nextStep = Work.of(priority, priority == Priority.URGENT ? this::resume : this::resumeInPulse);
    nextDue = clock().nanos() + delay.toNanos();
  }

  @Override
  public void thenUrgently(Duration delay, Eqm<Object> step) {
    Priority usual = priority;
    priority = Priority.URGENT;
    then(delay, step);
    priority = usual;
  }

  @Override
  public boolean isOverdue() {
    return request != null && (request.isEnded() || clock().nanos() >= request.deadline);
  }

  @Override
  public <T> void answer(Property<T> property, T value) {
    answer = property.encode(value);
  }

  @Override
  public void refuseQueued(Property<?> property, String reason) {
    unit.link.commands.refuse(
        target -> target.unit.equals(unit) && target.form.name().equals(property.name()), reason);
  }

  @Override
  public void refuseQueuedOnLink(Property<?> property, String reason) {
    unit.link.commands.refuse(
        target ->
            target.unit.definition.name().equals(unit.definition.name())
                && target.form.name().equals(property.name()),
        reason);
  }

  @Override
  public List<Table> peers(String model) {
    return unit.link.units().stream()
        .filter(peer -> peer.definition.name().equalsIgnoreCase(model))
        .<Table>map(peer -> new Peer(peer, vacc()))
        .toList();
  }

  @Override
  public void offline(String reason) {
    unit.lifecycle.declareOffline(reason);
  }

  @Override
  public void online() {
    unit.lifecycle.declareOnline();
  }

  @Override
  public void reset() {
    unit.lifecycle.requestStart();
  }

  /** Another device's table, as an EQM has it. */
  private static final class Peer extends Access {
    Peer(Unit unit, int vacc) {
      super(unit, null, NO_PARAMS, vacc);
    }

    @Override
    void store(CellDef cell, int slot, Value value) {
      unit.link.traces.stores(unit, cell, slot, value);
      super.store(cell, slot, value);
    }
  }
}
