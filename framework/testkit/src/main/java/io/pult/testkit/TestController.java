package io.pult.testkit;

import io.pult.api.DeviceState;
import io.pult.api.PultException;
import io.pult.api.model.DeviceModel;
import io.pult.runtime.CommonOptions;
import io.pult.runtime.Controller;
import io.pult.runtime.Limits;
import io.pult.runtime.Playback;
import io.pult.runtime.Plugins;
import io.pult.runtime.StateFolder;
import io.pult.runtime.TimingConfig;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The real runtime, on virtual time and on the test's own thread: nothing happens between two
 * calls.
 *
 * <pre>{@code
 * try (var pult = TestController.of(new Heater())) {
 *   pult.device().vacc(0).set(Heater.TARGET, 300f);
 *   pult.advance(Duration.ofSeconds(1));
 *   assertEquals(300f, pult.device().get(Heater.ACTUAL));
 * }
 * }</pre>
 */
public final class TestController implements AutoCloseable {
  private static final int MAX_STEPS_AT_ONE_TIME = 5_000_000;
  private static final Duration MAX_WAIT = Limits.MAX_TIMEOUT.plusSeconds(1);
  private static final Duration MAX_BUSY = Duration.ofSeconds(10);

  private final VirtualClock clock = new VirtualClock();
  private final ManualTiming timing = new ManualTiming(clock);
  private final List<Recording> recordings = new ArrayList<>();
  private final Cables cables;
  private final @Nullable StateFolder state;
  private final Controller.Stepped stepped;
  private final TestClient client;
  private int stepsAtThisTime;

  /** A replay must not let the controller run by itself. */
  TestController(TestSetup setup, boolean run) {
    cables = new Cables(setup.standIns);
    Plugins plugins = setup.plugins(cables);
    Controller.Builder builder =
        Controller.builder(setup.config(plugins), plugins).clock(clock).settings(setup.settings);
    if (setup.recording != null) {
      Path file = setup.recording;
      builder.beforeStart(
          early ->
              recordings.add(new Recording(early, early.config().links().get(0).name(), file)));
    }
    if (setup.manualTiming) {
      builder.timing(timing);
    }
    try {
      state = setup.state == null ? null : StateFolder.hold(setup.state);
      stepped = (state == null ? builder : builder.state(state)).startStepped();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    client = client("test");
    if (run) {
      startDevices();
    }
  }

  private void startDevices() {
    runUntilIdle();
    runUntil(
        () ->
            controller().devices().stream()
                .noneMatch(device -> device.state() == DeviceState.NOT_SET));
    runUntilIdle();
  }

  /** One device, named as its model, on its link type's simulator. */
  public static TestController of(DeviceModel<?> model) {
    return setup().device("", model).start();
  }

  public static TestSetup setup() {
    return new TestSetup();
  }

  /** The first device, as the client "test" sees it. */
  public TestDevice device() {
    return device(controller().devices().get(0).name());
  }

  public TestDevice device(String name) {
    return client.device(name);
  }

  /** The front panel of the first device's simulator. */
  public TestDevice panel() {
    return device(device().name() + CommonOptions.PANEL_SUFFIX);
  }

  /** Opens another connection. Its lease lasts until it is closed. */
  public TestClient client(String name) {
    return new TestClient(this, controller().connect(name));
  }

  public VirtualClock clock() {
    return clock;
  }

  public Controller controller() {
    return stepped.controller();
  }

  /** What a device's EQMs get as their link; for NAME_SIM, the simulated hardware. */
  public <T> T hardware(String device, Class<T> type) {
    return type.cast(stepped.hardware(device));
  }

  /** Runs at most one piece of each link's work, without moving time. Says whether any was due. */
  public boolean step() {
    long before = clock.nanos();
    boolean ran = stepped.step();
    stepsAtThisTime = ran && clock.nanos() == before ? stepsAtThisTime + 1 : 0;
    if (stepsAtThisTime > MAX_STEPS_AT_ONE_TIME) {
      throw new AssertionError(
          "the controller never comes to rest: something triggers itself without a delay");
    }
    return ran;
  }

  /**
   * Runs all work that is due. Time moves only as far as EQMs wait for their link, and 10 s at
   * most.
   */
  public void runUntilIdle() {
    long end = clock.nanos() + MAX_BUSY.toNanos();
    while (clock.nanos() < end && step()) {}
  }

  /** Lets time pass, and runs all that falls due in it. */
  public void advance(Duration time) {
    run(() -> false, time);
  }

  /** Lets time pass until a condition holds, and fails if ten virtual minutes are not enough. */
  public void runUntil(BooleanSupplier condition) {
    if (!run(condition, MAX_WAIT)) {
      throw new AssertionError(
          "the condition did not come to hold in "
              + MAX_WAIT.toMinutes()
              + " minutes of virtual time");
    }
  }

  /** Runs until a request has ended, and returns its result or throws its {@link PultException}. */
  public <T> T await(CompletableFuture<T> request) {
    runUntil(request::isDone);
    try {
      return request.join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof PultException failure) {
        throw new PultException(failure.code(), failure.getMessage(), failure);
      }
      throw e;
    }
  }

