package io.pult.runtime;

import io.pult.api.DeviceState;
import io.pult.api.ErrorCode;
import io.pult.api.Names;
import io.pult.api.PultException;
import io.pult.api.Quality;
import io.pult.api.Reading;
import io.pult.api.Selector;
import io.pult.api.Severity;
import io.pult.api.model.Standard;
import io.pult.runtime.internal.model.CellDef;
import io.pult.runtime.internal.model.EqmDef;
import io.pult.runtime.internal.table.ErrorLog;
import io.pult.runtime.internal.table.Layout;
import io.pult.runtime.internal.table.StateWord;
import io.pult.runtime.internal.trace.Facts;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A device's errors, and the state and status word that follow from them. Safe for any thread. */
final class Health {
  private static final Logger LOG = LoggerFactory.getLogger(Health.class);
  private static final long MISS_IN_RING_NANOS = Duration.ofMinutes(10).toNanos();
  private static final int POWER_ON = 1;
  private static final int REMOTE = 1 << 1;
  private static final int OFFLINE = 1 << 2;
  private static final int BUSY = 1 << 3;
  private static final int ERROR = 1 << 4;
  private static final int WARNING = 1 << 5;
  private static final int HARDWARE_WARNING = 1 << 6;

  /** Where the model's own bits begin. */
  static final int MODEL_SHIFT = 8;

  private final Unit unit;

  // Written with the device's cells locked.
  private volatile List<ErrorLog.Key> current = List.of();
  private volatile List<ErrorLog.Current> standing = List.of();
  private volatile DeviceState state = DeviceState.NOT_SET;
  private volatile boolean online;
  private volatile String absence = "it has not started yet";
  private Set<ErrorLog.Key> fromBeforeStart = new HashSet<>();
  private boolean started;
  private boolean busy;
  private int modelBits;
  private long nextMissInRing;

  Health(Unit unit) {
    this.unit = unit;
  }

  DeviceState state() {
    return state;
  }

  /** With every current error; the table has room for only the gravest. */
  ErrorLog errors() {
    return unit.area.errors().withCurrent(standing);
  }

  boolean isOnline() {
    return online;
  }

  /** The refusal of a request while the device is not online. */
  PultException offlineFailure() {
    return ErrorCode.OFFLINE.because(unit.name() + " is offline: " + absence);
  }

  /** Adds a current error, and says whether it is new. */
  boolean raise(ErrorLog.Key key, String text) {
    synchronized (unit.cells) {
      fromBeforeStart.remove(key);
      if (current.contains(key)) {
        return false;
      }
      change(log -> log.raise(key, unit.core.clock.wallMicros(), text));
    }
    if (key.code() != SystemFault.LINK_DOWN.code) {
      LOG.warn("{}: {}", unit.name(), Names.printable(text));
    }
    return true;
  }

  /**
   * A miss comes and goes with each pulse and has its counter, so it must not wash out ring and
   * log.
   */
  void missedEvent(ErrorLog.Key key, String text) {
    unit.cells.atomically(
        () -> {
          long now = unit.core.clock.nanos();
          if (now >= nextMissInRing && raise(key, text)) {
            nextMissInRing = now + MISS_IN_RING_NANOS;
          } else if (!current.contains(key)) {
            change(log -> log.show(key, unit.core.clock.wallMicros(), text));
          }
        });
  }

  void note(ErrorLog.Key key, String text) {
    change(log -> log.note(key, unit.core.clock.wallMicros(), text));
  }

  void clear(Predicate<ErrorLog.Key> ended) {
    if (!current.isEmpty() && current.stream().anyMatch(ended)) {
      change(log -> log.without(ended));
    }
  }

  /** An EQM has run well, which ends its earlier failure unless the model holds errors. */
  void succeeded(EqmDef eqm, int vacc) {
    if (!current.isEmpty()) {
      clear(
          key ->
              key.eqm() == eqm.index()
                  && key.vacc() == vacc
                  && (!unit.definition.holdsErrors() || key.code() == SystemFault.REFUSED.code));
    }
  }

