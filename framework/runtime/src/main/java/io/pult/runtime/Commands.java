package io.pult.runtime;

import io.pult.api.DeviceReport;
import io.pult.api.DeviceState;
import io.pult.api.ErrorCode;
import io.pult.api.PultException;
import io.pult.api.Quality;
import io.pult.api.Reading;
import io.pult.api.Selector;
import io.pult.api.Value;
import io.pult.runtime.internal.model.Definition;
import io.pult.runtime.internal.model.EqmDef;
import io.pult.runtime.internal.model.Form;
import io.pult.runtime.internal.table.Counter;
import java.util.Comparator;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** When a request may go to its EQM, and what its end means for the table. */
final class Commands {
  private Commands() {}

  /**
   * Throws if the device cannot take the request now. Asked on arrival and again before the EQM.
   */
  static void admit(Target target) {
    Unit unit = target.unit;
    Form form = target.form;
    if (!unit.link.takesCommands(unit.panel || form.kind() == Form.Kind.LOCAL_EQM)) {
      throw unit.link.failure();
    } else if (form.kind() == Form.Kind.EQM && !unit.lifecycle.isStarting()) {
      if (!unit.health.isOnline() && !form.runsOffline()) {
        throw unit.health.offlineFailure();
      } else if (unit.definition.holdsErrors()
          && !form.isUrgent()
          && unit.health.state() == DeviceState.ERROR) {
        String cause =
            unit.area.errors().currentEntries().stream()
                .max(Comparator.comparing(DeviceReport.ErrorEntry::severity))
                .map(error -> " (" + error.text() + ")")
                .orElse("");
        throw ErrorCode.WRONG_STATE.because(
            unit.name() + " is in state error" + cause + ": call RESET");
      }
    }
  }

  static boolean waitsForEvent(Target target) {
    return target.form.kind() != Form.Kind.LOCAL_EQM
        && target.unit.core.timing.isRunning()
        && target.unit.isInEventMode();
  }

  /** Whether a request whose turn has come must stand aside. Only for the link's thread. */
  static boolean mustWait(Target target) {
    Unit unit = target.unit;
    if (target.form.isUrgent()) {
      // A stop does not wait for a start, but it needs an open link.
      return !unit.isLinked() && unit.lifecycle.isStarting();
    } else if (target.form.kind() == Form.Kind.LOCAL_EQM) {
      return false;
    }
    for (Run run : unit.link.stepping) {
      boolean sameEqm = target.form.hasEqm() && run.eqm.equals(target.form.eqm());
      if (run.unit.equals(unit)
          && (sameEqm || (target.form.kind() == Form.Kind.COLD_START && run.storesSetting()))) {
        return true;
      }
    }
    return unit.lifecycle.isStarting();
  }

  /** What a request that timed out in the queue was waiting for. */
  static String hindrance(Target target) {
    if (target.unit.lifecycle.isStarting()) {
      return " for the device to start";
    }
    return (waitsForEvent(target) ? " for the command event or" : "")
        + " for link "
        + target.unit.link.name()
        + target.unit.link.watchdog.holder();
  }

  static void run(Pending request) {
    Target target = request.target;
    if (target.unit.core.clock.nanos() >= request.deadline) {
      request.timeOut(hindrance(target));
      return;
    } else if (request.session.isClosed() && !target.form.isUrgent()) {
      request.withdraw(
          ErrorCode.OFFLINE.because(target + " was not sent, since its client had gone"));
      return;
    }
    try {
      admit(target);
    } catch (PultException refusal) {
      request.fail(refusal);
      return;
    }
    // The keeper may have told the client just now that the request was never sent.
    if (!request.begin()) {
      return;
    }
    target.unit.link.traces.byRequest(request);
    request.noteOldValue();
    Form form = target.form;
    switch (form.kind()) {
      case COLD_START, WARM_START ->
          target.unit.lifecycle.start(form.kind() == Form.Kind.COLD_START, request);
      case CELL -> refreshStatus(request);
      default ->
          new Run(request, form.eqm(), (run, failure) -> ended(request, run, failure))
              .step(device -> form.work().run(device, request.value));
    }
  }

  /** STATUS is answered from the table, whatever becomes of the EQM that refreshes it. */
  private static void refreshStatus(Pending request) {
    Unit unit = request.target.unit;
    EqmDef eqm = unit.definition.hook(Definition.Hook.STATUS_READ).orElseThrow();
    new Run(
            request,
            eqm,
            (run, failure) -> {
              Reading status = unit.cells.read(request.target.form.cell(), Selector.NO_VACC);
              request.answer(failure == null ? status : status.withQuality(Quality.STALE));
            })
        .step(eqm.body());
  }

  private static void ended(Pending request, Run run, @Nullable PultException failure) {
    Target target = request.target;
    Unit unit = target.unit;
    if (run.isOverdue()) {
      unit.area.add(run.eqm.index(), Counter.OVERRUNS, 1);
    }
    unit.link.commands.unpark(unit);
    if (target.form.sendsSetting()) {
      if (failure == null) {
        unit.settings.sent(target.form.cell(), target.vacc);
        run.store(target.form.cell(), target.vacc, request.value);
      } else if (SystemFault.of(failure.code()) != SystemFault.REFUSED) {
        // The EQM broke off somewhere, so the hardware may hold either value.
        unit.cells.degrade(target.form.cell(), target.vacc, Quality.STALE);
        unit.health.refresh();
      }
    }
    if (failure != null || !target.info.propertyClass().isRead()) {
      request.conclude(run, failure);
      return;
    }
    try {
      Value answer = Objects.requireNonNull(run.answer(), "it gave no answer");
      request.answer(new Access(target, request.session).stamp(answer, target.info));
    } catch (RuntimeException e) {
      request.fail(
          new PultException(
              ErrorCode.INTERNAL,
              run.eqm.name() + " of " + unit.name() + " failed: " + e.getMessage(),
              e));
    }
  }
}
