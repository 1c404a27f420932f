package io.pult.testkit;

import io.pult.api.Clock;
import io.pult.api.PultException;
import io.pult.api.TraceEntry;
import io.pult.api.TraceEntry.Kind;
import io.pult.runtime.Playback;
import io.pult.runtime.Session;
import io.pult.runtime.TraceFile;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Walks through a trace: begins the work that each cause names, and holds the model to the rest.
 */
final class Player {
  /** The first place at which the model and the trace part. */
  record Difference(int line, String expected, String actual, @Nullable Mark work) {}

  private final List<Mark> marks;
  private final Predicate<TraceEntry> compared;

  /** A byte stream's IN lines. Its input is in the RAW lines, so these only tell the time. */
  private final Deque<Mark> readings = new ArrayDeque<>();

  private final Set<String> devices;
  private final boolean fromReset;

  /** The devices whose state has been restored, and those of which it is being restored. */
  private final Set<String> joined = new HashSet<>();

  private final Set<String> joining = new HashSet<>();

  private @Nullable TestController pult;
  private @Nullable Playback playback;
  private @Nullable Difference difference;
  private @Nullable Mark work;
  private long workNanos;
  private int next;
  private int played;
  private boolean running;

  Player(List<Mark> marks, Predicate<TraceEntry> compared, Set<String> devices, boolean fromReset) {
    boolean mil = marks.get(0).facts().is("type", "mil");
    marks.stream().filter(mark -> !mil && mark.is(Kind.IN)).forEach(readings::add);
    this.marks = marks.stream().filter(mark -> mil || !mark.is(Kind.IN)).toList();
    this.compared = compared;
    this.devices = devices;
    this.fromReset = fromReset;
  }

  Optional<Difference> play(TestController controller) {
    pult = controller;
    playback = controller.playback();
    Mark link = marks.get(0);
    controller.clock().sleepUntil(link.facts().number("at"));
    controller.clock().setWall(Instant.ofEpochMilli(link.entry().timeMicros() / 1000));
    try (Session session = controller.controller().connect("replay")) {
      session.trace(
          link.entry().text(),
          stream -> Stream.generate(stream::poll).takeWhile(Objects::nonNull).forEach(this::heard));
      carryOut(marks.get(next++));
      while (next < marks.size() && difference == null) {
        take(marks.get(next));
      }
    }
    return Optional.ofNullable(difference);
  }

  /** How many EQMs were run. */
  int played() {
    return played;
  }

  /**
   * The next line, if the running work has got to it. Throws where the link failed.
   *
   * <p>After a difference it throws too, to unwind a driver that would try again and again.
   */
  Optional<Mark> upcoming() throws IOException {
    if (running && difference != null) {
      throw new IOException("the model has left the trace");
    }
    Optional<Mark> mark = peek();
    if (mark.filter(Mark::isFailure).isPresent()) {
      throw new IOException(mark.get().facts().text("down"));
    }
    return mark;
  }

  Optional<Mark> peek() {
    return running && difference == null && next < marks.size()
        ? Optional.of(marks.get(next))
        : Optional.empty();
  }

  /** Passes the next line at its time, and lets the clients do what they did right after it. */
  void pass() {
    Mark mark = marks.get(next++);
    catchUp(mark);
    int end = next;
    while (end < marks.size() && marks.get(end).is(Kind.USR)) {
      end++;
    }
    if (end > next
        && end < marks.size()
        && !marks.get(end).isCause()
        && !marks.get(end).is(Kind.STATE)) {
      List<Mark> during = marks.subList(next, end);
      next = end;
      during.stream().filter(usr -> joined.contains(usr.device())).forEach(this::carryOut);
    }
  }

  Clock clock() {
    return Objects.requireNonNull(pult).clock();
  }

  private void take(Mark mark) {
    if (mark.isCause()) {
      joining.clear();
      begin(mark);
      return;
    }
    next++;
    if (mark.is(Kind.STATE)) {
      if (mark.facts().is("state", fromReset ? "restart" : "device")
          && devices.contains(mark.device())
          && joined.add(mark.device())) {
        joining.add(mark.device());
      }
      if (joining.contains(mark.device())) {
        carryOut(mark);
      }
    } else if (mark.isFailure()
        || ((mark.is(Kind.USR) || mark.is(Kind.VALUE)) && joined.contains(mark.device()))) {
      // It belongs to no work, or to work that is passed over; its effect counts all the same.
      carryOut(mark);
    }
  }

  private void begin(Mark cause) {
    boolean needed =
        cause.is(Kind.EQM)
            ? joined.contains(cause.device())
            : !joined.isEmpty() || !cause.facts().is("by", "task");
    int at = next;
    work = cause;
    workNanos = cause.facts().number("at");
    clock().sleepUntil(workNanos);
    running = needed;
    if (!needed || cause.is(Kind.DRIVER)) {
      pass();
    }
    boolean ran = needed && carryOut(cause);
    running = false;
    if (!ran) {
      next = Math.max(next, at + 1);
      return;
    }
    played += cause.is(Kind.EQM) ? 1 : 0;
    for (int i = next; i < marks.size() && (i == at || !marks.get(i).isCause()); i++) {
      if (isEffect(marks.get(i).entry())) {
        differ(marks.get(i), marks.get(i).toString(), "nothing more");
      }
    }
  }

  private boolean carryOut(Mark mark) {
    try {
      return Objects.requireNonNull(playback).play(mark.entry());
    } catch (RuntimeException e) {
      differ(
          mark,
          mark.toString(),
          (e instanceof PultException refusal ? refusal.code() + ": " : "") + e.getMessage());
      return false;
    }
  }

  private void heard(TraceEntry entry) {
    if (entry.kind() == Kind.IN) {
      understood();
    }
    if (!isEffect(entry) || peek().isEmpty()) {
      return;
    }
    // The driver's own line for an opening or a task has been passed already.
    Mark mark = marks.get(next);
    if (entry.kind() == Kind.DRIVER && !Mark.of(0, entry).isFailure()) {
      return;
    }
    boolean beyond =
        !mark.equals(work) && (mark.isCause() || mark.is(Kind.USR) || mark.is(Kind.STATE));
    if (!beyond && mark.matches(entry)) {
      pass();
    } else {
      differ(
          beyond ? marks.get(next - 1) : mark,
          beyond ? "nothing more after this line" : mark.toString(),
          TraceFile.format(entry));
    }
  }

  private boolean isEffect(TraceEntry entry) {
    return switch (entry.kind()) {
      case OUT, EQM, DRIVER -> true;
      case VALUE -> compared.test(entry);
      default -> false;
    };
  }

  private void differ(Mark mark, String expected, String actual) {
    if (difference == null) {
      difference =
          new Difference(
              mark.number(),
              expected,
              actual,
              mark.equals(work) || !mark.is(Kind.USR) ? work : null);
    }
  }

  private void catchUp(Mark mark) {
    if (work != null) {
      // Stamps are whole microseconds. A timer set from a later time than the true one would not be
      // due.
      clock()
          .sleepUntil(
              workNanos + 1000 * (mark.entry().timeMicros() - work.entry().timeMicros() - 1));
    }
  }

  /**
   * A driver may note when it understood an answer, which on a busy machine is well after the read.
   */
  private void understood() {
    while (work != null && !readings.isEmpty() && readings.getFirst().number() < work.number()) {
      readings.removeFirst();
    }
    if (!readings.isEmpty()
        && peek().filter(mark -> readings.getFirst().number() < mark.number()).isPresent()) {
      catchUp(readings.removeFirst());
    }
  }
}