  /** Marks the errors that a start ends if it succeeds without meeting them again. */
  void startBegins() {
    synchronized (unit.cells) {
      fromBeforeStart = new HashSet<>(current);
      // A start does not look at the store.
      fromBeforeStart.remove(SystemFault.NOT_SAVED.key());
    }
  }

  void startSucceeded() {
    update(
        () -> {
          started = true;
          clear(fromBeforeStart::contains);
          if (!online) {
            online = true;
            unit.watchers.presenceChanged();
          }
        });
  }

  /** The device is gone: what was read from it is invalid, and what was sent to it is stale. */
  void lost(SystemFault fault, String reason) {
    update(
        () -> {
          absence = reason;
          raise(fault.key(), reason);
          for (CellDef cell : unit.definition.cells()) {
            if (cell.role() == CellDef.Role.READING
                || (unit.settings.isPulsed(cell) && !unit.settings.isGiven(cell))) {
              unit.cells.degradeAll(cell, Quality.INVALID);
            } else if (unit.settings.isSentAtOnce(cell)) {
              unit.cells.degradeAll(cell, Quality.STALE);
            }
          }
          if (online) {
            online = false;
            refresh();
            unit.watchers.presenceChanged();
          }
        });
  }

  void busy(boolean changed) {
    update(() -> busy = changed);
  }

  void modelBits(int bits) {
    if (bits >>> (32 - MODEL_SHIFT) != 0) {
      throw new IllegalArgumentException(
          "a model has 24 status bits, not 0x" + Integer.toHexString(bits));
    }
    update(() -> modelBits = bits);
  }

  void describe(Facts facts) {
    facts
        .with("online", online)
        .with("started", started)
        .with("busy", busy)
        .with("status", modelBits);
  }

  void restore(Facts facts) {
    update(
        () -> {
          clear(key -> true);
          online = facts.flag("online");
          started = facts.flag("started");
          busy = facts.flag("busy");
          modelBits = (int) facts.number("status");
        });
  }

  /** Brings state and STATUS in line with what they follow from. */
  void refresh() {
    unit.cells.atomically(
        () -> {
          int gravest = current.stream().mapToInt(key -> key.code() >> 24).max().orElse(0);
          if (gravest >= Severity.ERROR.level()) {
            state = DeviceState.ERROR;
          } else if (!started) {
            state = DeviceState.NOT_SET;
          } else {
            state = busy ? DeviceState.BUSY : DeviceState.READY;
          }
          Reading power = unit.cells.read(unit.cell(Standard.POWER), Selector.NO_VACC);
          int status = REMOTE | modelBits << MODEL_SHIFT;
          status |=
              (power.quality().isValid() || (!online && power.quality() == Quality.STALE))
                      && Standard.POWER.decode(power.value()) == Standard.Power.ON
                  ? POWER_ON
                  : 0;
          status |=
              (online ? 0 : OFFLINE)
                  | (state == DeviceState.BUSY ? BUSY : 0)
                  | (state == DeviceState.ERROR ? ERROR : 0);
          status |=
              current.stream().anyMatch(key -> key.code() >> 24 == Severity.WARNING.level())
                  ? WARNING
                  : 0;
          status |= (modelBits & unit.definition.warningMask()) != 0 ? HARDWARE_WARNING : 0;
          unit.cells.put(
              unit.cell(Standard.STATUS),
              Selector.NO_VACC,
              Standard.STATUS.encode(status),
              online ? Quality.GOOD : Quality.STALE,
              null);
          unit.cells.putText(
              unit.definition.cell(Layout.STATE), new StateWord(state, online).format());
        });
  }

  private void change(UnaryOperator<ErrorLog> change) {
    update(
        () -> {
          ErrorLog log = change.apply(errors());
          standing = log.current();
          current = log.current().stream().map(ErrorLog.Current::key).toList();
          unit.cells.putText(unit.definition.cell(Layout.ERRORS), log.format());
        });
  }

  private void update(Runnable change) {
    unit.cells.atomically(
        () -> {
          change.run();
          refresh();
        });
  }
}
