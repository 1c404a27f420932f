package io.pult.runtime;

import io.pult.api.Numbers;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Knows what holds a link's thread, and notices when that is for too long. */
final class Watchdog {
  private static final Logger LOG = LoggerFactory.getLogger(Watchdog.class);

  private final Link link;
  private @Nullable Unit unit;
  private String what = "";
  private long since;
  private boolean hung;

  Watchdog(Link link) {
    this.link = link;
  }

  /** The link's thread begins a model's or a driver's code. Returns the time. */
  synchronized long enter(@Nullable Unit device, String name) {
    unit = device;
    what = name;
    since = link.core.clock.nanos();
    return since;
  }

  /** It has returned. Says whether it was declared hung meanwhile. */
  synchronized boolean leave() {
    what = "";
    if (!hung) {
      return false;
    }
    hung = false;
    Thread.interrupted();
    return true;
  }

  /** What holds the thread, for the end of a sentence about the link; empty if nothing does. */
  synchronized String holder() {
    return what.isEmpty() ? "" : ", which " + culprit() + " holds";
  }

  /** Called by the keeper, a few times a second. */
  void check(long now) {
    if (declareHung(now)) {
      link.commands.fail(request -> true, link.failure());
      // Not on this thread: an abort that blocks too would stop every deadline and lease.
      Thread aborter = new Thread(this::abort, "pult-abort-" + link.name());
      aborter.setDaemon(true);
      aborter.start();
      return;
    }
    boolean behind = isSlow(now) || now - link.loop.nextDue() > Job.STALE_AFTER_NANOS;
    for (Unit each : link.units()) {
      if (behind || each.lifecycle.isStarting()) {
        each.jobs().forEach(job -> job.checkFreshness(now));
      }
    }
  }

  private synchronized boolean isSlow(long now) {
    return !what.isEmpty() && now - since > Job.STALE_AFTER_NANOS;
  }

  private synchronized boolean declareHung(long now) {
    Duration limit = link.spec.option(CommonOptions.HANG_TIMEOUT);
    if (hung || what.isEmpty() || now - since < limit.toNanos()) {
      return false;
    }
    hung = true;
    link.hung(unit, culprit() + " has not returned in " + Numbers.format(limit));
    link.loop.interrupt();
    return true;
  }

  private String culprit() {
    return unit == null ? "the driver's " + what : what + " of " + unit.name();
  }

  private void abort() {
    try {
      link.driver().abort();
    } catch (RuntimeException e) {
      LOG.error("link {} could not be aborted", link.name(), e);
    }
  }
}
