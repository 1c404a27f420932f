package io.pult.models.railway.internal.driver;

import io.pult.api.ErrorCode;
import io.pult.api.PultException;
import io.pult.api.config.Option;
import io.pult.api.link.LinkContext;
import io.pult.api.model.Device;
import io.pult.links.stream.ByteStream;
import io.pult.models.railway.internal.codec.Instruction;
import io.pult.models.railway.internal.codec.Instruction.AskFeedback;
import io.pult.models.railway.internal.codec.Instruction.AskLoco;
import io.pult.models.railway.internal.codec.Instruction.Plain;
import io.pult.models.railway.internal.codec.Instruction.Topic;
import io.pult.models.railway.internal.codec.Message.Notice;
import io.pult.models.railway.internal.codec.Nibble;
import io.pult.models.railway.internal.codec.Steps;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/**
 * An XpressNet link as its devices' EQMs see it. It holds the parts together, and the fault policy.
 */
public final class Railway {
  /** The interrupt of a device whose part of the layout has been read or has changed. */
  public static final String CHANGED = "changed";

  /** The interrupt that tells every device of a stop, so that it drops the speeds still queued. */
  public static final String HALTED = "halted";

  /** Why such a request is refused. */
  public static final String OVERTAKEN = "a stop came before this was confirmed";

  final Exchange exchange;
  final Debts debts;
  final Survey survey;
  final Contact contact;
  final Turns turns = new Turns();

  private final LinkContext context;
  private final Layout layout = new Layout(this::announce);
  private final Health health = new Health(() -> announce(Plain.ASK_STATUS));
  private final Map<Instruction, Set<String>> watchers = new HashMap<>();
  private final Set<String> stations = new HashSet<>();
  private int halts;
  private boolean programming;

  Railway(ByteStream stream, LinkContext context) {
    this.context = context;
    exchange = new Exchange(stream, context, new Follower(this));
    debts = new Debts(this, context);
    survey = new Survey(this, context);
    contact = new Contact(this, context.clock());
  }

  public Layout layout() {
    return layout;
  }

  public Health health() {
    return health;
  }

  public boolean hasContact() {
    return !contact.isLost();
  }

  public boolean hasSlot() {
    return exchange.hasSlot();
  }

  /** The stops and coil-offs that have used up their repeats and are still owed, in words. */
  public List<String> overdue() {
    return debts.overdue();
  }

  /** The number on the wire of the accessory that a handset calls {@code address}. */
  public int accessory(int address) {
    return RailOptions.accessory(context.spec(), address);
  }

  /** Tells a device of the track, the versions, feedback and errors, which start from none. */
  public void watchStation(String device) {
    stations.add(device);
    if (hasContact() && hasSlot()) {
      health.clear();
    }
    survey.restart();
  }

  public void watchLoco(String device, int address, Steps steps) {
    LocoState loco = layout.loco(address);
    loco.steps = steps;
    watch(device, loco.question(Topic.INFO));
    watch(device, loco.question(Topic.HIGH_FUNCTIONS));
  }

  public void watchAccessory(String device, int accessory) {
    watch(device, AskFeedback.about(accessory));
  }

  /** The line has opened: nothing is known, and what is owed goes first. */
  void opened() {
    turns.clear();
    programming = false;
    exchange.reset();
    contact.opened();
    layout.forgetAll();
    regained();
  }

  void regained() {
    debts.revive();
    survey.restart();
    announce(Plain.ASK_STATUS);
  }

  /** A command to the layout, which is refused in service mode. */
  Job command(Supplier<Instruction> source) {
    return new Transaction(
        this,
        Transaction.Stake.COMMAND,
        () -> {
          requireOperation();
          return source.get();
        });
  }

  /** Owes an instruction from now on, and gives the job that sends it and waits for its answer. */
  Job insist(Instruction instruction) {
    Debts.Debt debt = debts.owe(instruction, Duration.ZERO);
    Job send =
        device -> {
          debts.pay();
          return Job.DONE;
        };
    Job await =
        device -> {
          if (debt.isPaid()) {
            return Job.DONE;
          }
          requireInTime(device, 1);
          return Job.SOON;
        };
    // The pause lets the devices drop their queued speeds before the caller can send new ones.
    Iterator<Duration> once = List.of(Duration.ZERO).iterator();
    return Job.inOrder(send, await, device -> once.hasNext() ? Optional.of(once.next()) : Job.DONE);
  }