  /** Raises an interrupt line of the first link, and runs its EQMs. */
  public void interrupt(String line) {
    interrupt(firstLink(), line);
  }

  public void interrupt(String link, String line) {
    stepped.link(link).interrupt(line);
    runUntilIdle();
  }

  /**
   * Raises a timing event, and runs its EQMs. PREPARE, or another accelerator, begins a new pulse.
   */
  public void event(int code, int vacc) {
    queueEvent(code, vacc);
    runUntilIdle();
  }

  /** Raises a timing event and runs nothing, as if the links were busy. */
  public void queueEvent(int code, int vacc) {
    timing.raise(code, vacc);
  }

  /** Plays one pulse: prepare, beam on, beam off, cycle end and the command event, in no time. */
  public void pulse(int vacc) {
    TimingConfig.defaultEvents(Duration.ofSeconds(1)).forEach(event -> event(event.code(), vacc));
  }

  /** Lets the manual timing fail, until its next event. */
  public void loseTiming() {
    timing.listener().lost("the test has cut it");
    runUntilIdle();
  }

  /** Fails the first link once. The runtime reopens it when time passes. */
  public void failLink() {
    failLink(firstLink());
  }

  public void failLink(String link) {
    stepped.link(link).failed(new IOException("the test has cut it"));
    runUntilIdle();
  }

  /** Fails the first link, and every attempt to reopen it, until {@link #restoreLink}. */
  public void cutLink() {
    cutLink(firstLink());
  }

  public void cutLink(String link) {
    cables.cut.add(stepped.link(link).spec().name());
    failLink(link);
  }

  /** Lets a cut link be opened again. The runtime does so when time passes. */
  public void restoreLink() {
    restoreLink(firstLink());
  }

  public void restoreLink(String link) {
    cables.cut.remove(stepped.link(link).spec().name());
  }

  /** Records the first link's traffic from now on. */
  public TestTrace trace() {
    return trace(firstLink());
  }

  public TestTrace trace(String link) {
    return new TestTrace(client.session(), link);
  }

  /** Saves the first link's trace from now until the controller closes, for {@link Replay}. */
  public void record(Path file) {
    recordings.add(new Recording(controller(), firstLink(), file));
  }

  Playback playback() {
    return stepped.playback(firstLink());
  }

  @Override
  public void close() {
    recordings.forEach(Recording::close);
    controller().close();
    try {
      if (state != null) {
        state.close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private String firstLink() {
    return controller().config().links().get(0).name();
  }

  private boolean run(BooleanSupplier condition, Duration limit) {
    long end = clock.nanos() + limit.toNanos();
    while (!condition.getAsBoolean()) {
      long due = stepped.nextDue();
      if (due > end) {
        clock.sleepUntil(end);
        return false;
      }
      clock.sleepUntil(due);
      step();
    }
    return true;
  }
}
