package io.pult.runtime;

import io.pult.api.ErrorCode;
import io.pult.api.PultException;
import io.pult.api.link.Priority;
import io.pult.api.timing.TimingEvent;
import io.pult.runtime.internal.model.Form;
import io.pult.runtime.internal.schedule.Loop;
import io.pult.runtime.internal.schedule.Work;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The requests that wait for one link. Each client's run in their order, and clients take turns, so
 * that one who floods the queue delays the others by one command each. Safe for any thread; replies
 * go out with no lock held.
 */
final class CommandQueue {
  /** Deadlines that lie closer together than this are met in one pass. */
  private static final long SWEEP_NANOS = 1_000_000;

  /** A place in the queue, which a newer write can take over. */
  private static final class Ticket {
    final Session session;
    Pending request;

    /** Whether its write gave way to another client's, which waits in that client's order. */
    boolean vacated;

    Ticket(Pending request) {
      this.session = request.session;
      this.request = request;
    }
  }

  private final Link link;
  private final Work urgentWork = Work.of(Priority.URGENT, () -> serve(true));
  private final Work usualWork = Work.of(Priority.COMMAND, () -> serve(false));
  private final Work sweepWork = Work.of(Priority.URGENT, this::sweep);

  private final Set<Pending> open = new LinkedHashSet<>();
  private final ArrayDeque<Ticket> urgent = new ArrayDeque<>();

  /** In the order of whose turn it is. */
  private final Map<Session, ArrayDeque<Ticket>> byClient = new LinkedHashMap<>();

  /** Waiting for the command event. */
  private final ArrayDeque<Ticket> gated = new ArrayDeque<>();

  /** Released by a command event, but the next pulse began before their turn. */
  private final ArrayDeque<Ticket> gatedAgain = new ArrayDeque<>();

  /** Waiting for a device's start, or for the steps of an earlier request for the same property. */
  private final Map<Unit, ArrayDeque<Ticket>> parked = new HashMap<>();

  private final Map<Unit, Ticket> newest = new HashMap<>();
  private final AtomicInteger inits = new AtomicInteger();
  private @Nullable TimingEvent gateEvent;
  private long sweepDue = Loop.NEVER;

  CommandQueue(Link link) {
    this.link = link;
  }

  synchronized int size() {
    return open.size();
  }

  /** Takes a request, or throws OVERLOADED. */
  void add(Pending request) {
    Target target = request.target;
    Work wake = null;
    synchronized (this) {
      int limit = link.core.limits.linkQueue();
      if (open.size() >= limit + (target.form.isUrgent() ? Limits.URGENT_RESERVE : 0)) {
        throw ErrorCode.OVERLOADED.because(
            "link "
                + link.name()
                + " has "
                + open.size()
                + " requests waiting, and the limit is "
                + limit);
      }
      keepDeadline(request);
      if (!supersede(request)) {
        wake = enqueue(new Ticket(request));
      }
    }
    if (wake != null) {
      link.loop.submit(wake);
    }
  }

  /** Ends a request at its deadline, unless it has ended by then. */
  synchronized void keepDeadline(Pending request) {
    if (!request.isEnded()) {
      if (open.add(request) && isInit(request)) {
        inits.incrementAndGet();
      }
      if (request.deadline < sweepDue) {
        sweepDue = request.deadline;
        link.core.keeper.submitAt(sweepWork, sweepDue);
      }
    }
  }

  synchronized void forget(Pending request) {
    if (open.remove(request) && isInit(request)) {
      inits.decrementAndGet();
    }
  }

  synchronized List<Pending> takeSuperseded(Pending request) {
    List<Pending> older = request.superseded == null ? List.of() : List.copyOf(request.superseded);
    request.superseded = null;
    return older;
  }

