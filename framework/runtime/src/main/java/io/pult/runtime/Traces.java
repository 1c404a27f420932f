package io.pult.runtime;

import io.pult.api.Action;
import io.pult.api.Names;
import io.pult.api.Owner;
import io.pult.api.Reading;
import io.pult.api.Selector;
import io.pult.api.TraceEntry;
import io.pult.api.TraceEntry.Kind;
import io.pult.api.Value;
import io.pult.api.link.Tracer;
import io.pult.api.timing.TimingEvent;
import io.pult.runtime.internal.model.CellDef;
import io.pult.runtime.internal.model.Form;
import io.pult.runtime.internal.trace.Facts;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Hands a link's traffic to those who listen, with all that a replay needs: the state at the start,
 * and the cause of each piece of work. The methods for causes are only for the link's thread.
 */
final class Traces implements Tracer {
  private static final HexFormat HEX = HexFormat.ofDelimiter(" ").withUpperCase();
  private static final int MAX_VALUE_CHARACTERS = 400;

  final List<TraceStream> streams = new CopyOnWriteArrayList<>();

  private final Link link;

  /** Those that have not had the state yet. It is taken between two pieces of work. */
  private final Queue<TraceStream> newcomers = new ConcurrentLinkedQueue<>();

  /** A driver's task shows only once it does something, since it may poll all day. */
  private final AtomicReference<@Nullable TraceEntry> quietTask = new AtomicReference<>();

  /** Of the next EQM. One that follows from another, as the steps of a start do, has none. */
  private @Nullable Facts cause;

  Traces(Link link) {
    this.link = link;
  }

  void add(TraceStream stream) {
    streams.add(stream);
    newcomers.removeIf(waiting -> !streams.contains(waiting));
    newcomers.add(stream);
  }

  @Override
  public boolean isOn() {
    return !streams.isEmpty();
  }

  @Override
  public void record(Kind kind, byte[] data, String text) {
    if (isOn()) {
      showTask();
      offer(new TraceEntry(link.core.clock.wallMicros(), kind, HEX.formatHex(data), text));
    }
  }

  void note(String text) {
    record(Kind.NOTE, new byte[0], text);
  }

  void urgentWaits() {
    record(Kind.RAW, new byte[0], "urgent work waits");
  }

  void opens() {
    if (isOn()) {
      offer(entry(Kind.DRIVER, "the link opens", because("open")));
    }
  }

  /** The link fails outside any piece of work. */
  void reported(String failure) {
    if (isOn()) {
      offer(entry(Kind.DRIVER, "a failure is reported", because("failure").with("cause", failure)));
    }
  }

  void down(String failure) {
    if (isOn()) {
      showTask();
      offer(entry(Kind.DRIVER, "the link fails", new Facts().with("down", failure)));
    }
  }

  void taskBegins(String name) {
    if (isOn()) {
      quietTask.set(entry(Kind.DRIVER, name, because("task")));
    }
  }

  void showTask() {
    TraceEntry task = quietTask.get();
    if (task != null && quietTask.compareAndSet(task, null)) {
      offer(task);
    }
  }

  void taskEnds() {
    quietTask.set(null);
  }

  void byJob(Unit unit, String reason) {
    cause = covers(unit) ? because(reason) : null;
  }

  void byStart(Unit unit) {
    cause = covers(unit) ? because("start") : null;
  }

  void byStep(Run run) {
    cause = covers(run.unit) ? because("step").with("since", run.since) : null;
  }

  void byRequest(Pending request) {
    Target target = request.target;
    if (covers(target.unit)) {
      Facts facts = because("request");
      if (target.form.kind() == Form.Kind.COLD_START
          || target.form.kind() == Form.Kind.WARM_START) {
        // A replay can take the device up here, where its model starts afresh.
        new Snapshot(link, this::offer).device(target.unit, true);
      }
      cause =
          describe(facts, target, request.session, request.value)
              .with("deadline", request.deadline);
    }
  }

  /** The settings go with each EQM, since a client may have changed them during the pulse. */
  void byEvent(Unit unit, TimingEvent event, Map<Integer, Reading> settings) {
    if (covers(unit)) {
      Facts facts =
          because("event")
              .with("event", event.code())
              .with("word", event.word())
              .with("cycle", event.cycle())
              .with("due", event.nanos());
      settings.forEach(
          (index, reading) -> {
            CellDef cell = unit.definition.cells().get(index);
            facts.with(cell.name(), cell.info().data(), reading.value());
          });
      cause = facts;
    }
  }

  void eqmBegins(Run run) {
    Facts facts = cause;
    cause = null;
    if (covers(run.unit)) {
      offer(
          entry(
              Kind.EQM,
              label(run.unit, run.eqm.name(), run.vacc()),
              facts == null ? new Facts() : facts));
    }
  }

  /** An EQM is about to store a value. */
  void stores(Unit unit, CellDef cell, int vacc, Value value) {
    if (!covers(unit) || unit.definition.forms(cell.name()).isEmpty()) {
      return;
    }
    int slot = cell.info().slave() ? vacc : Selector.NO_VACC;
    if (!unit.cells.read(cell, slot).value().equals(value)) {
      Facts facts = new Facts().with("value", cell.info().data(), value);
      String whole = facts.text("value");
      if (whole.length() > MAX_VALUE_CHARACTERS) {
        facts =
            new Facts()
                .with("begins", whole.substring(0, MAX_VALUE_CHARACTERS))
                .with("hash", whole.hashCode());
      }
      offer(entry(Kind.VALUE, label(unit, cell.name(), slot), facts));
    }
  }

  /** A USR has run. Call it with the device's table still locked, on any thread. */
  void usr(String what, Target target, Session session, Value value) {
    if (covers(target.unit)) {
      offer(
          entry(
              Kind.USR,
              label(target.unit, target.form.name(), target.vacc),
              describe(new Facts().with("usr", what), target, session, value)));
    }
  }

  void leaseEnds(Unit unit, Session session) {
    if (covers(unit)) {
      offer(
          entry(
              Kind.USR,
              unit.name() + " loses an owner",
              new Facts().with("usr", "lease").with("client", client(session.owner()))));
    }
  }

  TraceEntry entry(Kind kind, String text, Facts facts) {
    return new TraceEntry(link.core.clock.wallMicros(), kind, facts.toString(), text);
  }

  static String label(Unit unit, String name, int vacc) {
    return unit.name() + " " + name + (vacc == Selector.NO_VACC ? "" : " vacc " + vacc);
  }

  static String client(Owner owner) {
    return owner.number() + ":" + owner.name();
  }

  private boolean covers(Unit unit) {
    return isOn() && !unit.panel;
  }

  private Facts because(String reason) {
    for (TraceStream stream = newcomers.poll(); stream != null; stream = newcomers.poll()) {
      new Snapshot(link, stream::offer).all();
    }
    return new Facts().with("by", reason).with("at", link.core.clock.nanos());
  }

  private static Facts describe(Facts facts, Target target, Session session, Value value) {
    Action action = Action.of(target.info.propertyClass());
    facts.with(Names.of(action), target.form.name());
    if (target.params.length > 0) {
      facts.with(
          "params",
          Arrays.stream(target.params)
              .mapToObj(Integer::toString)
              .collect(Collectors.joining(",")));
    }
    if (action == Action.WRITE || target.info.consuming()) {
      facts.with("value", target.info.data(), value);
    }
    return facts.with("client", client(session.owner()));
  }

  private void offer(TraceEntry entry) {
    streams.forEach(stream -> stream.offer(entry));
  }
}
