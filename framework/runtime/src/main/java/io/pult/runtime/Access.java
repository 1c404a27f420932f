package io.pult.runtime;

import io.pult.api.DeviceState;
import io.pult.api.Owner;
import io.pult.api.PropertyInfo;
import io.pult.api.Quality;
import io.pult.api.Reading;
import io.pult.api.Selector;
import io.pult.api.Value;
import io.pult.api.config.Option;
import io.pult.api.model.Fault;
import io.pult.api.model.Property;
import io.pult.api.model.Request;
import io.pult.api.model.Resource;
import io.pult.api.model.Task;
import io.pult.api.timing.TimingEvent;
import io.pult.runtime.internal.model.CellDef;
import io.pult.runtime.internal.model.Declarations;
import io.pult.runtime.internal.table.ErrorLog;
import io.pult.runtime.internal.table.Layout;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A USR's view of a request and its device. It notes what was looked at, for the result's stamps.
 */
class Access implements Request {
  static final int[] NO_PARAMS = {};

  final Unit unit;
  final @Nullable Session session;
  private final int[] params;
  private final int vacc;

  /** The cells that were read, as {@link Cells#bit}s. */
  long seen;

  private Quality worst = Quality.GOOD;
  private @Nullable Reading newest;
  private @Nullable CompletableFuture<?> saving;

  Access(Unit unit, @Nullable Session session, int[] params, int vacc) {
    this.unit = unit;
    this.session = session;
    this.params = params;
    this.vacc = vacc;
  }

  Access(Target target, Session session) {
    this(target.unit, session, target.params, target.vacc);
  }

  /** A value that was computed from what has been read. */
  Reading stamp(Value value, PropertyInfo info) {
    if (value.kind() != Value.Kind.TEXT
        && (value.count() < info.data().minCount() || value.count() > info.data().maxCount())) {
      throw new IllegalStateException(
          value.count() + " values do not fit the declaration of " + info.name());
    }
    Quality quality = worst.worst(info.data().judge(value));
    Reading source = newest;
    return source == null
        ? new Reading(value, quality, unit.core.clock.wallMicros(), vacc, 0, 0)
        : new Reading(
            value, quality, source.timeMicros(), vacc, source.cycle(), source.cycleMicros());
  }

  /** Calls back when all that was set here is saved, with the failure if some is not. */
  void whenSaved(Consumer<@Nullable Throwable> then) {
    if (saving == null) {
      then.accept(null);
    } else {
      var unused = saving.whenComplete((saved, failure) -> then.accept(failure));
    }
  }

  void alsoSaving(CompletableFuture<?> more) {
    saving = saving == null ? more : CompletableFuture.allOf(saving, more);
  }

  Reading look(CellDef cell, int slot) {
    Reading reading = unit.cells.read(cell, slot);
    seen |= Cells.bit(cell);
    // Bounds belong to the value that has them; only doubt about validity passes on.
    worst = reading.quality().isValid() ? worst : worst.worst(reading.quality());
    newest = newest == null || reading.timeMicros() > newest.timeMicros() ? reading : newest;
    return reading;
  }

  void store(CellDef cell, int slot, Value value) {
    CompletableFuture<?> save = unit.settings.set(cell, slot, value, session != null, pulse());
    if (save != null) {
      alsoSaving(save);
    }
  }

  /** The event whose stamps go on what is set here. */
  @Nullable TimingEvent pulse() {
    return null;
  }

  ErrorLog errors() {
    look(unit.definition.cell(Layout.ERRORS), vacc);
    return unit.health.errors();
  }

  @Override
  public String name() {
    return unit.name();
  }

  @Override
  public int address() {
    return unit.spec.address().orElse(0);
  }

  @Override
  public DeviceState state() {
    look(unit.definition.cell(Layout.STATE), vacc);
    return unit.health.state();
  }

  @Override
  public boolean isOnline() {
    look(unit.definition.cell(Layout.STATE), vacc);
    return unit.health.isOnline();
  }

  @Override
  public int vacc() {
    return vacc;
  }

  @Override
  public <T> T get(Property<T> property, int slot) {
    return property.decode(look(unit.cell(property), slot).value());
  }

