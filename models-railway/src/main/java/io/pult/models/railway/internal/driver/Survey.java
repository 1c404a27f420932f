package io.pult.models.railway.internal.driver;

import io.pult.api.link.LinkContext;
import io.pult.api.link.LinkTask;
import io.pult.api.link.Priority;
import io.pult.models.railway.internal.codec.Instruction;
import io.pult.models.railway.internal.codec.Instruction.AskFeedback;
import io.pult.models.railway.internal.codec.Instruction.AskLoco;
import io.pult.models.railway.internal.codec.Instruction.Plain;
import io.pult.models.railway.internal.codec.Instruction.Topic;
import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * Keeps the picture of the layout fresh, with one question at a time when nothing else waits. A
 * handset's changes to a loco are not broadcast, and any broadcast can be lost. The status question
 * is also the keep-alive that LI-USB-Ethernet needs.
 */
final class Survey {
  private static final Duration STATUS_PERIOD = Duration.ofSeconds(2);
  private static final Duration HELD_LOCO_PERIOD = Duration.ofSeconds(5);
  private static final Duration SLOW_PERIOD = Duration.ofSeconds(10);
  private static final Duration VERSION_PERIOD = Duration.ofMinutes(10);
  private static final long PAUSE = TimeUnit.MILLISECONDS.toNanos(5);
  private static final long WAIT = TimeUnit.MILLISECONDS.toNanos(100);
  private static final int MISSES_TO_FORGET = 3;

  private static final class Entry {
    long askedAt;
    boolean wanted = true;
    boolean busy;
    int misses;
  }

  private final Railway railway;
  private final LinkContext context;
  private final LinkTask task;
  private final Map<Instruction, Entry> entries = new LinkedHashMap<>();

  Survey(Railway railway, LinkContext context) {
    this.railway = railway;
    this.context = context;
    task = context.task("survey", Priority.PERIODIC, this::run);
    Stream.of(Plain.ASK_STATUS, Plain.ASK_STATION_VERSION, Plain.ASK_INTERFACE_VERSION)
        .forEach(question -> entries.put(question, new Entry()));
  }

  /** Asks a question soon, and from then on now and again. */
  void add(Instruction question) {
    if (entries.putIfAbsent(question, new Entry()) == null) {
      task.trigger();
    }
  }

  /** Asks a question soon, if it is one of the survey's. */
  void hurry(Instruction question) {
    Entry entry = entries.get(question);
    if (entry != null) {
      entry.wanted = true;
      task.trigger();
    }
  }

  /** Asks everything soon, as news may have been lost. */
  void hurryAll() {
    entries.values().forEach(entry -> entry.wanted = true);
    task.trigger();
  }

  /** Starts anew, with what went unanswered too. */
  void restart() {
    entries.values().forEach(entry -> entry.misses = 0);
    hurryAll();
  }

  void answered(Instruction question) {
    Entry entry = entries.get(question);
    if (entry != null) {
      entry.askedAt = context.clock().nanos();
      entry.wanted = false;
      entry.misses = 0;
    }
  }

  /** Whether the station has stopped answering a question, so that waiting for it is no use. */
  boolean isIgnored(Instruction question) {
    Entry entry = entries.get(question);
    return entry != null && entry.misses >= MISSES_TO_FORGET;
  }

  private void run() throws IOException {
    railway.contact.check();
    long now = context.clock().nanos();
    Instruction question = next();
    long due = due(question);
    if (due > now
        || railway.isProgramming()
        || (railway.exchange.hasSlot() && railway.debts.isNear())) {
      task.triggerAt(Math.max(due, now + (due > now ? 0 : WAIT)));
      return;
    }
    Outcome outcome = railway.exchange.attempt(question, Exchange.Haste.YIELDING);
    Entry entry = Objects.requireNonNull(entries.get(question));
    if (!outcome.is(Outcome.Kind.NOT_YET) && !outcome.is(Outcome.Kind.ANSWERED)) {
      entry.askedAt = context.clock().nanos();
      entry.busy = outcome.is(Outcome.Kind.AGAIN);
      entry.misses = Math.min(entry.misses + 1, 2 * MISSES_TO_FORGET);
      // A station that refuses a question never told anything that could now grow old.
      if (outcome.is(Outcome.Kind.REFUSED)) {
        entry.misses = 2 * MISSES_TO_FORGET;
      } else if (entry.misses >= MISSES_TO_FORGET && !isAboutHeldLoco(question)) {
        railway.layout().forget(question);
      }
    }
    task.triggerAt(context.clock().nanos() + (railway.exchange.hasSlot() ? PAUSE : WAIT));
  }

  private Instruction next() {
    return railway.contact.isLost()
        ? Plain.ASK_STATUS
        : Collections.min(entries.keySet(), Comparator.comparingLong(this::due));
  }

  /** A wanted question is due since it was last asked, so that a hurry starves no other. */
  private long due(Instruction question) {
    Entry entry = Objects.requireNonNull(entries.get(question));
    if (question instanceof AskLoco ask
        && ask.topic() == Topic.HIGH_FUNCTIONS
        && !railway.layout().isVersion36().orElse(false)) {
      return Long.MAX_VALUE;
    } else if (entry.misses > 0) {
      // Only a question that meets silence holds the line for long.
      long backOff = WAIT << (3 * entry.misses / 2);
      return entry.askedAt
          + (question == Plain.ASK_STATUS || entry.busy
              ? Math.min(backOff, STATUS_PERIOD.toNanos())
              : backOff);
    }
    return entry.askedAt + (entry.wanted ? 0 : period(question).toNanos());
  }

  private boolean isAboutHeldLoco(Instruction question) {
    return question instanceof AskLoco ask && railway.layout().loco(ask.loco()).held;
  }

  private Duration period(Instruction question) {
    if (question instanceof AskLoco) {
      return isAboutHeldLoco(question) ? HELD_LOCO_PERIOD : context.spec().option(RailOptions.POLL);
    } else if (question instanceof AskFeedback) {
      return SLOW_PERIOD;
    }
    return question == Plain.ASK_STATUS ? STATUS_PERIOD : VERSION_PERIOD;
  }
}
