package io.pult.runtime;

import io.pult.api.ControllerReport;
import io.pult.api.ControllerReport.LinkState;
import io.pult.api.ErrorCode;
import io.pult.api.Names;
import io.pult.api.PultException;
import io.pult.api.Selector;
import io.pult.api.config.LinkSpec;
import io.pult.api.link.LinkDriver;
import io.pult.api.link.LinkTask;
import io.pult.api.link.LinkType;
import io.pult.api.link.Priority;
import io.pult.runtime.internal.model.Definition;
import io.pult.runtime.internal.model.Form;
import io.pult.runtime.internal.schedule.Backoff;
import io.pult.runtime.internal.schedule.Loop;
import io.pult.runtime.internal.schedule.Work;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One link at run time: its thread, its devices, and its recovery. */
final class Link {
  private static final Logger LOG = LoggerFactory.getLogger(Link.class);

  /** A link that has been up for this long starts its back-off anew when it fails. */
  private static final long STEADY_NANOS = Duration.ofSeconds(5).toNanos();

  final Core core;
  final LinkSpec spec;
  final LinkType<?> type;
  final Loop loop;
  final CommandQueue commands = new CommandQueue(this);
  final EventQueue events = new EventQueue(this);
  final Watchdog watchdog = new Watchdog(this);
  final Traces traces;
  final DriverContext context = new DriverContext(this);
  final CompletableFuture<Link> closed = new CompletableFuture<>();

  /** The runs that are between two steps. Only for the link's thread. */
  final Set<Run> stepping = new LinkedHashSet<>();

  private final Map<String, Unit> units = new LinkedHashMap<>();
  private final Work openWork = Work.of(Priority.URGENT, this::open);
  private final Backoff reopening = new Backoff(Duration.ofMillis(100), Duration.ofSeconds(5));
  private final AtomicLong failures = new AtomicLong();
  private @Nullable LinkDriver<?> driver;
  private long upSince;
  private volatile LinkState state = LinkState.OPENING;
  private volatile String problem = "";
  private volatile boolean stopping;

  Link(Core core, LinkSpec spec, LinkType<?> type) {
    this.core = core;
    this.spec = spec;
    this.type = type;
    this.loop = new Loop("pult-link-" + spec.name(), core.clock);
    this.traces = new Traces(this);
  }

  String name() {
    return spec.name();
  }

  /** The driver, which is made on first use, before the link's thread exists. */
  LinkDriver<?> driver() {
    if (driver == null) {
      driver = type.create(context);
    }
    return driver;
  }

  /** Only before {@link #begin}. */
  void add(Unit unit) {
    units.put(unit.name(), unit);
    events.connect(unit);
  }

  Collection<Unit> units() {
    return units.values();
  }

  @Nullable Unit unit(String name) {
    return units.get(name);
  }

  void begin() {
    units().stream().filter(unit -> unit.panel).forEach(unit -> unit.lifecycle.requestStart());
    loop.submit(openWork);
  }

  /** For a replay that begins in the middle of a run: sets the state, and starts no device. */
  void resume(boolean up) {
    if (up) {
      guard("open", driver()::open);
    }
    state = up ? LinkState.UP : LinkState.DOWN;
  }

  boolean isUp() {
    return state == LinkState.UP;
  }

  /** Whether a request may be queued. The first opening is waited for; a failed link is not. */
  boolean takesCommands(boolean needsOnlyTheThread) {
    LinkState now = state;
    return now == LinkState.UP
        || now == LinkState.OPENING
        || (needsOnlyTheThread && now == LinkState.DOWN);
  }

  /** Why a request is not served. */
  PultException failure() {
    if (stopping) {
      return ErrorCode.OFFLINE.because("the controller is stopping");
    }
    return state == LinkState.HUNG
        ? ErrorCode.TIMEOUT.because("link " + name() + " is hung: " + problem)
        : ErrorCode.OFFLINE.because("link " + name() + " is down: " + problem);
  }

