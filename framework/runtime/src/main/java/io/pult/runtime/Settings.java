package io.pult.runtime;

import io.pult.api.Names;
import io.pult.api.PultException;
import io.pult.api.Quality;
import io.pult.api.Reading;
import io.pult.api.Restore;
import io.pult.api.Selector;
import io.pult.api.Value;
import io.pult.api.model.Standard;
import io.pult.api.timing.TimingEvent;
import io.pult.runtime.internal.model.CellDef;
import io.pult.runtime.internal.model.Form;
import io.pult.runtime.internal.table.ErrorLog;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * A device's settings: their first values, their way to the store, and their way back to the
 * hardware.
 */
final class Settings {
  /** One value to send. */
  record Owed(Form form, int vacc) {}

  private record Slot(int cell, int vacc) {}

  private final Unit unit;

  /** The cells that a client, the store or an EQM has given a value, for any accelerator. */
  private final Set<Integer> given = ConcurrentHashMap.newKeySet();

  private final AtomicBoolean awaitsStore = new AtomicBoolean();
  private volatile boolean hasSaved;

  // Guarded by the device's cells.

  /** What a start has read from the hardware for a setting that had no value. It is not saved. */
  private final Set<Slot> found = new HashSet<>();

  /** For each slave setting that is sent at once, the accelerator whose value went out last. */
  private final Map<Integer, Integer> lastSent = new HashMap<>();

  Settings(Unit unit) {
    this.unit = unit;
  }

  /** Whether a cell is a setting that goes to the hardware in each pulse. */
  boolean isPulsed(CellDef cell) {
    return cell.role() == CellDef.Role.SENT && cell.info().slave() && unit.hasTiming();
  }

  /** Whether a cell is a setting that goes to the hardware when it is written. */
  boolean isSentAtOnce(CellDef cell) {
    return cell.role() == CellDef.Role.SENT && !isPulsed(cell);
  }

  /** Until a pulsed setting has been given a value, nothing is sent: the hardware may be live. */
  boolean isGiven(CellDef cell) {
    return given.contains(cell.index());
  }

  /** From now on a pulsed setting is sent for every accelerator, so each one's value is true. */
  void markGiven(CellDef cell) {
    if (!isGiven(cell) && given.add(cell.index()) && isPulsed(cell)) {
      Cells.vaccs(cell)
          .forEach(
              vacc -> {
                Reading was = unit.cells.read(cell, vacc);
                if (!was.quality().isValid()) {
                  unit.cells.put(cell, vacc, was.value(), unit.data(cell).judge(was.value()), null);
                }
              });
    }
  }

  /** Whether a reading comes from a pulse during which ACTIV was cleared. */
  private boolean isLastOfItsBeam(CellDef cell, int vacc) {
    return cell.role() == CellDef.Role.READING
        && cell.info().slave()
        && unit.cells.read(unit.cell(Standard.ACTIV), vacc).value().asLong() == 0;
  }

  /** Stores a value as valid. Returns the saving of it, if it is saved. */
  @Nullable CompletableFuture<?> set(
      CellDef cell, int vacc, Value value, boolean byClient, @Nullable TimingEvent event) {
    int slot = cell.info().slave() ? vacc : Selector.NO_VACC;
    synchronized (unit.cells) {
      boolean sent = cell.role() == CellDef.Role.SENT;
      boolean isFound = sent && !isGiven(cell) && !byClient && unit.lifecycle.isStarting();
      boolean save =
          !isFound
              && cell.info().restore() != Restore.NEVER
              && (byClient
                  || (sent && !isGiven(cell))
                  || !unit.cells.read(cell, slot).value().equals(value));
      Quality quality = event != null && isLastOfItsBeam(cell, slot) ? Quality.STALE : Quality.GOOD;
      unit.cells.put(cell, slot, value, quality.worst(unit.data(cell).judge(value)), event);
      if (isFound) {
        found.add(new Slot(cell.index(), slot));
      } else if (sent) {
        if (!found.isEmpty()) {
          found.remove(new Slot(cell.index(), slot));
        }
        markGiven(cell);
      }
      followUp(cell, slot, value);
      return save ? save(cell, slot, value) : null;
    }
  }

  /** Notes that the hardware has taken a client's value, before that is stored. */
  void sent(CellDef cell, int vacc) {
    if (cell.info().slave()) {
      synchronized (unit.cells) {
        lastSent.put(cell.index(), vacc);
      }
    }
  }

  /** Some of what the store has confirmed has not reached its disk. */
  void syncFailed(Throwable failure) {
    if (hasSaved) {
      notSaved(failure);
    }
  }

  /**
   * Gives the table its initial values. At INIT, those that were declared are owed to the hardware.
   */
  void initialise(boolean init) {
    unit.cells.atomically(
        () -> {
          found.clear();
          lastSent.clear();
          for (CellDef cell : unit.definition.cells()) {
            if (cell.role() != CellDef.Role.SYSTEM) {
              Value value = cell.initialOrZero();
              boolean owed = init && cell.role() == CellDef.Role.SENT && cell.initial().isPresent();
              Quality quality = unit.data(cell).judge(value);
              if (cell.role() == CellDef.Role.READING
                  || isSentAtOnce(cell)
                  || (isPulsed(cell) && !owed)) {
                quality = owed ? Quality.STALE : Quality.INVALID;
              }
              for (int vacc : Cells.vaccs(cell).toArray()) {
                boolean active =
                    cell.name().equals(Standard.ACTIV.name())
                        && unit.spec.option(CommonOptions.ACTIVE).contains(vacc);
                unit.cells.put(cell, vacc, active ? Value.of(1) : value, quality, null);
              }
              if (owed) {
                given.add(cell.index());
              } else {
                given.remove(cell.index());
              }
            }
          }
          unit.health.refresh();
        });
  }