  @Override
  public Quality quality(Property<?> property) {
    CellDef cell = unit.cell(property);
    seen |= Cells.bit(cell);
    return (vacc == Selector.NO_VACC ? Cells.vaccs(cell) : IntStream.of(vacc))
        .mapToObj(slot -> unit.cells.read(cell, slot).quality())
        .reduce(Quality.GOOD, Quality::worst);
  }

  @Override
  public Optional<Owner> owner(Resource resource, int index) {
    return Optional.ofNullable(holder(resource, index)).map(Session::owner);
  }

  @Override
  public <T> T option(Option<T> option) {
    return unit.spec.option(option);
  }

  @Override
  public <T> void set(Property<T> property, int slot, T value) {
    CellDef cell = unit.cell(property);
    Value encoded = property.encode(value);
    if (cell.role() == CellDef.Role.SYSTEM) {
      throw new IllegalArgumentException(
          property + " is kept by the runtime; a model sets its own bits with status(...)");
    } else if (encoded.count() < unit.data(cell).minCount()) {
      throw new IllegalArgumentException(
          property + " has " + unit.data(cell).minCount() + " values, not " + encoded.count());
    }
    store(cell, slot, encoded);
  }

  @Override
  public void invalidate(Property<?> property) {
    invalidate(unit.cell(property));
  }

  void invalidate(CellDef cell) {
    if (vacc == Selector.NO_VACC) {
      unit.cells.degradeAll(cell, Quality.INVALID);
    } else {
      unit.cells.degrade(cell, vacc, Quality.INVALID);
    }
  }

  @Override
  public void atomically(Runnable steps) {
    unit.cells.atomically(steps);
  }

  @Override
  public void interrupt() {
    synchronized (unit.cells) {
      unit.watchers.interrupt();
    }
  }

  @Override
  public void release(Resource resource, int index) {
    unit.owners.release(resource, index);
  }

  @Override
  public void raise(Fault fault, String detail) {
    unit.health.raise(key(fault), words(fault, detail));
  }

  @Override
  public void clear(Fault fault) {
    int code = key(fault).code();
    unit.health.clear(
        key ->
            key.code() == code
                && (vacc == Selector.NO_VACC
                    || key.vacc() == vacc
                    || key.vacc() == Selector.NO_VACC));
  }

  @Override
  public void note(Fault fault, String detail) {
    unit.health.note(key(fault), words(fault, detail));
  }

  @Override
  public void busy(boolean busy) {
    unit.health.busy(busy);
  }

  @Override
  public void status(int bits) {
    unit.health.modelBits(bits);
  }

  @Override
  public void trigger(Task task, Duration delay) {
    unit.job(task).trigger(delay.toNanos());
  }

  @Override
  public void start(Task task, Duration period, long count) {
    if (count < 1) {
      throw new IllegalArgumentException(
          task.name() + " must run at least once, not " + count + " times");
    }
    unit.job(task)
        .start(Declarations.period(task.name(), period).toNanos(), period.toNanos(), count);
  }

  @Override
  public void stop(Task task) {
    unit.job(task).stop();
  }

  @Override
  public boolean isStarted(Task task) {
    return unit.job(task).isStarted();
  }

  @Override
  public int param(int index) {
    return params[index];
  }

  @Override
  public Optional<Owner> client() {
    return Optional.ofNullable(session).map(Session::owner);
  }

  @Override
  public boolean owns(Resource resource, int index) {
    return session != null && session.equals(holder(resource, index));
  }

  @Override
  public void requireOwner(Resource resource, int index) {
    holder(resource, index);
    unit.owners.require(resource, index, session);
  }

  @Override
  public void claim(Resource resource, int index) {
    unit.owners.claim(resource, index, session);
  }

  private @Nullable Session holder(Resource resource, int index) {
    seen |= Cells.bit(unit.definition.resource(resource).cell());
    return unit.owners.holder(resource, index);
  }

  private ErrorLog.Key key(Fault fault) {
    return new ErrorLog.Key(
        ErrorLog.code(fault.severity(), unit.definition.number(), fault.number()),
        vacc,
        ErrorLog.NO_EQM);
  }

  private static String words(Fault fault, String detail) {
    return detail.isEmpty() ? fault.text() : fault.text() + ": " + detail;
  }
}
