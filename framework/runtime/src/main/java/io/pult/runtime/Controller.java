package io.pult.runtime;

import io.pult.api.Clock;
import io.pult.api.ControllerReport;
import io.pult.api.DeviceDescription;
import io.pult.api.DeviceInfo;
import io.pult.api.DeviceReport;
import io.pult.api.ErrorCode;
import io.pult.api.Names;
import io.pult.api.PultException;
import io.pult.api.link.LinkContext;
import io.pult.api.link.Priority;
import io.pult.api.timing.TimingSource;
import io.pult.runtime.internal.audit.AuditLog;
import io.pult.runtime.internal.schedule.Loop;
import io.pult.runtime.internal.schedule.Work;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import javax.security.auth.x500.X500Principal;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * An equipment controller: its table, links and devices. Servers reach them through {@link
 * Session}s. Safe for any thread.
 */
public final class Controller implements AutoCloseable {
  /** How long {@link #close} waits for the links. */
  public static final Duration STOP_TIMEOUT = Duration.ofSeconds(5);

  private static final Logger LOG = LoggerFactory.getLogger(Controller.class);
  private static final long TICK_NANOS = Duration.ofMillis(250).toNanos();

  private final ControllerConfig config;
  private final Core core;
  private final Assembly parts;
  private final Sessions sessions;
  private final Logins logins;
  private final boolean threaded;
  private final Work tickWork = Work.of(Priority.COMMAND, this::tick);
  private final AtomicBoolean stopped = new AtomicBoolean();
  private final List<Loop> loops = new ArrayList<>();

  private Controller(Builder builder, boolean threaded) throws IOException {
    this.config = builder.config;
    this.threaded = threaded;
    long auditBytes = config.security().auditBytes();
    AuditLog audit =
        builder.state == null || auditBytes == 0
            ? null
            : AuditLog.start(builder.state.path(), auditBytes, builder.clock);
    this.core =
        new Core(
            builder.clock,
            config.limits(),
            builder.settings,
            new Timing(builder.clock, config.timing(), builder.timing),
            audit);
    try {
      this.parts =
          new Assembly(
              core, config, builder.plugins, builder.state == null ? null : builder.state.path());
    } catch (IOException | RuntimeException e) {
      closeAudit();
      throw e;
    }
    List<Unit> units = List.copyOf(parts.units.values());
    core.settings.onSyncFailure(
        failure -> units.forEach(unit -> unit.settings.syncFailed(failure)));
    this.sessions = new Sessions(core, this);
    this.logins = new Logins(core, config.security().access());
    loops.addAll(List.of(core.keeper, core.timing.loop, core.periods));
    parts.links.forEach(link -> loops.add(link.loop));
  }

  public static Builder builder(ControllerConfig config, Plugins plugins) {
    return new Builder(config, plugins);
  }

  /** Pult's version. */
  public static String version() {
    return versionOf(Controller.class);
  }

  public ControllerConfig config() {
    return config;
  }

  public Clock clock() {
    return core.clock;
  }

  /** The memory that all clients share for large frames, unread replies and waiting values. */
  public Budget memory() {
    return core.memory;
  }

  /** Every device, in the order of the configuration. Clients get theirs from {@link Catalog}. */
  public List<DeviceInfo> devices() {
    return parts.units.values().stream().map(Unit::summary).toList();
  }

  /** Throws NO_DEVICE, as every method does that takes a device's name. */
  public DeviceDescription describe(String device) {
    return unit(device).describe();
  }

  public ModelType model(String device) {
    return unit(device).model;
  }

  public DeviceReport report(String device) {
    Unit unit = unit(device);
    return unit.area.report(unit.summary());
  }

  public ControllerReport report() {
    return new ControllerReport(
        config.name(),
        version(),
        parts.table.startMicros(),
        core.timing.events.get(),
        parts.links.stream().map(Link::report).toList(),
        sessions.all().stream().map(Session::report).toList());
  }

  /** Resolves names in any case; throws NO_DEVICE or NO_PROPERTY. */
  public Endpoint endpoint(String device, String property) {
    Unit unit = unit(device);
    String name = Names.upper(property);
    if (unit.definition.forms(name).isEmpty()) {
      // The description throws, with the nearest spelling.
      name = unit.describe().forms(property).get(0).name();
    }
    return new Endpoint(unit, name, unit.definition.forms(name));
  }

  /**
   * The user whom a token proves, or else a certificate; empty for an anonymous client, and without
   * access control.
   *
   * @param subject of a certificate that TLS has verified
   * @throws PultException DENIED, which goes into the audit log
   */
  public String identify(
      String token, Optional<X500Principal> subject, String clientName, String peer) {
    return logins.identify(token, subject, clientName, peer);
  }

  /**
   * Notes in the audit log that a server has turned a client away, and returns the error for it.
   */
  public PultException deny(String clientName, String peer, String reason) {
    return logins.refused(clientName, peer, ErrorCode.DENIED.because(reason));
  }

  /**
   * Opens a connection under a lease, with the rights of a user.
   *
   * @param user as {@link #identify} gave it
   * @param onExpired called once the session has been closed for its silence; it must not block
   */
  public Session connect(String clientName, String user, String peer, Runnable onExpired) {
    Session session =
        sessions.open(clientName, user, peer, logins.rightsOf(user, clientName, peer), onExpired);
    // Looked at afterwards, so that either this or stop closes a session that opens meanwhile.
    if (stopped.get()) {
      session.close();
      throw ErrorCode.OFFLINE.because("the controller has stopped");
    }
    return session;
  }

