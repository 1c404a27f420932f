package io.pult.models.railway.internal.driver;

import io.pult.api.Clock;
import io.pult.api.ErrorCode;
import io.pult.api.PultException;
import io.pult.api.link.LinkContext;
import io.pult.api.link.LinkTask;
import io.pult.api.link.Priority;
import io.pult.models.railway.internal.codec.Instruction;
import io.pult.models.railway.internal.codec.Instruction.Plain;
import java.io.IOException;
import java.time.Duration;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * The stops and coil-offs that are owed to the layout. They go ahead of all other work, and outlive
 * the request that caused them, a time-out and a reconnect. There is one debt for each instruction,
 * so their number is bounded by the addresses.
 */
final class Debts {
  /** One instruction that must get through. */
  static final class Debt {
    private final Instruction instruction;
    private long due;
    private int sendings;
    private boolean careful;
    private boolean paid;
    private Optional<PultException> failure = Optional.empty();

    private Debt(Instruction instruction, long due) {
      this.instruction = instruction;
      this.due = due;
    }

    long due() {
      return due;
    }

    /** Whether it is confirmed. Throws once its first round of repeats is used up. */
    boolean isPaid() {
      if (!paid && failure.isPresent()) {
        throw failure.get();
      }
      return paid;
    }
  }

  private static final int ROUNDS = 3;
  private static final long ROUND_PAUSE = TimeUnit.SECONDS.toNanos(5);
  private static final long REPEAT_PAUSE = TimeUnit.MILLISECONDS.toNanos(20);
  private static final long FINISH_LIMIT = TimeUnit.SECONDS.toNanos(2);
  private static final long GIVE_WAY_LIMIT = TimeUnit.MILLISECONDS.toNanos(100);
  private static final long NEVER = Long.MAX_VALUE;

  private final Railway railway;
  private final LinkContext context;
  private final Clock clock;
  private final LinkTask task;
  private final Map<Instruction, Debt> owed = new LinkedHashMap<>();
  private long giveWayUntil = NEVER;
  private boolean finishing;

  Debts(Railway railway, LinkContext context) {
    this.railway = railway;
    this.context = context;
    clock = context.clock();
    task = context.task("stops and coils", Priority.URGENT, this::pay);
  }

  Debt owe(Instruction instruction, Duration delay) {
    long due = clock.nanos() + delay.toNanos();
    Debt debt = owed.computeIfAbsent(instruction, key -> new Debt(key, due));
    debt.due = due;
    debt.sendings = 0;
    debt.careful = false;
    debt.failure = Optional.empty();
    arm();
    return debt;
  }

  /** Ends the debts that a confirmed instruction pays or overrules. */
  void answered(Instruction instruction) {
    Debt debt = owed.remove(instruction);
    if (debt != null) {
      debt.paid = true;
    }
    if (instruction == Plain.RESUME) {
      Stream.of(Plain.STOP_ALL, Plain.POWER_OFF)
          .map(owed::remove)
          .filter(Objects::nonNull)
          .forEach(
              overruled ->
                  overruled.failure =
                      Optional.of(ErrorCode.WRONG_STATE.because("operation was resumed first")));
    }
  }

  /** Whether one falls due so soon that a question would be in its way. */
  boolean isNear() {
    long soon = clock.nanos() + railway.option(RailOptions.ANSWER_TIMEOUT).toNanos();
    return owed.values().stream().anyMatch(debt -> debt.failure.isEmpty() && debt.due < soon);
  }

  /** Whether one is in its first round of repeats. */
  boolean isPressing() {
    return owed.values().stream().anyMatch(debt -> debt.failure.isEmpty());
  }

  /** Those that have failed and are still owed, in words. */
  List<String> overdue() {
    return owed.values().stream()
        .filter(debt -> debt.failure.isPresent())
        .map(debt -> Words.of(debt.instruction))
        .toList();
  }

  /** Gives those that rest a new start, as the interface is back. */
  void revive() {
    for (Debt debt : owed.values()) {
      if (debt.failure.isPresent()) {
        debt.due = clock.nanos();
        debt.sendings = 0;
      }
    }
    arm();
  }

  /** Sends what is most pressing, once: a stop first, but nothing twice before another's turn. */
  void pay() throws IOException {
    task.cancel();
    try {
      Optional<Debt> next =
          owed.values().stream()
              .filter(debt -> debt.due <= clock.nanos())
              .min(
                  Comparator.<Debt>comparingInt(debt -> debt.sendings)
                      .thenComparing(debt -> !(debt.instruction instanceof Plain)));
      if (next.isPresent() && givesWay(next.get())) {
        return;
      }
      giveWayUntil = NEVER;
      if (next.isPresent()) {
        send(next.get());
      }
    } finally {
      arm();
    }
  }

  /** Pays what it can before the link closes for good, cutting pulses short. */
  void finish() throws IOException {
    finishing = true;
    revive();
    owed.values().forEach(debt -> debt.due = clock.nanos());
    long end = clock.nanos() + FINISH_LIMIT;
    while (!owed.isEmpty() && clock.nanos() < end) {
      pay();
      railway.exchange.idle();
    }
  }

  /**
   * Urgent work that waits may be a stop-all, which must be the next frame. The requests ahead of
   * it only become debts, so the wait is short; its limit keeps a flood from holding a coil on.
   */
  private boolean givesWay(Debt debt) {
    if (finishing || debt.instruction instanceof Plain || !context.urgentWaiting()) {
      return false;
    }
    giveWayUntil = Math.min(giveWayUntil, clock.nanos() + GIVE_WAY_LIMIT);
    return clock.nanos() < giveWayUntil;
  }

  private void send(Debt debt) throws IOException {
    Outcome outcome =
        railway.exchange.attempt(
            debt.instruction, debt.careful ? Exchange.Haste.CAREFUL : Exchange.Haste.AT_ONCE);
    debt.due = clock.nanos() + REPEAT_PAUSE;
    if (outcome.is(Outcome.Kind.UNCERTAIN) && !debt.careful) {
      debt.careful = true;
    } else if (!outcome.is(Outcome.Kind.NOT_YET) && !debt.paid) {
      missed(debt, outcome);
    }
  }

  private void missed(Debt debt, Outcome outcome) {
    int sendings = ++debt.sendings;
    int round = railway.sendings();
    boolean isStop = debt.instruction == Plain.STOP_ALL;
    railway.missed(debt.instruction, outcome);
    if (sendings % round == 0) {
      debt.due = sendings < ROUNDS * round ? clock.nanos() + ROUND_PAUSE : NEVER;
    }
    if ((sendings >= round || (railway.isStrict(outcome) && !isStop)) && debt.failure.isEmpty()) {
      PultException failure = outcome.failure(debt.instruction, sendings);
      debt.failure = Optional.of(failure);
      if (outcome.is(Outcome.Kind.CUT_SHORT)) {
        railway.incident(Health.NO_ANSWER, failure.getMessage());
      }
      railway.doubt(debt.instruction);
      railway.stopAll(failure.getMessage());
    }
  }

  /** Whether an instruction is owed, however often it has failed. */
  boolean owes(Instruction instruction) {
    return owed.containsKey(instruction);
  }

  private void arm() {
    task.cancel();
    owed.values().stream()
        .mapToLong(Debt::due)
        .filter(due -> due != NEVER)
        .min()
        .ifPresent(task::triggerAt);
  }
}
