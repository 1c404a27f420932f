package io.pult.runtime.internal.model;

import io.pult.api.PropertyInfo;
import io.pult.api.Value;
import io.pult.api.model.Eqm;
import io.pult.api.model.Usr;
import io.pult.api.timing.TimingEvent;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One form of a property, and what serves it. Its fields change only while the model is being
 * defined.
 */
public final class Form {
  /** Who serves a request. */
  public enum Kind {
    /** The table. */
    CELL,
    USR,
    /** An EQM that needs the device. */
    EQM,
    /** An EQM of the runtime, which works without the device and does not wait for its events. */
    LOCAL_EQM,
    COLD_START,
    WARM_START
  }

  static final Duration DEFAULT_TIMEOUT = Duration.ofSeconds(5);

  PropertyInfo info;
  final Kind kind;
  final List<Usr.Write<Value>> checks = new ArrayList<>();
  @Nullable CellDef cell;
  Usr.@Nullable Read<Value> readUsr;
  Usr.@Nullable Write<Value> writeUsr;
  @Nullable EqmDef eqm;
  Eqm.@Nullable Write<Object, Value> work;
  boolean urgent;
  boolean runsOffline;
  boolean latestWins;
  int event = TimingEvent.PREPARE;
  long timeoutNanos = DEFAULT_TIMEOUT.toNanos();

  Form(PropertyInfo info, Kind kind) {
    this.info = info;
    this.kind = kind;
  }

  /** As declared, before any device's refinement. */
  public PropertyInfo info() {
    return info;
  }

  public String name() {
    return info.name();
  }

  public Kind kind() {
    return kind;
  }

  public List<Usr.Write<Value>> checks() {
    return checks;
  }

  /** Whether a cell holds what is read or written. */
  public boolean hasCell() {
    return cell != null;
  }

  public CellDef cell() {
    return Objects.requireNonNull(cell);
  }

  public Usr.Read<Value> readUsr() {
    return Objects.requireNonNull(readUsr);
  }

  public Usr.Write<Value> writeUsr() {
    return Objects.requireNonNull(writeUsr);
  }

  public boolean hasEqm() {
    return eqm != null;
  }

  public EqmDef eqm() {
    return Objects.requireNonNull(eqm);
  }

  /** What its EQM does with the request's data. */
  public Eqm.Write<Object, Value> work() {
    return Objects.requireNonNull(work);
  }

  public boolean isUrgent() {
    return urgent;
  }

  public boolean runsOffline() {
    return runsOffline;
  }

  public boolean latestWins() {
    return latestWins;
  }

  /** Whether this is the write form of a setting that an EQM sends. */
  public boolean sendsSetting() {
    return kind == Kind.EQM && cell != null;
  }

  /** The event at which a slave setting is sent. */
  public int event() {
    return event;
  }

  public long timeoutNanos() {
    return timeoutNanos;
  }
}