  /** Those that have waited may run until the event's pulse ends; without an event, from now on. */
  synchronized void openGate(@Nullable TimingEvent event) {
    gateEvent = event;
    putBack(gatedAgain);
    gatedAgain.clear();
    gated.forEach(ticket -> queueOf(ticket.session).addLast(ticket));
    gated.clear();
    link.loop.submit(usualWork);
  }

  /** Puts a device's parked requests back, ahead of their clients' later ones. */
  synchronized void unpark(Unit unit) {
    ArrayDeque<Ticket> waiting = parked.remove(unit);
    if (waiting != null) {
      putBack(waiting);
    }
  }

  private void putBack(ArrayDeque<Ticket> waiting) {
    waiting
        .descendingIterator()
        .forEachRemaining(
            ticket -> {
              boolean isUrgent = ticket.request.target.form.isUrgent();
              (isUrgent ? urgent : queueOf(ticket.session)).addFirst(ticket);
              link.loop.submit(isUrgent ? urgentWork : usualWork);
            });
  }

  /** Runs the urgent requests that wait, before the link closes. Only for the link's thread. */
  void drainUrgent() {
    for (int left = size(); left > 0; left--) {
      serve(true);
    }
  }

  /** Refuses a write to the table that its client's own queued INIT would undo. */
  void requireNoInitAhead(Pending write) {
    if (inits.get() > 0 && hasInitAhead(write)) {
      throw ErrorCode.WRONG_STATE.because(
          write.target
              + " was not written, since this connection's INIT has not run yet and would undo it");
    }
  }

  private synchronized boolean hasInitAhead(Pending write) {
    return open.stream()
        .anyMatch(
            other ->
                isInit(other)
                    && !other.begun
                    && other.session.equals(write.session)
                    && other.target.unit.equals(write.target.unit));
  }

  private static boolean isInit(Pending request) {
    return request.target.form.kind() == Form.Kind.COLD_START;
  }

  /** Refuses requests that have not begun. */
  void refuse(Predicate<Target> which, String reason) {
    end(
        request -> !request.begun && which.test(request.target),
        request ->
            request.fail(
                ErrorCode.WRONG_STATE.because(request.target + " was not sent: " + reason)));
  }

  void fail(Predicate<Pending> which, PultException failure) {
    end(which, request -> request.fail(failure));
  }

  private @Nullable Work enqueue(Ticket ticket) {
    Target target = ticket.request.target;
    newest.put(target.unit, ticket);
    if (target.form.isUrgent()) {
      urgent.addLast(ticket);
      return urgentWork;
    } else if (Commands.waitsForEvent(target)) {
      gated.addLast(ticket);
      return null;
    }
    queueOf(ticket.session).addLast(ticket);
    return usualWork;
  }

  /** Lets the device's last write give way, if it may. Says whether the request took its place. */
  private boolean supersede(Pending request) {
    Ticket ticket = request.target.form.latestWins() ? newest.get(request.target.unit) : null;
    if (ticket == null
        || ticket.request.isEnded()
        || !ticket.request.target.isSame(request.target)) {
      return false;
    }
    Pending old = ticket.request;
    ArrayDeque<Pending> older = old.superseded != null ? old.superseded : new ArrayDeque<>();
    while (!older.isEmpty() && older.getFirst().isEnded()) {
      older.removeFirst();
    }
    older.addLast(old);
    old.superseded = null;
    request.superseded = older;
    ticket.vacated = !ticket.session.equals(request.session);
    if (!ticket.vacated) {
      ticket.request = request;
    }
    return !ticket.vacated;
  }

  private void serve(boolean isUrgent) {
    Pending request = take(isUrgent);
    while (request != null) {
      Commands.run(request);
      request = request.begun ? null : heir(request);
    }
  }

  /** Whether nothing is left to run in this place, once an heir has been put there. */
  private boolean isSpent(Ticket ticket) {
    if (ticket.vacated) {
      return true;
    }
    Pending heir = ticket.request.isEnded() ? heir(ticket.request) : ticket.request;
    if (heir != null) {
      ticket.request = heir;
    }
    return heir == null;
  }

