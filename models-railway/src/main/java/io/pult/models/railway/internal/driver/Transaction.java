package io.pult.models.railway.internal.driver;

import io.pult.api.PultException;
import io.pult.api.model.Device;
import io.pult.models.railway.internal.codec.Instruction;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One instruction, sent again until it is answered or its repeats are used up. */
final class Transaction implements Job {
  /** What it means when the instruction fails. */
  enum Stake {
    /** The layout may be out of control: the request fails, and all trains are stopped. */
    COMMAND,
    /** Only the request fails. */
    QUESTION,
    /** The job goes on without the answer. */
    GLANCE,
    /** Only the request fails, but it is sent even after the request's deadline. */
    CLEAN_UP
  }

  private static final int SILENT_GLANCES = 2;

  private final Railway railway;
  private final Stake stake;
  private final Supplier<Instruction> source;
  private @Nullable Instruction sent;
  private int sendings;
  private int silences;

  /** The source is asked before each sending, and calls the job off by throwing. */
  Transaction(Railway railway, Stake stake, Supplier<Instruction> source) {
    this.railway = railway;
    this.stake = stake;
    this.source = source;
  }

  @Override
  public Optional<Duration> step(Device<Railway> device) throws IOException {
    try {
      return attempt(device);
    } catch (PultException | IOException failure) {
      if (sent != null && stake == Stake.COMMAND) {
        railway.doubt(sent);
      }
      throw failure;
    }
  }

  private Optional<Duration> attempt(Device<Railway> device) throws IOException {
    Instruction instruction = source.get();
    if (stake != Stake.CLEAN_UP) {
      railway.requireInTime(device, sendings);
    }
    Instruction earlier = sent;
    sent = instruction;
    Outcome outcome = railway.exchange.attempt(instruction, Exchange.Haste.YIELDING);
    if (outcome.is(Outcome.Kind.ANSWERED)) {
      return DONE;
    } else if (outcome.is(Outcome.Kind.NOT_YET)) {
      sent = earlier;
      return SOON;
    }
    sendings++;
    if (stake == Stake.COMMAND) {
      railway.requireRepeatable(instruction, outcome, sendings);
    } else if (outcome.is(Outcome.Kind.REFUSED)
        || sendings >= railway.sendings()
        || isGlanceOver(outcome)) {
      if (stake == Stake.GLANCE) {
        // It was asked because what is known may be old, and the job must not act on that.
        railway.layout().forget(instruction);
        return DONE;
      }
      throw outcome.failure(instruction, sendings);
    }
    // A busy station gets longer each time.
    return outcome.is(Outcome.Kind.AGAIN)
        ? SOON.map(pause -> pause.multipliedBy(sendings))
        : Optional.of(Duration.ZERO);
  }

  private boolean isGlanceOver(Outcome outcome) {
    return stake == Stake.GLANCE && outcome.is(Outcome.Kind.SILENT) && ++silences >= SILENT_GLANCES;
  }
}
