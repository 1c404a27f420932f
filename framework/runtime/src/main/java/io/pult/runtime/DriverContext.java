package io.pult.runtime;

import io.pult.api.Clock;
import io.pult.api.config.LinkSpec;
import io.pult.api.link.LinkContext;
import io.pult.api.link.LinkTask;
import io.pult.api.link.Priority;
import io.pult.api.link.Tracer;
import io.pult.runtime.internal.schedule.Loop;
import io.pult.runtime.internal.schedule.Work;
import java.io.IOException;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** What a link's driver sees of the runtime. */
final class DriverContext implements LinkContext {
  private final Link link;
  private final AtomicReference<@Nullable IOException> reported = new AtomicReference<>();
  private final Work failWork = Work.of(Priority.URGENT, this::takeFailure);

  /** The tasks that fell due while the link was down. Only for the link's thread. */
  private final Set<DriverTask> held = new LinkedHashSet<>();

  /** The driver's own work by name, for a replay. */
  final Map<String, LinkTask.Work> tasks = new ConcurrentHashMap<>();

  DriverContext(Link link) {
    this.link = link;
  }

  @Override
  public LinkSpec spec() {
    return link.spec;
  }

  @Override
  public Clock clock() {
    return link.core.clock;
  }

  @Override
  public Tracer tracer() {
    return link.traces;
  }

  @Override
  public void interrupt(String line) {
    link.traces.showTask();
    link.units().forEach(unit -> interrupt(unit, line));
  }

  @Override
  public void interrupt(String device, String line) {
    link.traces.showTask();
    Unit unit = link.unit(device);
    if (unit != null) {
      interrupt(unit, line);
    }
  }

  @Override
  public LinkTask task(String name, Priority priority, LinkTask.Work work) {
    tasks.put(name, work);
    return new DriverTask(name, priority, work, true);
  }

  @Override
  public LinkTask simulatorTask(String name, Runnable work) {
    return new DriverTask(name, Priority.INTERRUPT, work::run, false);
  }

  @Override
  public boolean urgentWaiting() {
    boolean waiting = link.loop.isWaiting(Priority.URGENT);
    if (waiting) {
      link.traces.urgentWaits();
    }
    return waiting;
  }

  @Override
  public void failed(IOException cause) {
    reported.compareAndSet(null, cause);
    link.loop.submit(failWork);
  }

  /** What was reported before an opening concerns the connection before it. */
  void forgetFailure() {
    reported.set(null);
  }

  void resume() {
    held.forEach(DriverTask::resume);
    held.clear();
  }

  private static void interrupt(Unit unit, String line) {
    for (Job job : unit.jobs()) {
      if (job.eqm.line().equals(line)) {
        job.trigger(0);
      }
    }
  }

  private void takeFailure() {
    IOException cause = reported.getAndSet(null);
    if (cause != null && link.isUp()) {
      link.traces.reported(Failures.text(cause));
      link.fail(Failures.text(cause));
    }
  }

  private final class DriverTask implements LinkTask {
    private final io.pult.runtime.internal.schedule.Work turn;
    private final String name;
    private final LinkTask.Work work;
    private final boolean needsLink;
    private long pendingAt = Loop.NEVER;

    DriverTask(String name, Priority priority, LinkTask.Work work, boolean needsLink) {
      this.name = name;
      this.turn = io.pult.runtime.internal.schedule.Work.of(priority, this::run);
      this.work = work;
      this.needsLink = needsLink;
    }

    @Override
    public void trigger() {
      triggerAt(0);
    }

    @Override
    public void triggerAt(long nanos) {
      if (place(nanos)) {
        link.loop.wake();
      }
    }

    private synchronized boolean place(long nanos) {
      pendingAt = Math.min(pendingAt, nanos);
      return link.loop.place(turn, pendingAt);
    }

    @Override
    public synchronized void cancel() {
      pendingAt = Loop.NEVER;
      link.loop.cancel(turn);
    }

    private void run() {
      if (needsLink && !link.isUp()) {
        held.add(this);
      } else if (takeTurn()) {
        if (needsLink) {
          link.traces.taskBegins(name);
        }
        link.guard(name, work).ifPresent(link::fail);
        link.traces.taskEnds();
      }
    }

    private synchronized void resume() {
      link.loop.submitAt(turn, pendingAt);
    }

    private synchronized boolean takeTurn() {
      if (pendingAt > clock().nanos()) {
        return false;
      }
      cancel();
      return true;
    }
  }
}
