package io.pult.runtime;

import io.pult.api.Action;
import io.pult.api.Names;
import io.pult.api.Owner;
import io.pult.api.PultException;
import io.pult.api.Quality;
import io.pult.api.Reading;
import io.pult.api.Selector;
import io.pult.api.TraceEntry;
import io.pult.api.Value;
import io.pult.api.link.LinkTask;
import io.pult.api.timing.TimingEvent;
import io.pult.runtime.internal.model.CellDef;
import io.pult.runtime.internal.model.Form;
import io.pult.runtime.internal.table.ErrorLog;
import io.pult.runtime.internal.trace.Facts;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Does on a link what the entries of a trace say was done, in place of the link's scheduler and its
 * clients. The test kit's {@code Replay} is built on it.
 */
public final class Playback {
  private static final Pattern SUBJECT = Pattern.compile("(\\S+) ?(.*?)(?: vacc (\\d{1,2}))?");

  private final Link link;
  private final Sessions sessions;
  private final Map<String, Session> clients = new HashMap<>();

  /** When each device's state was taken. */
  private final Map<Unit, Long> since = new HashMap<>();

  /** What an entry's text names. */
  private record Subject(Unit unit, String name, int vacc) {}

  Playback(Link link, Sessions sessions) {
    this.link = link;
    this.sessions = sessions;
  }

  /**
   * Carries out a STATE, USR or VALUE entry, or begins the work of an EQM or DRIVER entry.
   *
   * @return false for the next step of an EQM that began before the trace did, which cannot be run
   * @throws IllegalArgumentException if the entry makes no sense for this model
   * @throws PultException if the model refuses what it took when the trace was made
   */
  public boolean play(TraceEntry entry) {
    Facts facts = Facts.parse(entry.data());
    switch (entry.kind()) {
      case STATE -> restore(entry, facts);
      case VALUE ->
          facts.find("value").ifPresent(whole -> put(subject(entry), facts, Quality.GOOD));
      case USR -> usr(subject(entry), facts);
      case DRIVER -> driver(entry.text(), facts);
      case EQM -> {
        return eqm(subject(entry), facts);
      }
      default ->
          throw new IllegalArgumentException(
              "an entry of kind " + entry.kind() + " begins no work");
    }
    return true;
  }

  private void restore(TraceEntry entry, Facts facts) {
    if (facts.is("state", "link")) {
      if (!facts.is("link", "opening")) {
        link.resume(facts.is("link", "up"));
      }
      return;
    }
    Subject subject = subject(entry);
    Unit unit = subject.unit();
    // A cell or task that the model no longer has cannot matter to it.
    switch (facts.text("state")) {
      case "device", "restart" -> {
        Snapshot.restore(unit, facts);
        since.put(unit, facts.number("at"));
      }
      case "value" -> put(subject, facts, Quality.valueOf(Names.upper(facts.text("quality"))));
      case "error" ->
          unit.health.raise(
              new ErrorLog.Key(
                  (int) facts.number("code"), subject.vacc(), (int) facts.number("eqm")),
              facts.text("text"));
      case "owner" ->
          unit.definition.resources().stream()
              .filter(def -> def.resource().name().equals(subject.name()))
              .forEach(
                  def ->
                      unit.owners.claim(
                          def.resource(), (int) facts.number("index"), client(facts)));
      case "task" -> job(subject).ifPresent(job -> job.restore(facts));
      default ->
          throw new IllegalArgumentException(
              "there is no state " + Names.quote(facts.text("state")));
    }
  }

  private static void put(Subject subject, Facts facts, Quality quality) {
    Unit unit = subject.unit();
    cell(unit, subject.name())
        .ifPresent(
            cell ->
                unit.cells.put(
                    cell, subject.vacc(), facts.value("value", cell.info().data()), quality, null));
    unit.health.refresh();
  }

  private void usr(Subject subject, Facts facts) {
    Session client = client(facts);
    if (facts.is("usr", "lease")) {
      subject.unit().owners.leaseEnded(client);
      return;
    }
    Target target = target(subject, facts);
    Outcome outcome = new Outcome();
    switch (facts.text("usr")) {
      case "check" ->
          target
              .form
              .checks()
              .forEach(check -> check.write(new Access(target, client), value(target, facts)));
      case "take" -> client.serveRead(target, 0, outcome);
      default ->
          client.write(target.endpoint, selector(subject, facts), value(target, facts), 0, outcome);
    }
    outcome.rethrow();
  }

  private void driver(String name, Facts facts) {
    switch (facts.find("by").orElse("")) {
      case "open" -> link.open();
      case "task" -> {
        LinkTask.Work work = link.context.tasks.get(name);
        if (work == null) {
          throw new IllegalArgumentException("the driver has no task " + Names.quote(name));
        }
        link.guard(name, work).ifPresent(link::fail);
      }
      case "failure" -> link.fail(facts.text("cause"));
      default -> link.fail(facts.text("down"));
    }
  }

