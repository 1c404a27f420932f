package io.pult.analog.internal.model;

import io.pult.analog.internal.machine.InputConverter;
import io.pult.analog.internal.machine.Machine;
import io.pult.analog.internal.machine.Timing;
import io.pult.analog.internal.machine.Unit;
import io.pult.analog.internal.node.MachineNode;
import io.pult.analog.internal.operator.Switch;
import io.pult.analog.internal.patch.Example;
import io.pult.api.DataInfo;
import io.pult.api.ErrorCode;
import io.pult.api.Field;
import io.pult.api.model.Device;
import io.pult.api.model.DeviceModel;
import io.pult.api.model.Model;
import io.pult.api.model.Property;
import java.util.List;

/** The front of the simulated machine: its switches, its outside signals, and what can go wrong. */
final class AnalogPanel implements DeviceModel<MachineNode> {
  /** How a unit behaves on the command interface. */
  enum Behaviour {
    NORMAL(Timing.NORMAL),
    /** A RUN outlasts RDY_WAIT_TIMEOUT1, but not its extension. */
    SLOW(new Timing(Timing.NORMAL.reaction(), Timing.NORMAL.move(), 5_000_000)),
    SILENT(new Timing(Timing.FOREVER, Timing.NORMAL.move(), Timing.NORMAL.run())),
    STUCK_IN_RUN(new Timing(Timing.NORMAL.reaction(), Timing.NORMAL.move(), Timing.FOREVER)),
    STUCK_IN_MOVE(new Timing(Timing.NORMAL.reaction(), Timing.FOREVER, Timing.NORMAL.run()));

    @SuppressWarnings("ImmutableEnumChecker") // A record of three numbers.
    private final Timing timing;

    Behaviour(Timing timing) {
      this.timing = timing;
    }
  }

  private static final Property<Switch> SWITCH =
      Property.enumerated("SWITCH", Switch.class)
          .describe("Moves the run/halt/reset switch by hand");
  private static final Property<Void> PRESS =
      Property.call("PRESS")
          .params(Properties.ANY_UNIT)
          .describe("Presses a unit's request switch; 0 is the command unit");
  private static final Property<Float> INPUT =
      Property.realF("INPUT")
          .range(-10, 10)
          .params(Properties.UNIT, Field.of("channel", 0, InputConverter.CHANNELS - 1).orLeftOut())
          .describe("The outside signal at an input converter, in machine units");
  private static final Property<Behaviour> BEHAVIOUR =
      Property.enumerated("BEHAVIOUR", Behaviour.class)
          .params(Properties.ANY_UNIT)
          .describe("Makes a unit slow, silent or stuck on the command interface; 0 is every unit");
  private static final Property<Example> PATCH =
      Property.enumerated("PATCH", Example.class)
          .describe("Plugs in an example patch, with the power off and on");
  private static final Property<String> VCD =
      Property.text("VCD", DataInfo.MAX_COUNT)
          .describe(
              "The interface's signals in the last run from step VCDSTART on, as a value change dump");
  private static final Property<Integer> VCDSTART =
      Property.integer32("VCDSTART")
          .range(0, Integer.MAX_VALUE)
          .describe(
              "The computing step at which the next run's recording begins; 0 includes INITIATE");

  @Override
  public void define(Model<MachineNode> model) {
    model.name("ANALOG_SIM");
    model.describe("The front panel of a simulated analog computer");
    model.command(SWITCH, (device, position) -> device.link().machine().turnSwitch(position));
    model.call(PRESS, AnalogPanel::press);
    model.query(INPUT, device -> (float) converter(device).signal(device.param(1)));
    model.command(INPUT, (device, value) -> converter(device).apply(device.param(1), value));
    model.command(
        BEHAVIOUR,
        (device, behaviour) -> units(device).forEach(unit -> unit.timing(behaviour.timing)));
    model.command(PATCH, (device, example) -> device.link().port().powerOn(example.patch()));
    model
        .call("POWERCYCLE", device -> device.link().port().reset())
        .describe("Switches the machine off and on");
    model.query(VCD, AnalogPanel::vcd);
    model.query(VCDSTART, device -> device.link().machine().waveform().firstStep());
    model.command(VCDSTART, (device, step) -> device.link().machine().waveform().firstStep(step));
    BusPanel.define(model, MachineNode::node);
  }

  private static void press(Device<MachineNode> device) {
    if (device.param(0) == 0) {
      device.link().machine().press();
    } else {
      units(device).forEach(Unit::press);
    }
  }

  private static String vcd(Device<MachineNode> device) {
    Machine machine = device.link().machine();
    if (machine.waveform().isEmpty()) {
      throw ErrorCode.WRONG_STATE.because(
          "nothing is recorded: no run has reached the step VCDSTART");
    }
    return machine.waveform().toVcd(DataInfo.MAX_COUNT);
  }

  private static InputConverter converter(Device<MachineNode> device) {
    Unit unit = units(device).get(0);
    return unit.inputConverter()
        .orElseThrow(
            () ->
                ErrorCode.BAD_PARAMETER.because(
                    "unit "
                        + device.param(0)
                        + " ("
                        + unit.spec().name()
                        + ") is no input converter"));
  }

  /** The unit of the first parameter, or all for 0. */
  private static List<Unit> units(Device<MachineNode> device) {
    List<Unit> units = device.link().machine().units();
    int number = device.param(0);
    Units.requireUnit(number, units.size());
    return number == 0 ? units : List.of(units.get(number - 1));
  }
}
