package io.pult.analog.internal.model;

import io.pult.analog.TwoWire;
import io.pult.analog.internal.operator.MachineState;
import io.pult.analog.internal.operator.Registers;
import io.pult.analog.internal.operator.Status;
import io.pult.analog.internal.operator.Switch;
import io.pult.analog.internal.operator.UnitRegisters;
import io.pult.api.Names;
import io.pult.api.PultException;
import io.pult.api.model.Device;
import io.pult.api.model.Property;
import io.pult.api.model.Task;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;

/** The operator's routine: look at the machine, serve what it asks for, and show the result. */
final class Supervisor {
  static final Task WATCH = Task.named("watch");
  static final Task FETCH = Task.named("fetch");

  /** How often the counts are read while the machine computes. */
  private static final Duration WHILE_COMPUTING = Duration.ofMillis(100);

  /** A machine that calls again as soon as it is served must not keep the link's thread. */
  private static final int MAX_ROUNDS = 3;

  private static final int COMPUTING = 0x01;
  private static final int FETCHING = 0x02;
  static final int MACHINE_CHECK = 0x04;
  static final int OVERLOAD = 0x08;
  static final List<String> STATUS_BITS =
      List.of("computing", "fetching", "machine_check", "overload");

  /** What a status reply keeps up to date. */
  private static final List<Property<?>> SHOWN =
      List.of(
          Properties.EVENTS,
          Properties.REQUESTCODE,
          Properties.USARTCHECKS,
          Properties.SERIALCHECKS,
          Properties.INTERNALCHECKS,
          Properties.ERRORCODE,
          Properties.COMMONSTATS,
          Properties.ATNLED,
          Properties.RUNLED,
          Properties.TESTMODE,
          Properties.SWITCH,
          Properties.CYCLECOUNT,
          Properties.LOOPCOUNT,
          Properties.STATE);

  private enum Served {
    LOGGED_IN,
    LEFT_WAITING,
    AFTER_THE_FETCH
  }

  private final Device<TwoWire> device;
  private final Operator operator;
  private final Units units;
  private final Traces traces;

  Supervisor(Device<TwoWire> device) {
    this.device = device;
    operator = new Operator(device);
    units = device.local(Units.LOCAL);
    traces = device.local(Traces.LOCAL);
  }

  /** Takes the machine over as it is. Only one that is waiting to be initialised is written to. */
  void start() throws IOException {
    Status status = operator.status();
    traces.forget();
    units.load(device);
    int[] parameters = operator.parameters(0, 0, Registers.RDY_WAIT_TIMEOUT2 + 1);
    device.set(Properties.MODE, parameters[Registers.MODE]);
    device.set(Properties.CYCLELIMIT, parameters[Registers.CYCLE_LIMIT]);
    device.set(Properties.LOOPLIMIT, parameters[Registers.LOOP_LIMIT]);
    device.set(
        Properties.TIMEOUTS,
        Arrays.copyOfRange(parameters, Registers.RDY_WAIT_PERIOD, parameters.length));
    if (status.has(Registers.MACHINE_CHECK)) {
      device.note(Faults.machineCheck(status.errorCode()), "ended by a warm start");
    }
    if (status.state() == MachineState.POWERED_ON || status.has(Registers.MACHINE_CHECK)) {
      initialise(status.inTestMode());
    }
    report(Cause.NONE, 0);
    units.survey(device);
  }

  /** Ends a run or a machine check, and leaves the machine ready, with its switch at halt. */
  void initialise(boolean testMode) throws IOException {
    operator.turn(Switch.HALT);
    operator.logIn(ready(testMode));
  }

  static MachineState ready(boolean testMode) {
    return testMode ? MachineState.READY_FOR_TEST : MachineState.READY;
  }

  /** Brings the table up to date; returns whether the machine stands and its traces are whole. */
  boolean watch() throws IOException {
    try {
      return look();
    } catch (PultException e) {
      // The machine may have gone on, so what the table holds must not pass for its present state.
      SHOWN.forEach(device::invalidate);
      traces.invalidate(device);
      throw e;
    }
  }

  private boolean look() throws IOException {
    Status status = operator.status();
    if (status.state() == MachineState.POWERED_ON) {
      device.note(Faults.RESTARTED, "its parameters are those of power-on");
      start();
      status = operator.status();
    }
    Served served = Served.LOGGED_IN;
    for (int round = 0;
        round < MAX_ROUNDS && status.inService() && served == Served.LOGGED_IN;
        round++) {
      served = serve(status);
      if (served == Served.LOGGED_IN) {
        status = operator.status();
      }
    }
    boolean whole = false;
    if (status.isComputing()) {
      device.stop(FETCH);
      traces.withdraw(device);
      device.trigger(WATCH, WHILE_COMPUTING);
    } else {
      whole = served != Served.AFTER_THE_FETCH && traces.catchUp(device, status);
      if (!whole) {
        device.trigger(FETCH);
      }
    }
    show(status, whole);
    return whole;
  }

  void fetch() throws IOException {
    if (traces.fetch(device)) {
      // A fresh status shows whether the samples still belong to the present run.
      watch();
    } else {
      device.trigger(FETCH);
    }
  }