  /** Takes the link down and plans its return. Only for the link's thread. */
  void fail(String cause) {
    if (state == LinkState.CLOSED) {
      return;
    }
    traces.down(cause);
    if (state != LinkState.DOWN) {
      failures.incrementAndGet();
      LOG.warn("link {} is down: {}", name(), Names.printable(cause));
      traces.note("the link is down: " + cause);
    }
    if (state == LinkState.UP && core.clock.nanos() - upSince >= STEADY_NANOS) {
      reopening.reset();
    }
    problem = cause;
    state = LinkState.DOWN;
    devices()
        .forEach(
            unit -> {
              unit.health.lost(SystemFault.LINK_DOWN, "link " + name() + " is down: " + cause);
              unit.lifecycle.linkLost();
            });
    List.copyOf(stepping).stream()
        .filter(run -> !run.unit.panel)
        .forEach(run -> run.abort(failure()));
    commands.fail(
        request ->
            !request.begun
                && !request.target.unit.panel
                && request.target.form.kind() != Form.Kind.LOCAL_EQM,
        failure());
    closeDriver();
    loop.submitAt(openWork, core.clock.nanos() + reopening.nextNanos());
  }

  /** For the watchdog, whose thread it runs on: something holds the link's thread for good. */
  void hung(@Nullable Unit culprit, String cause) {
    problem = cause;
    state = LinkState.HUNG;
    LOG.error("link {} is hung: {}", name(), cause);
    traces.note("the link is hung: " + cause);
    if (culprit != null) {
      culprit.health.raise(SystemFault.HUNG.key(), cause);
    }
    devices()
        .forEach(
            unit ->
                unit.health.lost(SystemFault.LINK_DOWN, "link " + name() + " is hung: " + cause));
  }

  /** Runs the driver's own code under the watchdog. Returns why it failed, if it did. */
  Optional<String> guard(String what, LinkTask.Work work) {
    watchdog.enter(null, what);
    String cause = null;
    try {
      work.run();
    } catch (IOException | UncheckedIOException | PultException e) {
      cause = Failures.text(e);
    } catch (Throwable e) { // Whatever a driver does, the runtime goes on.
      LOG.error("{} of link {} threw", what, name(), e);
      cause = what + " failed: " + e;
    }
    return watchdog.leave() ? Optional.of(what + " hung") : Optional.ofNullable(cause);
  }

  /** Begins the orderly stop; {@link #closed} completes at its end. */
  void stop() {
    stopping = true;
    commands.fail(request -> !request.begun && !request.target.form.isUrgent(), failure());
    loop.submit(Work.of(Priority.URGENT, this::close));
  }

  ControllerReport.LinkInfo report() {
    return new ControllerReport.LinkInfo(
        name(),
        spec.url(),
        state,
        isUp() ? "" : problem,
        commands.size(),
        failures.get(),
        events.late.get(),
        events.missed.get());
  }

  Stream<Unit> devices() {
    return units().stream().filter(unit -> !unit.panel);
  }

  void open() {
    if (stopping) {
      return;
    }
    traces.opens();
    context.forgetFailure();
    Optional<String> cause = guard("open", driver()::open);
    if (cause.isPresent()) {
      fail(cause.get());
      return;
    }
    if (state == LinkState.DOWN) {
      LOG.info("link {} is up again", name());
      traces.note("the link is up");
    }
    state = LinkState.UP;
    upSince = core.clock.nanos();
    context.resume();
    devices().forEach(unit -> unit.lifecycle.requestStart());
  }

  private void close() {
    commands.drainUrgent();
    for (Unit unit : units()) {
      unit.definition
          .hook(Definition.Hook.SHUTDOWN)
          .filter(eqm -> unit.isLinked() && unit.health.isOnline())
          .ifPresent(
              eqm ->
                  new Run(unit, eqm, Selector.NO_VACC, Priority.URGENT, (run, failure) -> {})
                      .step(eqm.body()));
    }
    List.copyOf(stepping).forEach(run -> run.abort(failure()));
    if (isUp()) {
      guard("finish", driver()::finish)
          .ifPresent(
              cause ->
                  LOG.warn(
                      "link {} could not send what it owed: {}", name(), Names.printable(cause)));
      closeDriver();
    }
    state = LinkState.CLOSED;
    loop.stop();
    closed.complete(this);
  }

  private void closeDriver() {
    guard("close", driver()::close)
        .ifPresent(
            cause -> LOG.warn("link {} did not close well: {}", name(), Names.printable(cause)));
    if (state == LinkState.HUNG) {
      state = LinkState.DOWN;
    }
  }
}
