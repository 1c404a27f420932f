package io.pult.runtime;

import io.pult.api.Action;
import io.pult.api.DataInfo;
import io.pult.api.PultException;
import io.pult.api.Quality;
import io.pult.api.Reading;
import io.pult.api.Selector;
import io.pult.api.Value;
import io.pult.runtime.internal.audit.Excerpt;
import io.pult.runtime.internal.model.Form;
import org.jspecify.annotations.Nullable;

/** A write or call on its way, which goes into the audit log when it ends. */
final class Change implements Reply {
  private final Guard guard;
  private final Endpoint endpoint;
  private final Action action;
  private final Selector selector;
  private final Reply reply;
  private final @Nullable Excerpt after;
  private volatile @Nullable Excerpt before;

  Change(
      Guard guard, Endpoint endpoint, Action action, Selector selector, Value value, Reply reply) {
    this.guard = guard;
    this.endpoint = endpoint;
    this.action = action;
    this.selector = selector;
    this.reply = reply;
    after =
        action == Action.CALL
            ? null
            : Excerpt.of(
                value,
                endpoint.formIfAny(action) == null ? DataInfo.NONE : endpoint.info(action).data());
  }

  /** Takes the old value. It comes just before the change, since others may be queued ahead. */
  void begins(Target target, Session session) {
    Form read = endpoint.formIfAny(Action.READ);
    if (read != null
        && read.kind() == Form.Kind.USR
        && !read.info().consuming()
        && read.info().slave() == target.info.slave()
        && read.info().parameters().equals(target.info.parameters())) {
      keep(Computed.of(new Target(endpoint, Action.READ, selector), session).reading());
    } else {
      lookInTable();
    }
  }

  @Override
  public void value(Reading reading) {
    throw new IllegalStateException("a change has no value");
  }

  @Override
  public void done(boolean superseded) {
    note(superseded ? "superseded" : "ok", null);
    reply.done(superseded);
  }

  @Override
  public void failed(PultException failure) {
    if (before == null) {
      lookInTable();
    }
    note(failure.code().name(), failure);
    reply.failed(failure);
  }

  private void lookInTable() {
    Form read = endpoint.formIfAny(Action.READ);
    if (read != null && read.kind() == Form.Kind.CELL) {
      int vacc = selector.vacc();
      if (!read.info().slave()) {
        keep(endpoint.unit.cells.read(read.cell(), Selector.NO_VACC));
      } else if (vacc >= 0 && vacc < Selector.VACCS) {
        keep(endpoint.unit.cells.read(read.cell(), vacc));
      }
    }
  }

  private void keep(@Nullable Reading old) {
    if (old != null && old.quality() != Quality.INVALID) {
      before = Excerpt.of(old.value(), endpoint.info(Action.READ).data());
    }
  }

  private void note(String outcome, @Nullable PultException failure) {
    guard.note(
        action == Action.CALL ? "call" : "write",
        endpoint.device(),
        endpoint.property(),
        selector,
        before,
        after,
        outcome,
        failure);
  }
}
