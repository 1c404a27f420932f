package io.pult.models.railway.internal.sim;

import io.pult.models.railway.internal.codec.FunctionGroup;
import io.pult.models.railway.internal.codec.Instruction;
import io.pult.models.railway.internal.codec.Instruction.AskLoco;
import io.pult.models.railway.internal.codec.Instruction.Drive;
import io.pult.models.railway.internal.codec.Instruction.SetFunctions;
import io.pult.models.railway.internal.codec.Instruction.WriteBitOnMain;
import io.pult.models.railway.internal.codec.Instruction.WriteOnMain;
import io.pult.models.railway.internal.codec.Message;
import io.pult.models.railway.internal.codec.Message.Notice;
import io.pult.models.railway.internal.codec.Steps;
import java.util.HashMap;
import java.util.Map;

/** A loco as the simulated station knows it. Its setters are those of the handset. */
public final class SimulatedLoco {
  private enum Driver {
    NOBODY,
    HOST,
    HANDSET
  }

  private final SimulatedStation station;
  private final int address;
  private final Map<Integer, Integer> cvs = new HashMap<>();
  private Driver driver = Driver.NOBODY;
  private Steps steps = Steps.S128;
  private int step;
  private boolean forward = true;
  private int functions;

  SimulatedLoco(SimulatedStation station, int address) {
    this.station = station;
    this.address = address;
  }

  /** Sets the speed steps that the handset uses for it. */
  public SimulatedLoco with(Steps changed) {
    steps = changed;
    return this;
  }

  /** The step that the station holds, also while the layout is stopped. */
  public int step() {
    return Math.max(0, step);
  }

  public boolean isForward() {
    return forward;
  }

  public int functions() {
    return functions;
  }

  public boolean isMoving() {
    return step > 0 && station.state() == SimulatedStation.State.RUNNING;
  }

  /** A CV as programming on the main track has left it; 0 at first. */
  public int cv(int number) {
    return cvs.getOrDefault(number, 0);
  }

  public void setStep(int changed) {
    take();
    step = Math.min(changed, steps.top());
  }

  public void setForward(boolean changed) {
    take();
    forward = changed;
  }

  public void setFunctions(int changed) {
    take();
    functions = changed;
  }

  Message obey(Instruction.ForLoco instruction) {
    if (instruction instanceof AskLoco ask) {
      return switch (ask.topic()) {
        // Of a loco that nobody has driven, a station knows nothing and reports zeros.
        case INFO ->
            new Message.LocoInfo(
                steps,
                step,
                forward && driver != Driver.NOBODY,
                functions & FunctionGroup.LOW,
                driver == Driver.HANDSET);
        case MOMENTARY -> new Message.Momentary(0);
        case HIGH_FUNCTIONS -> new Message.HighFunctions(functions & FunctionGroup.HIGH);
      };
    } else if (instruction instanceof Drive drive) {
      driver = Driver.HOST;
      steps = drive.steps();
      step = drive.step();
      forward = drive.forward();
    } else if (instruction instanceof SetFunctions set) {
      driver = Driver.HOST;
      functions = (functions & ~set.group().mask()) | set.functions();
    } else if (instruction instanceof WriteOnMain write) {
      cvs.put(write.cv(), write.value());
    } else if (instruction instanceof WriteBitOnMain write) {
      cvs.put(
          write.cv(),
          (cv(write.cv()) & ~(1 << write.bit())) | (write.value() ? 1 << write.bit() : 0));
    } else {
      step = Steps.EMERGENCY;
    }
    return Notice.ACK;
  }

  private void take() {
    if (driver == Driver.HOST) {
      station.announce(new Message.LocoTaken(address));
    }
    driver = Driver.HANDSET;
  }
}
