package io.pult.runtime;

import io.pult.api.PultException;
import io.pult.api.Quality;
import io.pult.api.Selector;
import io.pult.api.Value;
import io.pult.api.link.Priority;
import io.pult.api.model.Task;
import io.pult.runtime.internal.model.Definition;
import io.pult.runtime.internal.model.EqmDef;
import io.pult.runtime.internal.model.Form;
import io.pult.runtime.internal.schedule.Backoff;
import io.pult.runtime.internal.schedule.Work;
import io.pult.runtime.internal.trace.Facts;
import java.time.Duration;
import java.util.Iterator;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A device's cold and warm starts. Only for the link's thread, unless a method says otherwise. */
final class Lifecycle {
  private final Unit unit;
  private final Work startWork = Work.of(Priority.URGENT, this::startUnasked);
  private final Backoff retries = new Backoff(Duration.ofMillis(500), Duration.ofSeconds(10));
  private boolean startupDone;
  private boolean coldOwed = true;
  private boolean initialValuesOwed;
  private boolean inProgress;
  private boolean askedAgain;
  private boolean declaredOffline;

  /** Whether a start is due or in progress. Commands and tasks wait for its end. */
  private volatile boolean starting = true;

  Lifecycle(Unit unit) {
    this.unit = unit;
  }

  /** Safe for any thread. */
  boolean isStarting() {
    return starting;
  }

  boolean mayRun(Task task) {
    return unit.isLinked() && !starting && (unit.health.isOnline() || task.runsOffline());
  }

  void requestStart() {
    starting = true;
    if (inProgress) {
      askedAgain = true;
    } else {
      unit.link.loop.submit(startWork);
    }
  }

  /** Serves INIT or RESET. */
  void start(boolean cold, Pending request) {
    Access access = new Access(request.target, request.session);
    if (cold) {
      unit.jobs().forEach(Job::stop);
      unit.locals.clear();
      unit.cells.atomically(
          () -> {
            unit.owners.releaseAll();
            unit.health.busy(false);
            access.alsoSaving(unit.settings.forget());
          });
      coldOwed = true;
      initialValuesOwed = true;
    }
    begin(failure -> request.conclude(access, failure));
  }

  void declareOffline(String reason) {
    declaredOffline = true;
    unit.health.lost(SystemFault.OFFLINE, reason);
    if (!inProgress) {
      retryLater();
    }
  }

  void declareOnline() {
    if (inProgress) {
      declaredOffline = false;
    } else if (!unit.health.isOnline()) {
      requestStart();
    }
  }

  /** The link has failed; its return brings the next start. */
  void linkLost() {
    unit.link.loop.cancel(startWork);
    starting = false;
    askedAgain = false;
  }

  void describe(Facts state) {
    state
        .with("startup-done", startupDone)
        .with("cold-owed", coldOwed)
        .with("initial-owed", initialValuesOwed)
        .with("starting", starting);
  }

  void restore(Facts state) {
    startupDone = state.flag("startup-done");
    coldOwed = state.flag("cold-owed");
    initialValuesOwed = state.flag("initial-owed");
    starting = state.flag("starting");
  }

  void startUnasked() {
    if (unit.isLinked() && !inProgress) {
      unit.link.traces.byStart(unit);
      begin(failure -> {});
    }
  }

  private void begin(Consumer<@Nullable PultException> done) {
    unit.link.loop.cancel(startWork);
    starting = true;
    inProgress = true;
    declaredOffline = false;
    unit.health.startBegins();
    if (startupDone) {
      runStart(done);
    } else {
      run(
          Definition.Hook.STARTUP,
          (run, failure) -> {
            startupDone = failure == null;
            if (startupDone) {
              runStart(done);
            } else {
              failed(failure, done);
            }
          });
    }
  }

  private void runStart(Consumer<@Nullable PultException> done) {
    run(
        coldOwed ? Definition.Hook.COLD_START : Definition.Hook.WARM_START,
        (run, failure) -> {
          if (failure != null || declaredOffline) {
            failed(failure, done);
            return;
          }
          retries.reset();
          unit.health.startSucceeded();
          Iterator<Settings.Owed> owed = unit.settings.owed(initialValuesOwed).iterator();
          coldOwed = false;
          initialValuesOwed = false;
          send(owed, null, done);
        });
  }

  private void run(Definition.Hook hook, Run.End end) {
    EqmDef eqm = unit.definition.hook(hook).orElseThrow();
    new Run(unit, eqm, Selector.NO_VACC, Priority.COMMAND, end).step(eqm.body());
  }

  /**
   * Sends the owed settings one after another. One that fails is stale, and the others still go.
   */
  private void send(
      Iterator<Settings.Owed> owed,
      @Nullable PultException firstFailure,
      Consumer<@Nullable PultException> done) {
    if (declaredOffline) {
      failed(null, done);
      return;
    } else if (!owed.hasNext() || !unit.isLinked()) {
      end(firstFailure, done);
      return;
    }
    Settings.Owed next = owed.next();
    Form form = next.form();
    Value value = unit.cells.read(form.cell(), next.vacc()).value();
    new Run(
            unit,
            form.eqm(),
            next.vacc(),
            Priority.COMMAND,
            (run, failure) -> {
              if (failure == null && !declaredOffline) {
                unit.cells.atomically(
                    () -> {
                      // COPYSET does not wait for a start, and may have replaced the value.
                      if (unit.cells.read(form.cell(), next.vacc()).value().equals(value)) {
                        run.store(form.cell(), next.vacc(), value);
                      }
                    });
              } else {
                unit.cells.degrade(form.cell(), next.vacc(), Quality.STALE);
              }
              send(owed, firstFailure != null ? firstFailure : failure, done);
            })
        .step(device -> form.work().run(device, value));
  }

  private void failed(@Nullable PultException failure, Consumer<@Nullable PultException> done) {
    if (unit.isLinked()) {
      if (failure != null) {
        unit.health.lost(SystemFault.OFFLINE, "its start failed: " + failure.getMessage());
      }
      retryLater();
    }
    end(failure != null ? failure : unit.health.offlineFailure(), done);
  }

  /**
   * Tries the start again, unless the model has said that the device is gone and looks for it
   * itself.
   */
  private void retryLater() {
    boolean modelLooks =
        declaredOffline
            && unit.jobs().stream()
                .anyMatch(job -> job.eqm.task().runsOffline() && !job.eqm.period().isZero());
    if (!modelLooks && !(starting && !inProgress)) {
      unit.link.loop.submitAt(startWork, unit.core.clock.nanos() + retries.nextNanos());
    }
  }

  private void end(@Nullable PultException failure, Consumer<@Nullable PultException> done) {
    inProgress = false;
    starting = false;
    unit.jobs().forEach(Job::deviceStarted);
    if (askedAgain) {
      askedAgain = false;
      requestStart();
    }
    unit.link.commands.unpark(unit);
    done.accept(failure);
  }
}