  /** Opens a connection for code in this process. It has all rights, and needs no renewal. */
  public Session connect(String clientName) {
    return sessions.open(clientName, "", "local", Rights.ALL, null);
  }

  /** Lets sessions read the past from an archive. */
  public void serveHistory(HistorySource source) {
    core.history = source;
  }

  /** Stops in order, and returns the links that had not closed in time, each with what holds it. */
  public List<String> stop(Duration timeout) {
    if (!stopped.compareAndSet(false, true)) {
      return List.of();
    }
    core.timing.stop();
    sessions.all().forEach(Session::close);
    parts.links.forEach(Link::stop);
    CompletableFuture<?> all =
        CompletableFuture.allOf(
            parts.links.stream().map(link -> link.closed).toArray(CompletableFuture<?>[]::new));
    if (threaded) {
      all.copy().completeOnTimeout(null, timeout.toNanos(), TimeUnit.NANOSECONDS).join();
    } else {
      parts.links.forEach(
          link -> {
            while (!link.closed.isDone() && link.loop.runOne()) {}
          });
    }
    List<String> stuck =
        parts.links.stream()
            .filter(link -> !link.closed.isDone())
            .map(link -> "link " + link.name() + link.watchdog.holder())
            .toList();
    stuck.forEach(link -> LOG.error("stopped without {}", link));
    parts.links.forEach(link -> link.commands.fail(request -> true, link.failure()));
    loops.forEach(Loop::stop);
    closeAudit();
    parts.table.markStopped();
    try {
      parts.table.close();
    } catch (IOException e) {
      LOG.warn("the table did not close well: {}", e.toString());
    }
    return stuck;
  }

  @Override
  public void close() {
    stop(STOP_TIMEOUT);
  }

  static String versionOf(Class<?> type) {
    return Objects.requireNonNullElse(type.getPackage().getImplementationVersion(), "dev");
  }

  Map<String, Unit> units() {
    return parts.units;
  }

  Link link(String name) {
    return parts.link(name);
  }

  private void closeAudit() {
    if (core.audit != null) {
      core.audit.close();
    }
  }

  private Unit unit(String device) {
    Unit unit = parts.units.get(Names.upper(device));
    if (unit == null) {
      throw ErrorCode.NO_DEVICE.because(
          "there is no device "
              + Names.quote(device)
              + Names.suggestion(device, parts.units.keySet()));
    }
    return unit;
  }

  private Controller begin(Consumer<Controller> first) {
    first.accept(this);
    parts.links.forEach(Link::begin);
    core.keeper.submit(tickWork);
    core.timing.start(parts.links);
    if (threaded) {
      loops.forEach(Loop::start);
    }
    return this;
  }

  private void tick() {
    long now = core.clock.nanos();
    core.keeper.submitAt(tickWork, now + TICK_NANOS);
    parts.table.beat(core.clock.wallMicros());
    parts.links.forEach(link -> link.watchdog.check(now));
    sessions.all().forEach(session -> session.checkLease(TICK_NANOS));
  }

  /** A controller that has no threads: its caller runs its work, as the test kit does. */
  public static final class Stepped {
    private final Controller controller;

    private Stepped(Controller controller) {
      this.controller = controller;
    }

    public Controller controller() {
      return controller;
    }

    /** Gives each thread's work one turn. Says whether any was due. */
    public boolean step() {
      boolean ran = false;
      for (Loop loop : controller.loops) {
        ran |= loop.runOne();
      }
      return ran;
    }

    /** When the next work is due, on the controller's clock. */
    public long nextDue() {
      return controller.loops.stream().mapToLong(Loop::nextDue).min().orElseThrow();
    }

    /** What a link's driver has of the runtime, to raise its interrupts or fail it. */
    public LinkContext link(String name) {
      return controller.link(name).context;
    }

    /** Lets a trace take the place of a link's scheduler. Do not step the controller meanwhile. */
    public Playback playback(String link) {
      return new Playback(controller.link(link), controller.sessions);
    }

    /** What a device's EQMs get as their link; for NAME_SIM, the simulated hardware. */
    public Object hardware(String device) {
      return controller.unit(device).hardware;
    }
  }

  /** Sets up a controller. */
  public static final class Builder {
    private final ControllerConfig config;
    private final Plugins plugins;
    private Clock clock = Clock.SYSTEM;
    private SettingsStore settings = SettingsStore.NONE;
    private Consumer<Controller> beforeStart = controller -> {};
    private @Nullable StateFolder state;
    private @Nullable TimingSource timing;

    private Builder(ControllerConfig config, Plugins plugins) {
      this.config = config;
      this.plugins = plugins;
    }

    public Builder clock(Clock changed) {
      clock = changed;
      return this;
    }

    /**
     * Where the table file goes; without it the table is in memory. The caller closes it, after the
     * controller.
     */
    public Builder state(StateFolder folder) {
      state = folder;
      return this;
    }

    /** The caller closes it, after the controller. */
    public Builder settings(SettingsStore store) {
      settings = store;
      return this;
    }

    /** Runs an action before any link opens, such as beginning a trace. It must not throw. */
    public Builder beforeStart(Consumer<Controller> action) {
      beforeStart = action;
      return this;
    }

    /** A timing source in place of the software pulse centre. */
    public Builder timing(TimingSource source) {
      timing = source;
      return this;
    }

    /**
     * Starts the controller. Links open in the background, so a dead one delays nothing.
     *
     * @throws IllegalArgumentException if a model or a link type refuses its configuration
     */
    public Controller start() throws IOException {
      return new Controller(this, true).begin(beforeStart);
    }

    public Stepped startStepped() throws IOException {
      return new Stepped(new Controller(this, false).begin(beforeStart));
    }
  }
}