  private boolean eqm(Subject subject, Facts facts) {
    Unit unit = subject.unit();
    switch (facts.text("by")) {
      case "request" -> request(subject, facts);
      case "event" -> event(subject, facts);
      case "start" -> unit.lifecycle.startUnasked();
      case "step" -> {
        Optional<Run> run =
            link.stepping.stream()
                .filter(
                    each ->
                        each.unit.equals(unit)
                            && each.eqm.name().equals(subject.name())
                            && each.vacc() == subject.vacc())
                .min(
                    Comparator.comparingLong(each -> Math.abs(each.since - facts.number("since"))));
        if (facts.number("since") < since.getOrDefault(unit, 0L) + (run.isEmpty() ? 1 : 0)) {
          return false;
        }
        run.orElseThrow(
                () ->
                    new IllegalArgumentException(subject.name() + " has asked for no further step"))
            .resume();
      }
      default ->
          job(subject)
              .orElseThrow(
                  () -> new IllegalArgumentException("the model has no task " + subject.name()))
              .replay();
    }
    return true;
  }

  private void request(Subject subject, Facts facts) {
    Target target = target(subject, facts);
    if (target.form.kind() == Form.Kind.USR
        || (target.form.kind() == Form.Kind.CELL
            && target.form.cell().role() != CellDef.Role.SYSTEM)) {
      throw new IllegalArgumentException("no EQM serves " + target);
    }
    Outcome outcome = new Outcome();
    // It had passed the look at its deadline, which comes a moment before the entry's time.
    long deadline = Math.max(facts.number("deadline"), link.core.clock.nanos() + 1);
    Pending request = new Pending(client(facts), target, value(target, facts), deadline, outcome);
    Commands.run(request);
    if (!request.begun) {
      outcome.rethrow();
    }
  }

  private void event(Subject subject, Facts facts) {
    Unit unit = subject.unit();
    long now = link.core.clock.wallMicros();
    TimingEvent event =
        new TimingEvent(
            (int) facts.number("word"), facts.number("cycle"), now, facts.number("due"));
    Map<Integer, Reading> settings = new HashMap<>();
    for (String key : facts.keys()) {
      cell(unit, key)
          .ifPresent(
              cell ->
                  settings.put(
                      cell.index(),
                      new Reading(
                          facts.value(key, cell.info().data()),
                          Quality.GOOD,
                          now,
                          event.vacc(),
                          0,
                          0)));
    }
    if (!link.events.replay(unit, subject.name(), event, settings)) {
      throw new IllegalArgumentException(
          "the model has no " + subject.name() + " at event " + event.code());
    }
  }

  private Subject subject(TraceEntry entry) {
    Matcher words = SUBJECT.matcher(entry.text());
    Unit unit = words.matches() ? link.unit(words.group(1)) : null;
    if (unit == null) {
      throw new IllegalArgumentException(
          Names.quote(entry.text()) + " names no device of the trace");
    }
    return new Subject(
        unit,
        words.group(2),
        words.group(3) == null ? Selector.NO_VACC : Integer.parseInt(words.group(3)));
  }

  private static Optional<CellDef> cell(Unit unit, String name) {
    return unit.definition.cells().stream().filter(cell -> cell.name().equals(name)).findFirst();
  }

  private static Optional<Job> job(Subject subject) {
    return subject.unit().jobs().stream()
        .filter(job -> job.eqm.name().equals(subject.name()))
        .findFirst();
  }

  private static Target target(Subject subject, Facts facts) {
    Action action =
        Stream.of(Action.READ, Action.WRITE)
            .filter(each -> facts.find(Names.of(each)).isPresent())
            .findFirst()
            .orElse(Action.CALL);
    String property = facts.text(Names.of(action));
    Unit unit = subject.unit();
    return new Target(
        new Endpoint(unit, property, unit.definition.forms(property)),
        action,
        selector(subject, facts));
  }

  private static Selector selector(Subject subject, Facts facts) {
    return new Selector(facts.list("params").stream().map(Long::valueOf).toList(), subject.vacc());
  }

  private static Value value(Target target, Facts facts) {
    return target.info.propertyClass().isWrite()
        ? target.info.check(facts.value("value", target.info.data()))
        : Value.NONE;
  }

  /** A model may store or send a client's number, so the client keeps the one that it had. */
  private Session client(Facts facts) {
    return clients.computeIfAbsent(
        facts.text("client"),
        client -> {
          String[] parts = client.split(":", 2);
          return sessions.standIn(new Owner(Integer.parseInt(parts[0]), parts[parts.length - 1]));
        });
  }

  /** Keeps a refusal. What a request achieves shows in the entries that it causes. */
  private static final class Outcome implements Reply {
    private @Nullable PultException refusal;

    @Override
    public void value(Reading reading) {}

    @Override
    public void done(boolean superseded) {}

    @Override
    public void failed(PultException failure) {
      refusal = failure;
    }

    void rethrow() {
      if (refusal != null) {
        throw refusal;
      }
    }
  }
}