  /** INIT: back to the initial values, in the table and in the store. */
  CompletableFuture<?> forget() {
    synchronized (unit.cells) {
      initialise(true);
      return watch(unit.core.settings.forget(unit.name()));
    }
  }

  /**
   * Brings back what was saved. What no longer fits its declaration is named and left in the store.
   */
  void restore() {
    unit.core
        .settings
        .saved(unit.name())
        .forEach(
            (key, saved) -> {
              try {
                CellDef cell = unit.definition.cell(key.property());
                if (cell.info().restore() == Restore.NEVER
                    || cell.info().slave() == (key.vacc() == Selector.NO_VACC)) {
                  throw new IllegalArgumentException("its declaration has changed");
                }
                Value value = unit.refined(cell.info()).check(saved);
                unit.cells.put(
                    cell,
                    key.vacc(),
                    value,
                    cell.role() == CellDef.Role.SENT && !(isPulsed(cell) && isGiven(cell))
                        ? Quality.STALE
                        : unit.data(cell).judge(value),
                    null);
                if (cell.info().restore() == Restore.HARDWARE) {
                  markGiven(cell);
                  if (isSentAtOnce(cell)) {
                    sent(cell, key.vacc());
                  }
                }
              } catch (IllegalArgumentException | PultException e) {
                notRestored(
                    key.vacc(),
                    "the saved " + key.property() + " is not restored: " + e.getMessage());
              }
            });
  }

  /**
   * What a start must send: after INIT the initial values, else the settings that are restored to
   * the hardware. Of a slave setting, the value that went out last goes last again, since the
   * hardware may hold only one.
   */
  List<Owed> owed(boolean init) {
    synchronized (unit.cells) {
      return unit.definition.forms().stream()
          .filter(
              form ->
                  form.sendsSetting()
                      && isSentAtOnce(form.cell())
                      && ((init && form.cell().initial().isPresent())
                          || form.info().restore() == Restore.HARDWARE))
          .flatMap(
              form ->
                  Cells.vaccs(form.cell())
                      .filter(vacc -> isOwed(form.cell(), vacc))
                      .mapToObj(vacc -> new Owed(form, vacc))
                      .sorted(
                          Comparator.comparing(
                              owed ->
                                  Objects.equals(lastSent.get(form.cell().index()), owed.vacc()))))
          .toList();
    }
  }

  void notRestored(int vacc, String text) {
    unit.health.note(SystemFault.NOT_RESTORED.key(vacc, ErrorLog.NO_EQM), text);
    LoggerFactory.getLogger(Settings.class).warn("{}: {}", unit.name(), Names.printable(text));
  }

  private boolean isOwed(CellDef cell, int vacc) {
    return isGiven(cell)
        && unit.cells.read(cell, vacc).quality() != Quality.INVALID
        && !found.contains(new Slot(cell.index(), vacc));
  }

  /** Saves a value, and with it what a restart needs to leave the hardware as it is now. */
  private CompletableFuture<?> save(CellDef cell, int slot, Value value) {
    hasSaved = true;
    if (!cell.info().slave()) {
      return watch(store(cell, slot, value));
    }
    List<CompletableFuture<?>> parts = new ArrayList<>();
    if (isPulsed(cell) && !found.isEmpty()) {
      // From now on the pulses send what was found for the other accelerators.
      for (int vacc : Cells.vaccs(cell).toArray()) {
        if (found.remove(new Slot(cell.index(), vacc))) {
          parts.add(store(cell, vacc, unit.cells.read(cell, vacc).value()));
        }
      }
    }
    parts.add(store(cell, slot, value));
    int last = lastSent.getOrDefault(cell.index(), slot);
    if (last != slot) {
      // This one was not sent, and the store's order is how a restart knows which was.
      parts.add(store(cell, last, unit.cells.read(cell, last).value()));
    }
    return watch(CompletableFuture.allOf(parts.toArray(CompletableFuture<?>[]::new)));
  }

  private CompletableFuture<?> store(CellDef cell, int slot, Value value) {
    return unit.core.settings.save(new SettingsStore.Key(unit.name(), cell.name(), slot), value);
  }

  private void followUp(CellDef cell, int vacc, Value value) {
    if (cell.name().equals(Standard.POWER.name())) {
      unit.health.refresh();
    } else if (cell.name().equals(Standard.ACTIV.name()) && value.asLong() == 0) {
      // No pulse will refresh this accelerator's readings any more.
      unit.pulseReadings()
          .filter(reading -> reading.info().slave())
          .forEach(reading -> unit.cells.degrade(reading, vacc, Quality.STALE));
    }
  }

  private CompletableFuture<?> watch(CompletableFuture<?> saving) {
    return saving.whenComplete(
        (saved, failure) -> {
          if (failure != null) {
            notSaved(failure);
          } else if (awaitsStore.get()) {
            savedAgain();
          }
        });
  }

  private void notSaved(Throwable failure) {
    unit.health.raise(
        SystemFault.NOT_SAVED.key(), "settings are not saved: " + Failures.text(failure));
    if (awaitsStore.compareAndSet(false, true)) {
      var unused = unit.core.settings.caughtUp().thenRun(this::savedAgain);
    }
  }

  private void savedAgain() {
    awaitsStore.set(false);
    unit.health.clear(SystemFault.NOT_SAVED.key()::equals);
  }
}
