package io.pult.analog.internal.model;

import io.pult.analog.TwoWire;
import io.pult.analog.internal.operator.Coded;
import io.pult.analog.internal.operator.MachineState;
import io.pult.analog.internal.operator.Registers;
import io.pult.analog.internal.operator.Status;
import io.pult.analog.internal.operator.Switch;
import io.pult.analog.internal.operator.UnitRegisters;
import io.pult.api.ErrorCode;
import io.pult.api.Names;
import io.pult.api.model.Device;
import io.pult.api.model.Local;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;

/** The EQMs by which a client starts, stops and steps the machine. */
final class Controls {
  private static final Duration UNTIL_FETCHED = Duration.ofMillis(20);

  /** Set at the controller's start and lost at INIT, which is how a cold start tells them apart. */
  private static final Local<AtomicBoolean> STARTING_UP = Local.of(spec -> new AtomicBoolean());

  private Controls() {}

  static void startUp(Device<TwoWire> device) {
    device.local(STARTING_UP).set(true);
  }

  /** Only INIT resets the machine: a controller that starts must not disturb a run. */
  static void coldStart(Device<TwoWire> device) throws IOException {
    if (!device.local(STARTING_UP).get()) {
      Operator operator = new Operator(device);
      // A read first, so that the machine cannot take the reset for a repeat of an earlier one.
      operator.status();
      operator.reset();
    }
    warmStart(device);
  }

  static void warmStart(Device<TwoWire> device) throws IOException {
    Supervisor supervisor = new Supervisor(device);
    supervisor.start();
    supervisor.watch();
  }

  static void turn(Device<TwoWire> device, Switch position) throws IOException {
    Operator operator = new Operator(device);
    Supervisor supervisor = new Supervisor(device);
    if (position == Switch.RUN) {
      Status status = sound(device);
      operator.turn(position);
      if (!status.isComputing()) {
        supervisor.report(Cause.NONE, 0);
      }
      if (status.runEnded()) {
        operator.logIn(Supervisor.ready(status.inTestMode()));
      } else if (status.requestCode() == Registers.STEP_DONE) {
        operator.logIn(MachineState.CONTINUE);
      }
    } else {
      operator.turn(position);
    }
    supervisor.watch();
  }

  static void step(Device<TwoWire> device) throws IOException {
    Operator operator = new Operator(device);
    Status status = sound(device);
    boolean inRun =
        status.requestCode() == Registers.STEP_DONE || status.state() == MachineState.HALTED;
    boolean betweenRuns = status.state().isResting() || status.state() == MachineState.INITIATE;
    if (!inRun && (status.position() != Switch.HALT || !betweenRuns)) {
      throw ErrorCode.WRONG_STATE.because(
          "STEP needs the switch at halt, or a stop in mode single_step; the machine is in state "
              + status.state().code()
              + " with the switch at "
              + Names.of(status.position()));
    }
    new Supervisor(device).report(Cause.NONE, 0);
    if (!inRun) {
      // With the switch at halt, INITIATE leads straight to state 9.
      operator.logIn(MachineState.INITIATE);
    }
    operator.logIn(MachineState.CONTINUE_STEP);
    awaitRest(device);
  }

  static void logIn(Device<TwoWire> device, int code) throws IOException {
    MachineState state = Coded.find(MachineState.class, code).orElseThrow();
    if (state == MachineState.READY || state == MachineState.READY_FOR_TEST) {
      known(device);
    } else {
      sound(device);
    }
    new Operator(device).logIn(state);
    new Supervisor(device).watch();
  }

  static void testMode(Device<TwoWire> device, boolean on) throws IOException {
    Supervisor supervisor = new Supervisor(device);
    known(device);
    supervisor.initialise(on);
    supervisor.watch();
  }

  static void setCount(Device<TwoWire> device, int variable, int value) throws IOException {
    new Operator(device).setVariable(variable, value);
    device.local(Traces.LOCAL).withdraw(device);
    new Supervisor(device).watch();
  }

  static void service(Device<TwoWire> device, int word) throws IOException {
    int bits = device.param(0) == 0 ? Integer.SIZE : device.param(0);
    if (Integer.SIZE - Integer.numberOfLeadingZeros(word) > bits) {
      throw ErrorCode.BAD_DATA.because("0x%X does not fit %d bits".formatted(word, bits));
    }
    sound(device);
    new Operator(device).service(word, bits);
    device.local(Units.LOCAL).survey(device);
    new Supervisor(device).watch();
  }

  static void command(Device<TwoWire> device, int code) throws IOException {
    if (sound(device).isComputing()) {
      throw ErrorCode.WRONG_STATE.because("the machine is computing; halt it first");
    }
    new Operator(device).interfaceCommand(code);
    // A RUN by hand adds samples without counting a step.
    device.local(Traces.LOCAL).withdraw(device);
    new Supervisor(device).watch();
  }

  static void clearChecks(Device<TwoWire> device) throws IOException {
    Operator operator = new Operator(device);
    Units units = device.local(Units.LOCAL);
    sound(device);
    for (int register = Registers.USART_CHECKS; register <= Registers.INTERNAL_CHECKS; register++) {
      operator.clearChecks(0, register);
    }
    for (int unit = 1; unit <= units.count(); unit++) {
      operator.clearChecks(unit, UnitRegisters.CHECKS);
    }
    units.survey(device);
    new Supervisor(device).watch();
  }

  /** The status, once a restart has been dealt with: a log-in would wipe out its only sign. */
  private static Status known(Device<TwoWire> device) throws IOException {
    Operator operator = new Operator(device);
    Status status = operator.status();
    if (status.state() == MachineState.POWERED_ON) {
      new Supervisor(device).watch();
      status = operator.status();
    }
    return status;
  }

  /** The status of a machine that can take commands. */
  private static Status sound(Device<TwoWire> device) throws IOException {
    Status status = known(device);
    if (status.has(Registers.MACHINE_CHECK)) {
      throw ErrorCode.WRONG_STATE.because(
          "the machine has stopped because "
              + Faults.machineCheck(status.errorCode()).text()
              + " (error code "
              + status.errorCode()
              + "); call RESET");
    }
    return status;
  }

  /** Confirms a step once its samples are in the table, or once the machine has gone on running. */
  private static void awaitRest(Device<TwoWire> device) throws IOException {
    boolean whole = new Supervisor(device).watch();
    Status status = sound(device);
    boolean runsOn =
        status.isComputing()
            && status.position() == Switch.RUN
            && (device.get(Properties.MODE) & Registers.SINGLE_STEP) == 0;
    if (!whole && !runsOn && !device.isOverdue()) {
      device.then(UNTIL_FETCHED, Controls::awaitRest);
    }
  }
}
