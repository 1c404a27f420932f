package io.pult.models.railway.internal.driver;

import io.pult.api.Numbers;
import io.pult.api.link.LinkContext;
import io.pult.links.stream.ByteStream;
import io.pult.models.railway.internal.codec.Instruction;
import io.pult.models.railway.internal.codec.Instruction.Plain;
import io.pult.models.railway.internal.codec.Instruction.Switch;
import io.pult.models.railway.internal.codec.Message;
import io.pult.models.railway.internal.codec.Message.Notice;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Sends one instruction at a time and waits for its answer.
 *
 * <p>An acknowledgement does not say what it acknowledges, so none may be on its way when a command
 * goes out. After a broadcast, which a surplus one may follow, the line is left to settle. After a
 * command without an answer the status is asked for first: the interface answers in order, so the
 * status comes behind any late acknowledgement.
 */
final class Exchange implements Line.Listener {
  /** Follows the traffic, in the order in which it came. */
  interface Listener {
    void heard(Message message);

    /** Comes after {@link #heard} of the answer. */
    void answered(Instruction instruction, Message answer);

    void unanswered();

    void garbled();

    void slotChanged(boolean present);
  }

  /** How much of a hurry an instruction is in. */
  enum Haste {
    /** Gives way to urgent work. */
    YIELDING,
    /** Waits for a clear line, but for nothing else. */
    CAREFUL,
    /** Goes out at once, at the price of an uncertain answer. */
    AT_ONCE
  }

  private static final long SLICE = millis(10);
  private static final long SETTLE_AFTER_BROADCAST = millis(150);
  private static final long SETTLE_AFTER_FEEDBACK = millis(50);

  /** The LI101F's own time-out. Urgent work waits no longer than this for the command in flight. */
  private static final long URGENT_PATIENCE = millis(250);

  /** The message that the slot is back may itself be lost, so after this long the line is tried. */
  private static final long SLOT_PATIENCE = millis(30_000);

  private static final Set<Message> BROADCASTS =
      Set.of(Notice.POWER_IS_OFF, Notice.RESUMED, Notice.SERVICE_MODE, Notice.ALL_STOPPED);
  private static final Set<Message> CLEAN_REFUSALS =
      Set.of(
          Notice.BUSY,
          Notice.TRANSFER_ERROR,
          Notice.SEND_AGAIN,
          Notice.UNSUPPORTED,
          Notice.BAD_PARAMETER);

  private final LinkContext context;
  private final Listener listener;
  private final Line line;
  private final Duration timeout;

  /** The instructions whose answer may still come, and until when. */
  private final Map<Instruction, Long> doubts = new HashMap<>();

  private @Nullable Instruction inFlight;
  private @Nullable Outcome outcome;
  private boolean certain;
  private long settledAt;
  private boolean slot = true;
  private long slotTrialAt;

  Exchange(ByteStream stream, LinkContext context, Listener listener) {
    this.context = context;
    this.listener = listener;
    timeout = context.spec().option(RailOptions.ANSWER_TIMEOUT);
    line = new Line(stream, context, this);
  }

  /** Starts anew on a line just opened. An adapter may still deliver old bytes for a moment. */
  void reset() {
    line.reset();
    doubts.clear();
    inFlight = null;
    slot = true;
    settle(SETTLE_AFTER_FEEDBACK);
  }

  boolean hasSlot() {
    return slot;
  }

  /** Listens for a moment. */
  void idle() throws IOException {
    line.receive(now() + SLICE);
  }

  /** Sends once, if it can. It holds the thread for about one answer time-out at most. */
  Outcome attempt(Instruction instruction, Haste haste) throws IOException {
    line.receive(0);
    if (haste != Haste.AT_ONCE) {
      long limit = now() + 2 * SETTLE_AFTER_BROADCAST;
      while (now() < Math.min(settledAt, limit) && !context.urgentWaiting()) {
        idle();
      }
    }
    boolean yields = haste == Haste.YIELDING || (haste == Haste.CAREFUL && now() < settledAt);
    if (yields && context.urgentWaiting()) {
      return Outcome.NOT_YET;
    } else if (!slot) {
      tryLostSlot();
      return Outcome.NOT_YET;
    } else if (haste != Haste.AT_ONCE && isInDoubt(instruction)) {
      if (!exchange(Plain.ASK_STATUS).is(Outcome.Kind.CUT_SHORT)) {
        doubts.clear();
      }
      return Outcome.NOT_YET;
    }
    return exchange(instruction);
  }

