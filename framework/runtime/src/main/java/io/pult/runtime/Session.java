package io.pult.runtime;

import io.pult.api.Action;
import io.pult.api.ControllerReport;
import io.pult.api.ErrorCode;
import io.pult.api.Names;
import io.pult.api.Owner;
import io.pult.api.PultException;
import io.pult.api.Reading;
import io.pult.api.Selector;
import io.pult.api.Trigger;
import io.pult.api.Value;
import io.pult.api.history.HistoryPage;
import io.pult.api.history.HistoryQuery;
import io.pult.api.history.Series;
import io.pult.runtime.internal.audit.Actor;
import io.pult.runtime.internal.model.CellDef;
import io.pult.runtime.internal.model.Definition;
import io.pult.runtime.internal.model.Form;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One client's connection, and the one way into the devices: rights are checked and changes audited
 * here. Safe for any thread; nothing blocks. A request never throws: it ends through its {@link
 * Reply}, exactly once, by its deadline. A timeout of 0 means the property's own.
 */
public final class Session implements AutoCloseable {
  final Quota quota;
  private final Guard guard;
  private final Catalog catalog;
  private final Core core;
  private final Sessions sessions;
  private final Owner owner;
  private final String user;
  private final String peer;
  private final HistoryRequests histories = new HistoryRequests();
  private final @Nullable Runnable onExpired;

  private volatile boolean touched = true;
  private volatile boolean closed;

  /** Only for the keeper. */
  private long silentNanos;

  // Guarded by this.
  private final Set<Subscription> subscriptions = new HashSet<>();
  private final Set<TraceStream> traces = new HashSet<>();
  private final Set<Unit> holdings = new LinkedHashSet<>();

  Session(
      Core core,
      Controller controller,
      Sessions sessions,
      Owner owner,
      String user,
      String peer,
      Rights rights,
      @Nullable Runnable onExpired) {
    this.core = core;
    this.sessions = sessions;
    this.owner = owner;
    this.user = user;
    this.peer = peer;
    this.onExpired = onExpired;
    quota = new Quota(core);
    guard = new Guard(core, rights, new Actor(user, owner.name(), owner.number(), peer));
    catalog = new Catalog(controller, this, guard);
  }

  /** The devices, descriptions and reports that this client may have. */
  public Catalog catalog() {
    return catalog;
  }

  /** The connection's number and name. */
  public Owner owner() {
    return owner;
  }

  public String user() {
    return user;
  }

  public String peer() {
    return peer;
  }

  public boolean isClosed() {
    return closed;
  }

  /** Renews the lease. Call it whenever the client is heard from. */
  public void touch() {
    if (!touched) {
      touched = true;
    }
  }

  public void read(Endpoint endpoint, Selector selector, long timeoutNanos, Reply reply) {
    Target target;
    try {
      target = target(endpoint, Action.READ, selector);
    } catch (PultException refusal) {
      reply.failed(guard.refused("read", endpoint, selector, refusal));
      return;
    }
    serveRead(target, timeoutNanos, reply);
  }

  public void write(
      Endpoint endpoint, Selector selector, Value value, long timeoutNanos, Reply reply) {
    change(endpoint, Action.WRITE, selector, value, timeoutNanos, reply);
  }

  public void call(Endpoint endpoint, Selector selector, long timeoutNanos, Reply reply) {
    change(endpoint, Action.CALL, selector, Value.NONE, timeoutNanos, reply);
  }

  /**
   * Ends a request that a server will not begin, so that a write or call is audited all the same.
   */
  public void refuse(
      Endpoint endpoint, Action action, Selector selector, PultException reason, Reply reply) {
    PultException gravest = reason;
    try {
      guard.require(endpoint, action);
    } catch (PultException refusal) {
      // A missing right must not hide behind a typing error.
      gravest = refusal;
    }
    reply.failed(guard.refused(Names.of(action), endpoint, selector, gravest));
  }

  /**
   * Subscribes. The callback may come before this method returns.
   *
   * @throws PultException if the request is refused
   */
  public Subscription subscribe(
      Endpoint endpoint, Selector selector, Trigger trigger, Consumer<Subscription> ready) {
    Target target;
    try {
      target = target(endpoint, Action.READ, selector);
    } catch (PultException refusal) {
      throw guard.refused("subscribe", endpoint, selector, refusal);
    }
    Subscription subscription = new Subscription(this, target, selector.vacc(), trigger, ready);
    synchronized (this) {
      takeRoom(core.subscriptions, "subscriptions");
      subscriptions.add(subscription);
    }
    subscription.open();
    if (closed) {
      subscription.close();
    }
    return subscription;
  }

  /**
   * Reads a page of a property's past, for whoever may read its present.
   *
   * @throws PultException if the request is refused
   */
  public CompletableFuture<HistoryPage> history(
      Endpoint endpoint, Selector selector, HistoryQuery query) {
    Target target;
    try {
      target = target(endpoint, Action.READ, selector);
    } catch (PultException refusal) {
      throw guard.refused("history", endpoint, selector, refusal);
    }
    return histories.read(core.history, Series.of(endpoint.device(), target.info, selector), query);
  }

  /**
   * Listens to a link's traffic.
   *
   * @throws PultException NO_DEVICE if there is no such link, or DENIED
   */
  public TraceStream trace(String link, Consumer<TraceStream> ready) {
    Traces source = catalog.traces(link);
    TraceStream stream = new TraceStream(this, source, ready);
    synchronized (this) {
      takeRoom(core.traces, "traces");
      traces.add(stream);
      source.add(stream);
    }
    return stream;
  }