  /** The newest open write that gave way to one which was withdrawn. It inherits the older ones. */
  private synchronized @Nullable Pending heir(Pending withdrawn) {
    ArrayDeque<Pending> older = withdrawn.superseded;
    withdrawn.superseded = null;
    while (older != null && !older.isEmpty()) {
      Pending heir = older.removeLast();
      if (!heir.isEnded()) {
        heir.superseded = older;
        return heir;
      }
    }
    return null;
  }

  private synchronized @Nullable Pending take(boolean isUrgent) {
    Pending taken = null;
    while (taken == null && !(isUrgent ? urgent.isEmpty() : byClient.isEmpty())) {
      Ticket ticket = isUrgent ? urgent.removeFirst() : nextInTurn();
      Target target = ticket.request.target;
      if (!isUrgent
          && !isSpent(ticket)
          && Commands.waitsForEvent(target)
          && (gateEvent == null || link.core.timing.isOver(gateEvent))) {
        gatedAgain.addLast(ticket);
      } else if (!isSpent(ticket) && (Commands.mustWait(target) || wouldOvertake(ticket))) {
        parked.computeIfAbsent(target.unit, unit -> new ArrayDeque<>()).addLast(ticket);
      } else {
        newest.remove(target.unit, ticket);
        taken = isSpent(ticket) ? null : ticket.request;
      }
    }
    if (!(isUrgent ? urgent.isEmpty() : byClient.isEmpty())) {
      link.loop.submit(isUrgent ? urgentWork : usualWork);
    }
    return taken;
  }

  /** Whether a set-point that its client wrote before, to the same device, is still parked. */
  private boolean wouldOvertake(Ticket ticket) {
    ArrayDeque<Ticket> waiting = parked.get(ticket.request.target.unit);
    return waiting != null
        && keepsOrder(ticket)
        && waiting.stream()
            .anyMatch(
                earlier ->
                    earlier.session.equals(ticket.session)
                        && earlier.request.target.form.latestWins());
  }

  private static boolean keepsOrder(Ticket ticket) {
    Target target = ticket.request.target;
    return target.form.kind() == Form.Kind.EQM
        && !target.form.isUrgent()
        && !target.info.propertyClass().isRead();
  }

  private Ticket nextInTurn() {
    Session client = byClient.keySet().iterator().next();
    ArrayDeque<Ticket> queue = Objects.requireNonNull(byClient.remove(client));
    Ticket ticket = queue.removeFirst();
    if (!queue.isEmpty()) {
      byClient.put(client, queue);
    }
    return ticket;
  }

  private ArrayDeque<Ticket> queueOf(Session client) {
    return byClient.computeIfAbsent(client, key -> new ArrayDeque<>(4));
  }

  private void sweep() {
    long now = link.core.clock.nanos();
    end(
        request -> request.deadline <= now,
        request -> request.timeOut(Commands.hindrance(request.target)));
    synchronized (this) {
      sweepDue =
          Math.max(
              now + SWEEP_NANOS,
              open.stream().mapToLong(request -> request.deadline).min().orElse(Loop.NEVER));
      link.core.keeper.submitAt(sweepWork, sweepDue);
    }
  }

  private void end(Predicate<Pending> which, Consumer<Pending> how) {
    List<Pending> chosen;
    synchronized (this) {
      chosen = open.stream().filter(which).toList();
    }
    if (!chosen.isEmpty()) {
      chosen.forEach(how);
      dropEnded();
    }
  }

  private synchronized void dropEnded() {
    Predicate<Ticket> ended = this::isSpent;
    urgent.removeIf(ended);
    gated.removeIf(ended);
    gatedAgain.removeIf(ended);
    newest.values().removeIf(ended);
    byClient.values().removeIf(queue -> queue.removeIf(ended) && queue.isEmpty());
    parked.values().removeIf(queue -> queue.removeIf(ended) && queue.isEmpty());
  }
}
