package io.pult.analog.internal.model;

import io.pult.analog.TwoWire;
import io.pult.analog.internal.bus.Control;
import io.pult.analog.internal.node.MachineNode;
import io.pult.analog.internal.node.SimulatedBus;
import io.pult.analog.internal.operator.Registers;
import io.pult.analog.internal.operator.UnitParameters;
import io.pult.analog.internal.operator.UnitRegisters;
import io.pult.analog.internal.patch.PatchFile;
import io.pult.api.model.Device;
import io.pult.api.model.DeviceModel;
import io.pult.api.model.Model;
import io.pult.api.model.Property;
import io.pult.api.model.Task;
import java.io.IOException;
import java.time.Duration;
import java.util.List;

/** The ATmega analog computer, worked through the operator commands on a two-wire bus. */
public final class AnalogModel implements DeviceModel<TwoWire> {
  /** The machine calls when it has news, so this is only the net under a lost call. */
  private static final Duration HEARTBEAT = Duration.ofMillis(500);

  @Override
  public void define(Model<TwoWire> model) {
    model.name("ANALOG");
    model.number(20);
    model.describe("The ATmega analog computer, with Pult as its operator unit");
    model.options(PatchFile.OPTION);
    model.validate(
        device -> {
          Control.checkAddress(device);
          PatchFile.of(device.options());
        });
    model.status(
        Supervisor.MACHINE_CHECK | Supervisor.OVERLOAD,
        Supervisor.STATUS_BITS.toArray(String[]::new));
    defineTasks(model);
    defineControls(model);
    defineRegisters(model);
    defineUnits(model);
    model.simulator(
        SimulatedBus.class,
        (bus, device) ->
            new MachineNode(bus, device.address().orElseThrow(), PatchFile.of(device.options())),
        new AnalogPanel());
  }

  private static void defineTasks(Model<TwoWire> model) {
    model.onStartup(Controls::startUp);
    model.onColdStart(Controls::coldStart);
    model.onWarmStart(Controls::warmStart);
    model.task(Supervisor.WATCH, device -> new Supervisor(device).watch());
    model.task(Supervisor.FETCH, device -> new Supervisor(device).fetch());
    model.every(HEARTBEAT, Task.named("heartbeat"), device -> new Supervisor(device).watch());
    model.onInterrupt(TwoWire.NEWS, Task.named("attention").evenOffline(), AnalogModel::attention);
  }

  private static void attention(Device<TwoWire> device) throws IOException {
    device.link().takeNews().faults().forEach(fault -> device.note(Faults.BUS, fault));
    if (!device.link().answersPolls()) {
      device.offline("the machine does not answer polls");
    } else if (device.isOnline()) {
      new Supervisor(device).watch();
    } else {
      device.online();
    }
  }

  private static void defineControls(Model<TwoWire> model) {
    model.reading(Properties.SWITCH);
    model.command(Properties.SWITCH, Controls::turn);
    model
        .call("STEP", Controls::step)
        .timeout(Duration.ofSeconds(30))
        .describe("Makes one computing step, and begins a run if none is under way");
    model.reading(Properties.STATE);
    model.command(Properties.STATE, Controls::logIn);
    model.reading(Properties.TESTMODE);
    model.command(Properties.TESTMODE, Controls::testMode);
    parameter(model, Properties.MODE, Registers.MODE);
    parameter(model, Properties.CYCLELIMIT, Registers.CYCLE_LIMIT);
    parameter(model, Properties.LOOPLIMIT, Registers.LOOP_LIMIT);
    model.setting(
        Properties.TIMEOUTS,
        (device, limits) -> {
          for (int i = 0; i < limits.length; i++) {
            new Operator(device).setParameter(0, Registers.RDY_WAIT_PERIOD + i, limits[i]);
          }
        });
    variable(model, Properties.CYCLECOUNT, Registers.CYCLE_COUNT);
    variable(model, Properties.LOOPCOUNT, Registers.LOOP_COUNT);
    model.command(Properties.SERVICE, Controls::service);
    model.command(Properties.COMMAND, Controls::command);
    model
        .call("CLEARCHECKS", Controls::clearChecks)
        .describe("Clears the check registers of the command unit and of every unit");
  }

  private static void defineRegisters(Model<TwoWire> model) {
    List<Property<?>> readings =
        List.of(
            Properties.REQUEST,
            Properties.REQUESTUNIT,
            Properties.EVENTS,
            Properties.REQUESTCODE,
            Properties.USARTCHECKS,
            Properties.SERIALCHECKS,
            Properties.INTERNALCHECKS,
            Properties.ERRORCODE,
            Properties.COMMONSTATS,
            Properties.ATNLED,
            Properties.RUNLED);
    readings.forEach(model::reading);
    model.query(Properties.REGISTERS, Units::registers);
  }

  private static void defineUnits(Model<TwoWire> model) {
    model.reading(Properties.UNITS);
    model.reading(Properties.OVERLOAD);
    model.query(Properties.COEFFICIENT, device -> Units.real(device, device.param(1)));
    model.command(
        Properties.COEFFICIENT, (device, value) -> Units.setReal(device, device.param(1), value));
    model.query(Properties.INITIAL, device -> Units.real(device, UnitParameters.INITIAL));
    model.command(
        Properties.INITIAL,
        (device, value) -> Units.setReal(device, UnitParameters.INITIAL, value));
    model.query(Properties.OUTPUT, Units::output);
    model.query(Properties.UNITLED, Units::led);
    model.query(
        Properties.SERVICEWORD,
        device -> new Operator(device).variable(Units.named(device), UnitRegisters.SERVICE_WORD));
    model.setting(Properties.STEPSIZE, Units::setStepSize);
    model.setting(Properties.SAMPLESTEPS, Units::setSampleSteps);
    model.reading(Properties.TRACESTEP);
    Properties.CHANNELS.forEach(model::storeReading);
    model.read(Properties.TRACE, request -> request.get(Properties.CHANNELS.get(request.param(0))));
  }

  private static void parameter(Model<TwoWire> model, Property<Integer> property, int index) {
    model.setting(property, (device, value) -> new Operator(device).setParameter(0, index, value));
  }

  private static void variable(Model<TwoWire> model, Property<Integer> property, int index) {
    model.reading(property);
    model.command(property, (device, value) -> Controls.setCount(device, index, value));
  }
}
