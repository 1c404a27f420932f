package io.pult.runtime;

import io.pult.api.ErrorCode;
import io.pult.api.PultException;
import io.pult.api.Reading;
import io.pult.api.Value;
import java.util.ArrayDeque;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** A request that waits for an EQM. Whichever thread ends it first is the only one that does. */
final class Pending {
  final Session session;
  final Target target;
  final Value value;
  final long deadline;
  private final Reply reply;
  private final AtomicBoolean ended = new AtomicBoolean();

  /** Whether its EQM has begun. */
  volatile boolean begun;

  private boolean expired;

  /** What its value takes of the memory for clients. Set before it is queued. */
  long heldBytes;

  /** The older writes that gave way to it. Guarded by the link's queue. */
  @Nullable ArrayDeque<Pending> superseded;

  Pending(Session session, Target target, Value value, long deadline, Reply reply) {
    this.session = session;
    this.target = target;
    this.value = value;
    this.deadline = deadline;
    this.reply = reply;
  }

  boolean isEnded() {
    return ended.get();
  }

  /** Lets the audit log see the value that is about to be replaced. */
  void noteOldValue() {
    if (reply instanceof Change change) {
      change.begins(target, session);
    }
  }

  void answer(Reading reading) {
    if (end()) {
      reply.value(reading);
    }
  }

  /** Ends a write or call: at once if it failed, else when what it set is saved. */
  void conclude(Access access, @Nullable PultException failure) {
    if (failure != null) {
      fail(failure);
    } else {
      access.whenSaved(
          unsaved -> {
            if (unsaved != null) {
              fail(Failures.notSaved(target, unsaved));
            } else {
              older().forEach(older -> older.done(true));
              done(false);
            }
          });
    }
  }

  void fail(PultException failure) {
    older().forEach(older -> older.fail(failure));
    withdraw(failure);
  }

  /** Fails for a cause that is its own, so that a write which gave way to it gets its turn back. */
  void withdraw(PultException failure) {
    if (end()) {
      reply.failed(failure);
    }
  }

  /** Says that its EQM begins, unless it has timed out. */
  synchronized boolean begin() {
    begun = !expired && !isEnded();
    return begun;
  }

  private synchronized boolean expire() {
    expired = true;
    return begun;
  }

  void timeOut(String hindrance) {
    if (expire()) {
      fail(
          ErrorCode.TIMEOUT.because(
              target + " did not finish by its deadline, and may yet take effect"));
    } else {
      withdraw(
          ErrorCode.TIMEOUT.because(
              target + " was not sent, since its deadline passed while it waited" + hindrance));
    }
  }

  private void done(boolean gaveWay) {
    if (end()) {
      reply.done(gaveWay);
    }
  }

  private List<Pending> older() {
    return target.form.latestWins() ? target.unit.link.commands.takeSuperseded(this) : List.of();
  }

  private boolean end() {
    if (!ended.compareAndSet(false, true)) {
      return false;
    }
    target.unit.link.commands.forget(this);
    session.quota.ended(heldBytes);
    return true;
  }
}