  /** Calls off every speed and resume that has not been confirmed. */
  void halt() {
    halts++;
    layout.locos().forEach(loco -> loco.setSinceHalt = false);
    context.interrupt(HALTED);
  }

  int halts() {
    return halts;
  }

  /** Gives a check that throws if the layout has been halted since this call. */
  Runnable haltGuard() {
    int before = halts;
    return () -> {
      if (halts != before) {
        throw ErrorCode.WRONG_STATE.because(OVERTAKEN);
      }
    };
  }

  /** Stops all trains because of a fault. */
  void stopAll(String cause) {
    health.stopped(cause);
    if (!debts.owes(Plain.STOP_ALL)) {
      halt();
      debts.owe(Plain.STOP_ALL, Duration.ZERO);
    }
  }

  /** An error of the link, by its code in LINKERROR. Slots come and go while a CV is programmed. */
  void incident(int code, String text) {
    health.record(code, text);
    if (option(RailOptions.FAULTS) == RailOptions.Faults.STRICT && !isProgramming()) {
      stopAll(text);
    }
  }

  /** Records a sending of a command that was not confirmed. */
  void missed(Instruction instruction, Outcome outcome) {
    if (outcome.is(Outcome.Kind.SILENT)) {
      incident(Health.NO_ANSWER, Words.of(instruction) + ": " + outcome.cause());
    }
  }

  /** Whether the strict policy allows no repeat after this outcome. */
  boolean isStrict(Outcome outcome) {
    return option(RailOptions.FAULTS) == RailOptions.Faults.STRICT
        && (outcome.is(Outcome.Kind.SILENT)
            || outcome.answer().filter(answer -> Health.codeOf(answer).isPresent()).isPresent());
  }

  /** Throws if a command that was not confirmed may not be sent again. */
  void requireRepeatable(Instruction instruction, Outcome outcome, int sendings) {
    missed(instruction, outcome);
    PultException failure = outcome.failure(instruction, sendings);
    if (outcome.is(Outcome.Kind.REFUSED)) {
      throw failure;
    } else if (sendings >= sendings() || isStrict(outcome)) {
      debts.revive();
      stopAll(failure.getMessage());
      throw new PultException(failure.code(), failure.getMessage() + "; stopping all trains");
    }
  }

  /**
   * Past its deadline nothing new is begun. What was sent is seen through while there is a slot.
   */
  void requireInTime(Device<Railway> device, int sendings) {
    if (device.isOverdue() && (sendings == 0 || !hasSlot())) {
      throw ErrorCode.TIMEOUT.because(
          hasSlot()
              ? "the deadline passed before the command was sent"
              : Notice.SLOT_LOST.toString());
    }
  }

  void requireOperation() {
    if (isProgramming() || layout.track().filter(Track.PROGRAMMING::equals).isPresent()) {
      throw ErrorCode.WRONG_STATE.because(Notice.SERVICE_MODE.toString());
    }
  }

  /** A command may or may not have arrived: what it touches is unknown until it is read again. */
  void doubt(Instruction instruction) {
    layout.forget(instruction);
    survey.hurryAll();
  }

  /** Whether this link is programming a CV. */
  boolean isProgramming() {
    return programming;
  }

  void setProgramming(boolean changed) {
    programming = changed;
  }

  boolean isPrefixed() {
    return RailOptions.interfaceOf(context.spec()) != RailOptions.Interface.LI101F;
  }

  /** How often a command is sent at most. */
  int sendings() {
    return 1 + option(RailOptions.REPEATS);
  }

  long nanos() {
    return context.clock().nanos();
  }

  <T> T option(Option<T> option) {
    return context.spec().option(option);
  }

  void announce(Instruction question) {
    watchers.getOrDefault(question, Set.of()).forEach(device -> context.interrupt(device, CHANGED));
    if (!(question instanceof AskLoco)) {
      stations.forEach(device -> context.interrupt(device, CHANGED));
    }
  }

  private void watch(String device, Instruction question) {
    watchers.computeIfAbsent(question, key -> new HashSet<>()).add(device);
    if (!(question instanceof AskFeedback feedback) || feedback.group() < Nibble.GROUPS) {
      survey.add(question);
      survey.hurry(question);
    }
  }
}