  @Override
  public void heard(Message received, boolean unprompted) {
    Message message = received == Notice.ACK && (unprompted || !slot) ? Notice.SLOT_BACK : received;
    if (message == Notice.SLOT_LOST || message == Notice.NO_SLOT) {
      slotTrialAt = now() + SLOT_PATIENCE;
      setSlot(false);
    } else if (message == Notice.SLOT_BACK) {
      setSlot(true);
    } else if (BROADCASTS.contains(message)) {
      settle(SETTLE_AFTER_BROADCAST);
    }
    listener.heard(message);
    Instruction sent = inFlight;
    if (sent != null) {
      AnswerRules.judge(sent, message).ifPresent(kind -> conclude(sent, kind, message));
    }
  }

  @Override
  public void garbled() {
    listener.garbled();
  }

  private Outcome exchange(Instruction instruction) throws IOException {
    certain =
        !AnswerRules.hasAnonymousAnswer(instruction)
            || (now() >= settledAt && !isInDoubt(instruction));
    if (!line.send(instruction, now() + timeout.toNanos())) {
      return unanswered("CTS stays low; if it is not wired, set flow-control: none");
    }
    long sentAt = now();
    Outcome result = awaitAnswer(instruction, sentAt);
    boolean closed =
        result.is(Outcome.Kind.ANSWERED)
            || result.answer().filter(CLEAN_REFUSALS::contains).isPresent();
    if (AnswerRules.hasAnonymousAnswer(instruction) && !(closed && certain)) {
      doubts.put(instruction, sentAt + 3 * timeout.toNanos());
    } else if (closed && doubts.containsKey(instruction)) {
      // That may have been the answer to the sending before, and then another one follows.
      doubts.put(Plain.ASK_STATUS, sentAt + 3 * timeout.toNanos());
    }
    return result;
  }

  private Outcome awaitAnswer(Instruction instruction, long sentAt) throws IOException {
    inFlight = instruction;
    outcome = null;
    try {
      while (true) {
        long waited = now() - sentAt;
        idle();
        Outcome result = outcome;
        if (result != null) {
          return result;
        } else if (waited >= timeout.toNanos() - SLICE) {
          return unanswered("no answer within " + Numbers.format(timeout));
        } else if (waited >= URGENT_PATIENCE - SLICE && context.urgentWaiting()) {
          return Outcome.of(Outcome.Kind.CUT_SHORT, "no answer");
        }
      }
    } finally {
      inFlight = null;
    }
  }

  private void conclude(Instruction sent, Outcome.Kind kind, Message message) {
    inFlight = null;
    boolean answered = kind == Outcome.Kind.ANSWERED;
    outcome = Outcome.of(answered && !certain ? Outcome.Kind.UNCERTAIN : kind, message);
    if (answered && sent instanceof Switch && message != Notice.ACK) {
      settle(SETTLE_AFTER_FEEDBACK);
    }
    if (answered && certain) {
      listener.answered(sent, message);
    }
  }

  private Outcome unanswered(String cause) {
    line.note(() -> cause);
    listener.unanswered();
    return Outcome.of(Outcome.Kind.SILENT, cause);
  }

  private void tryLostSlot() throws IOException {
    if (now() >= slotTrialAt) {
      slotTrialAt = now() + SLOT_PATIENCE;
      if (exchange(Plain.ASK_STATUS).is(Outcome.Kind.ANSWERED)) {
        setSlot(true);
      }
    }
  }

  private void setSlot(boolean present) {
    if (slot != present) {
      slot = present;
      // The interface may now send and acknowledge a command that it had held.
      settle(SETTLE_AFTER_BROADCAST);
      listener.slotChanged(present);
    }
  }

  private boolean isInDoubt(Instruction next) {
    doubts.values().removeIf(until -> until <= now());
    return AnswerRules.hasAnonymousAnswer(next)
        && doubts.keySet().stream().anyMatch(earlier -> !earlier.equals(next));
  }

  private void settle(long nanos) {
    settledAt = Math.max(settledAt, now() + nanos);
  }

  private long now() {
    return context.clock().nanos();
  }

  private static long millis(long count) {
    return TimeUnit.MILLISECONDS.toNanos(count);
  }
}