  /**
   * Ends the lease and every subscription. Its commands that have not begun are not sent, urgent
   * ones aside.
   */
  @Override
  public void close() {
    List<Subscription> ending;
    List<TraceStream> streams;
    List<Unit> held;
    synchronized (this) {
      if (closed) {
        return;
      }
      closed = true;
      ending = List.copyOf(subscriptions);
      streams = List.copyOf(traces);
      held = List.copyOf(holdings);
    }
    ending.forEach(Subscription::close);
    streams.forEach(TraceStream::close);
    held.forEach(unit -> unit.owners.leaseEnded(this));
    sessions.remove(this);
  }

  void serveRead(Target target, long timeoutNanos, Reply reply) {
    Form form = target.form;
    Unit unit = target.unit;
    if (form.kind() == Form.Kind.USR) {
      Computed result = Computed.of(target, this);
      Reading reading = result.reading();
      if (reading != null) {
        reply.value(reading);
      } else {
        reply.failed(Objects.requireNonNull(result.failure()));
      }
    } else if (form.kind() == Form.Kind.CELL && !refreshesStatus(target)) {
      reply.value(unit.cells.read(form.cell(), target.vacc));
    } else {
      submit(target, Value.NONE, timeoutNanos, reply);
    }
  }

  synchronized void closed(Subscription subscription) {
    if (subscriptions.remove(subscription)) {
      core.subscriptions.give(1);
    }
  }

  synchronized void closed(TraceStream stream) {
    if (traces.remove(stream)) {
      core.traces.give(1);
    }
  }

  /** Notes that the client owns something of a device; false if it is too late for that. */
  synchronized boolean holdsPartOf(Unit unit) {
    if (!closed) {
      holdings.add(unit);
    }
    return !closed;
  }

  /** Silence is counted in the keeper's ticks, so a pause of the whole process ends no lease. */
  void checkLease(long tickNanos) {
    silentNanos = touched ? 0 : silentNanos + tickNanos;
    if (silentNanos == 0) {
      touched = false;
    } else if (onExpired != null && silentNanos >= core.limits.lease().toNanos()) {
      close();
      onExpired.run();
    }
  }

  synchronized ControllerReport.ClientInfo report() {
    return new ControllerReport.ClientInfo(
        owner,
        user,
        peer,
        subscriptions.size(),
        quota.inFlight(),
        holdings.stream().flatMap(unit -> unit.owners.describe(this).stream()).toList());
  }

  private Target target(Endpoint endpoint, Action action, Selector selector) {
    guard.require(endpoint, action);
    requireOpen();
    return new Target(endpoint, action, selector);
  }

  private static boolean refreshesStatus(Target target) {
    Unit unit = target.unit;
    return target.form.cell().role() == CellDef.Role.SYSTEM
        && unit.definition.hook(Definition.Hook.STATUS_READ).isPresent()
        && unit.health.isOnline();
  }

  private void change(
      Endpoint endpoint,
      Action action,
      Selector selector,
      Value value,
      long timeoutNanos,
      Reply reply) {
    Target target;
    Value checked;
    try {
      target = target(endpoint, action, selector);
      checked = action == Action.WRITE ? target.info.check(value) : value;
    } catch (PultException refusal) {
      guard.audited(endpoint, action, selector, value, reply).failed(refusal);
      return;
    }
    submit(
        target, checked, timeoutNanos, guard.audited(endpoint, action, selector, checked, reply));
  }

  private void submit(Target target, Value value, long timeoutNanos, Reply reply) {
    Form form = target.form;
    Unit unit = target.unit;
    long timeout =
        timeoutNanos > 0
            ? Math.min(timeoutNanos, Limits.MAX_TIMEOUT.toNanos())
            : form.timeoutNanos();
    Pending request = new Pending(this, target, value, core.clock.nanos() + timeout, reply);
    boolean toTable =
        target.info.propertyClass().isWrite()
            && (form.kind() == Form.Kind.USR
                || form.kind() == Form.Kind.CELL
                || (form.sendsSetting() && unit.settings.isPulsed(form.cell())));
    Access access = new Access(target, this);
    try {
      quota.begin(form.isUrgent());
      if (!toTable) {
        Commands.admit(target);
        check(access, target, value);
        request.heldBytes = quota.hold(value);
        unit.link.commands.add(request);
        return;
      }
      unit.link.commands.requireNoInitAhead(request);
      request.begin();
      access.atomically(
          () -> {
            request.noteOldValue();
            form.checks().forEach(check -> check.write(access, value));
            if (form.kind() == Form.Kind.USR) {
              form.writeUsr().write(access, value);
            } else {
              access.store(form.cell(), target.vacc, value);
            }
            unit.link.traces.usr("write", target, this, value);
          });
    } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError e) {
      request.fail(Failures.of(target, e));
      return;
    }
    request.conclude(access, null);
    if (!request.isEnded()) {
      unit.link.commands.keepDeadline(request);
    }
  }

  /** A check may change the table, so a trace needs its exact place among the other changes. */
  private void check(Access access, Target target, Value value) {
    Traces trace = target.unit.link.traces;
    if (trace.isOn() && !target.form.checks().isEmpty()) {
      access.atomically(
          () -> {
            target.form.checks().forEach(check -> check.write(access, value));
            trace.usr("check", target, this, value);
          });
    } else {
      target.form.checks().forEach(check -> check.write(access, value));
    }
  }

  private void requireOpen() {
    if (closed) {
      throw ErrorCode.OFFLINE.because("the connection is closed");
    }
  }

  private void takeRoom(Budget all, String kind) {
    requireOpen();
    quota.openStream(subscriptions.size() + traces.size(), all, kind);
  }
}
