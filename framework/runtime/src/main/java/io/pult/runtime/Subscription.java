package io.pult.runtime;

import io.pult.api.ErrorCode;
import io.pult.api.PropertyInfo;
import io.pult.api.PultException;
import io.pult.api.Quality;
import io.pult.api.Reading;
import io.pult.api.Selector;
import io.pult.api.Trigger;
import io.pult.api.Update;
import io.pult.api.Value;
import io.pult.api.link.Priority;
import io.pult.api.model.Standard;
import io.pult.api.timing.TimingEvent;
import io.pult.runtime.internal.model.Form;
import io.pult.runtime.internal.schedule.Work;
import java.time.Duration;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A connected request. Its receiver pulls: the ready callback says that there may be something, and
 * comes again only after {@link #poll} has returned null. The callback runs on any thread, maybe
 * with a table locked, so it must only hand over. Poll from one thread at a time.
 *
 * <p>A value from the table is queued as it changes. A USR runs in {@code poll}, so a consuming
 * property adds up in the table for as long as its receiver does not ask.
 */
public final class Subscription implements AutoCloseable {
  /** How often a property that only the hardware knows is asked, to notice a change. */
  private static final Duration QUERY_PERIOD = Duration.ofSeconds(1);

  private final Session session;
  private final Target target;
  private final Trigger trigger;
  private final int eventVacc;
  private final Consumer<Subscription> ready;
  private final boolean onlyChanges;
  private final Work tickWork = Work.of(Priority.PERIODIC, this::tick);
  private long period;
  private long nextTick;

  /** The cells that its USR looked at; all while it runs. */
  private volatile long dependencies = -1;

  // Guarded by this.
  private final Outbox outbox;
  private @Nullable Update last;
  private long due;
  private boolean querying;
  private boolean askAgain;
  private boolean signalled;
  private boolean closed;

  Subscription(
      Session session,
      Target target,
      int eventVacc,
      Trigger trigger,
      Consumer<Subscription> ready) {
    this.session = session;
    this.target = target;
    this.trigger = trigger;
    this.eventVacc = target.info.slave() ? target.vacc : eventVacc;
    this.ready = ready;
    this.outbox = new Outbox(target.info.data());
    this.onlyChanges =
        trigger instanceof Trigger.OnChange
            || (target.form.name().equals(Standard.EQMERROR.name()) && target.params[0] == 1);
    if (trigger instanceof Trigger.Every every) {
      if (every.period().compareTo(Limits.MIN_PERIOD) < 0
          || every.period().compareTo(Limits.MAX_PERIOD) > 0) {
        throw ErrorCode.BAD_PARAMETER.because("a subscription's period must be from 1 ms to a day");
      }
      period = every.period().toNanos();
    } else if (trigger instanceof Trigger.OnEvent event) {
      if (event.code() < 0 || event.code() > 255) {
        throw ErrorCode.BAD_PARAMETER.because(
            "an event's code must be 0 to 255, not " + event.code());
      } else if (!target.unit.core.timing.isPresent()) {
        throw ErrorCode.WRONG_STATE.because("this controller has no timing, so no event will come");
      }
    } else if (trigger instanceof Trigger.OnChange && target.form.kind() == Form.Kind.EQM) {
      period = QUERY_PERIOD.toNanos();
    }
  }

  /** The read form. If it is consuming, whoever polls must deliver every update. */
  public PropertyInfo info() {
    return target.info;
  }

  /**
   * The next update, or null. Subscribers to one cell get the same object, unless they missed some.
   */
  public @Nullable Update poll() {
    while (true) {
      long merged;
      synchronized (this) {
        if (closed) {
          return null;
        } else if (!outbox.isEmpty() || due == 0) {
          signalled = !outbox.isEmpty();
          return outbox.take();
        }
        merged = due - 1;
        due = 0;
      }
      compute(merged);
    }
  }

  /** The receiver has stalled: from now on only the newest value is kept. */
  public synchronized void pause() {
    outbox.pause(true);
  }

  public synchronized void resume() {
    outbox.pause(false);
  }

  @Override
  public void close() {
    synchronized (this) {
      closed = true;
      target.unit.core.periods.cancel(tickWork);
    }
    synchronized (target.unit.cells) {
      target.unit.watchers.remove(this);
    }
    if (trigger instanceof Trigger.OnEvent) {
      target.unit.link.events.subscriptions.remove(this);
    }
    session.closed(this);
  }

  /** Registers and takes the first value in one step, so that no change falls between. */
  void open() {
    Unit unit = target.unit;
    synchronized (unit.cells) {
      if (trigger instanceof Trigger.OnEvent) {
        unit.link.events.subscriptions.add(this);
        unit.watchers.watchPresence(this);
      } else if (period != 0) {
        nextTick = unit.core.clock.nanos() + period;
        unit.core.periods.submitAt(tickWork, nextTick);
        if (trigger instanceof Trigger.OnChange) {
          // A device that knows of a change need not wait to be asked.
          unit.watchers.watchInterrupt(this);
        }
      } else if (trigger instanceof Trigger.OnInterrupt || target.info.consuming()) {
        unit.watchers.watchInterrupt(this);
      } else if (target.form.kind() == Form.Kind.CELL) {
        unit.watchers.watchCell(target.form.cell(), this);
      } else {
        unit.watchers.watchComputed(this);
      }
      fire();
    }
  }

  void changed(Update update) {
    if (update.reading().vacc() == target.vacc) {
      offer(update, 0);
    }
  }

  void cellsChanged(long cells) {
    if ((cells & dependencies) != 0) {
      fire();
    }
  }

  void event(TimingEvent event, boolean missed) {
    if (trigger instanceof Trigger.OnEvent wanted
        && wanted.code() == event.code()
        && (eventVacc == Selector.NO_VACC || eventVacc == event.vacc())) {
      if (missed) {
        skip(1);
      } else {
        fire();
      }
    }
  }

  /** Its trigger has come. */
  void fire() {
    switch (target.form.kind()) {
      case CELL -> {
        // Locked, so that two triggers on two threads cannot queue their values in the wrong order.
        synchronized (target.unit.cells) {
          offer(new Update(target.unit.cells.read(target.form.cell(), target.vacc), 0, ""), 0);
        }
      }
      case USR -> markDue();
      default -> query();
    }
  }

  private void tick() {
    long passed = (target.unit.core.clock.nanos() - nextTick) / period;
    nextTick += (passed + 1) * period;
    synchronized (this) {
      if (closed) {
        return;
      }
      skip(passed + (querying ? 1 : 0));
      target.unit.core.periods.submitAt(tickWork, nextTick);
      if (querying) {
        return;
      }
    }
    fire();
  }

  private synchronized void skip(long count) {
    outbox.skip(onlyChanges || target.info.consuming() ? 0 : count);
  }

  private void compute(long merged) {
    dependencies = -1;
    Computed result = Computed.of(target, session);
    dependencies = result.seen();
    Reading reading = result.reading();
    Update update =
        reading != null
            ? new Update(reading, 0, "")
            : unreadable(Objects.requireNonNull(result.failure()));
    if (!target.info.consuming()) {
      offer(update, merged);
      return;
    }
    synchronized (this) {
      boolean news = update.reading().value().count() > 0;
      if (news || last == null || last.reading().quality() != update.reading().quality()) {
        last = update;
        outbox.add(update);
      }
      // One read may not have held all that there is.
      due += news ? 1 : 0;
    }
  }

  private void query() {
    synchronized (this) {
      if (querying || closed) {
        // The answer that is on its way may be older than this trigger.
        skip(askAgain ? 1 : 0);
        askAgain = true;
        return;
      }
      querying = true;
    }
    session.serveRead(
        target,
        0,
        new Reply() {
          @Override
          public void value(Reading reading) {
            answered(new Update(reading, 0, ""));
          }

          @Override
          public void done(boolean superseded) {
            throw new IllegalStateException("a read ends with a value");
          }

          @Override
          public void failed(PultException failure) {
            answered(unreadable(failure));
          }
        });
  }

  private void answered(Update update) {
    offer(update, 0);
    boolean again;
    synchronized (this) {
      querying = false;
      again = askAgain;
      askAgain = false;
    }
    if (again) {
      query();
    }
  }

  private synchronized Update unreadable(PultException failure) {
    Value value =
        last == null || target.info.consuming()
            ? target.info.data().zero()
            : last.reading().value();
    return new Update(
        new Reading(value, Quality.INVALID, target.unit.core.clock.wallMicros(), target.vacc, 0, 0),
        0,
        failure.code() + ": " + failure.getMessage());
  }

  private void offer(Update update, long merged) {
    synchronized (this) {
      Update before = last;
      if (closed
          || (onlyChanges
              && before != null
              && before.reading().quality() == update.reading().quality()
              && before.reading().value().equals(update.reading().value())
              && before.problem().equals(update.problem()))) {
        return;
      }
      last = update;
      outbox.skip(before == null ? 0 : merged);
      outbox.add(update);
      if (signalled) {
        return;
      }
      signalled = true;
    }
    ready.accept(this);
  }

  private void markDue() {
    synchronized (this) {
      due++;
      if (signalled || closed) {
        return;
      }
      signalled = true;
    }
    ready.accept(this);
  }
}