  void report(Cause cause, int unit) {
    device.atomically(
        () -> {
          device.set(Properties.REQUEST, cause);
          device.set(Properties.REQUESTUNIT, unit);
        });
    if (cause != Cause.NONE) {
      device.interrupt();
    }
  }

  /** Serves a machine that waits in its service loop. */
  private Served serve(Status status) throws IOException {
    if (status.has(Registers.MACHINE_CHECK)) {
      reportOnce(Cause.MACHINE_CHECK);
      return Served.LEFT_WAITING;
    }
    boolean halts = status.position() != Switch.RUN;
    if (status.has(Registers.DVC_ATN)) {
      halts |= askUnits();
    }
    boolean stepped = status.requestCode() == Registers.STEP_DONE;
    if (stepped && !halts && !status.has(Registers.DVC_ATN | Registers.MC_SWITCH)) {
      reportOnce(Cause.STEP_DONE);
      return Served.LEFT_WAITING;
    }
    // Whoever sees the machine come to rest shall find the traces whole.
    if ((status.runEnded() || halts) && !traces.catchUp(device, status)) {
      return Served.AFTER_THE_FETCH;
    }
    if (status.has(Registers.MC_SWITCH)) {
      attention(Cause.REQUEST_SWITCH, 0);
    } else if (halts
        && status.state() == MachineState.INITIATE
        && status.position() != Switch.RESET) {
      // The stop came in a run's last step, and the next run would wipe out the samples.
      return Served.LEFT_WAITING;
    }
    if (status.runEnded()) {
      report(status.requestCode() == Registers.CYCLE_DONE ? Cause.CYCLE_DONE : Cause.LOOPS_DONE, 0);
      if (!halts) {
        operator.turn(Switch.HALT);
      }
      operator.logIn(ready(status.inTestMode()));
    } else {
      operator.logIn(
          switch (status.state()) {
            case READ_SWITCH, MOVE, SINGLE_STEP -> MachineState.CONTINUE;
            default -> status.state();
          });
    }
    return Served.LOGGED_IN;
  }

  /** Asks unit by unit who pulls ATN#, and clears each request; true after a compare stop. */
  private boolean askUnits() throws IOException {
    int compared = 0;
    boolean asked = false;
    for (int unit = 1; unit <= units.count(); unit++) {
      int[] registers = operator.registers(unit, 0, UnitRegisters.ATN_CODE + 1);
      int events = registers[UnitRegisters.EVENTS];
      if ((events & UnitRegisters.ATN_SWITCH) != 0) {
        attention(Cause.REQUEST_SWITCH, unit);
      }
      if ((events & UnitRegisters.ATN_COND) != 0) {
        int code = registers[UnitRegisters.ATN_CODE];
        if (code == UnitRegisters.COMPARED || code == UnitRegisters.RANGE_PASSED) {
          // Before the request is cleared, so that the stop holds even if the link fails now.
          operator.turn(Switch.HALT);
          compared = unit;
        } else {
          report(Cause.UNIT_CHECK, unit);
        }
      }
      if ((events & (UnitRegisters.ATN_SWITCH | UnitRegisters.ATN_COND)) != 0) {
        operator.clearRequest(unit);
        asked = true;
      }
    }
    if (compared > 0) {
      attention(Cause.COMPARE_STOP, compared);
    }
    if (asked) {
      units.survey(device);
    }
    return compared > 0;
  }

  private void attention(Cause cause, int unit) {
    device.note(
        Faults.ATTENTION, Names.of(cause).replace('_', ' ') + " of " + units.describe(unit));
    report(cause, unit);
  }

  private void reportOnce(Cause cause) {
    if (device.get(Properties.REQUEST) != cause) {
      report(cause, 0);
    }
  }

  private void show(Status status, boolean whole) {
    boolean failed = status.has(Registers.MACHINE_CHECK);
    if (failed) {
      device.raise(
          Faults.machineCheck(status.errorCode()),
          "in state " + status.state().code() + "; RESET ends it");
    } else {
      Faults.MACHINE_CHECKS.forEach(device::clear);
    }
    device.busy(!whole);
    device.status(
        (status.isComputing() ? COMPUTING : whole ? 0 : FETCHING)
            | (failed ? MACHINE_CHECK : 0)
            | (device.get(Properties.OVERLOAD) == 0 ? 0 : OVERLOAD));
    device.atomically(
        () -> {
          device.set(Properties.EVENTS, status.events());
          device.set(Properties.REQUESTCODE, status.requestCode());
          device.set(Properties.USARTCHECKS, status.usartChecks());
          device.set(Properties.SERIALCHECKS, status.serialChecks());
          device.set(Properties.INTERNALCHECKS, status.internalChecks());
          device.set(Properties.ERRORCODE, status.errorCode());
          device.set(Properties.COMMONSTATS, status.commonStats());
          device.set(Properties.ATNLED, status.attentionLed());
          device.set(Properties.RUNLED, status.runLed());
          device.set(Properties.TESTMODE, status.inTestMode());
          device.set(Properties.SWITCH, status.position());
          device.set(Properties.CYCLECOUNT, status.cycleCount());
          device.set(Properties.LOOPCOUNT, status.loopCount());
          device.set(Properties.STATE, status.state().code());
        });
  }
}
