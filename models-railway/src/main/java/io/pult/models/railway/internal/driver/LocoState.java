package io.pult.models.railway.internal.driver;

import io.pult.models.railway.internal.codec.FunctionGroup;
import io.pult.models.railway.internal.codec.Instruction;
import io.pult.models.railway.internal.codec.Instruction.AskLoco;
import io.pult.models.railway.internal.codec.Instruction.Drive;
import io.pult.models.railway.internal.codec.Instruction.SetFunctions;
import io.pult.models.railway.internal.codec.Instruction.StopLoco;
import io.pult.models.railway.internal.codec.Instruction.Topic;
import io.pult.models.railway.internal.codec.Message;
import io.pult.models.railway.internal.codec.Steps;
import java.util.Optional;

/** What is known of one loco. */
public final class LocoState {
  final int address;
  Steps steps = Steps.S128;
  int step;
  boolean forward = true;
  int functions;
  boolean taken;

  /** Whether step and direction are those of the station. */
  boolean motionKnown;

  int knownFunctions;

  /** Whether this link drove it last. Then the station says so when a handset takes it. */
  boolean held;

  /** Whether the station has shown any sign that somebody ever drove it. */
  boolean used;

  /** Whether a speed went out that was never confirmed, so that the station may have it. */
  boolean unconfirmed;

  /** Whether its speed was set after the last stop of the layout. */
  boolean setSinceHalt;

  /** Counts its emergency stops, so that a speed from before one can tell. */
  int stops;

  LocoState(int address) {
    this.address = address;
  }

  public Optional<Integer> step() {
    return motionKnown ? Optional.of(step) : Optional.empty();
  }

  public Optional<Boolean> isForward() {
    return motionKnown ? Optional.of(forward) : Optional.empty();
  }

  public Optional<Boolean> isTaken() {
    return motionKnown ? Optional.of(taken) : Optional.empty();
  }

  /** The functions, if all of those in the mask are known. */
  public Optional<Integer> functions(int mask) {
    return (knownFunctions & mask) == mask ? Optional.of(functions) : Optional.empty();
  }

  boolean isStanding() {
    return motionKnown && step == 0;
  }

  AskLoco question(Topic topic) {
    return new AskLoco(address, topic);
  }

  void forget() {
    motionKnown = false;
    knownFunctions = 0;
    held = false;
  }

  void read(Message.LocoInfo info) {
    // A station answers with zeros, which spell "reverse", for a loco that it has never met.
    used |= info.forward() || info.step() != 0 || info.taken();
    forward = info.forward() || !used;
    int now = steps.convert(info.step(), info.steps());
    setSinceHalt &= now == step;
    step = now;
    taken = info.taken();
    held &= !taken;
    motionKnown = true;
    setFunctions(FunctionGroup.LOW, info.functions());
  }

  void confirm(Instruction.ForLoco command) {
    if (command instanceof Drive drive) {
      step = drive.step();
      forward = drive.forward();
      motionKnown = true;
      used = true;
      unconfirmed = false;
    } else if (command instanceof SetFunctions set) {
      setFunctions(set.group().mask(), set.functions());
    } else if (command instanceof StopLoco) {
      step = 0;
      unconfirmed = false;
    }
    if (command instanceof Drive || command instanceof SetFunctions) {
      held = true;
      taken = false;
    }
  }

  void setFunctions(int mask, int values) {
    functions = (functions & ~mask) | (values & mask);
    knownFunctions |= mask;
  }
}
