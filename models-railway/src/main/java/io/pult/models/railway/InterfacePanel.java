package io.pult.models.railway;

import io.pult.api.model.DeviceModel;
import io.pult.api.model.Model;
import io.pult.api.model.Property;
import io.pult.models.railway.internal.sim.Mischief;
import io.pult.models.railway.internal.sim.SimulatedInterface;
import io.pult.models.railway.internal.sim.SimulatedProgrammer;
import io.pult.models.railway.internal.sim.SimulatedStation;
import java.time.Duration;
import java.util.stream.IntStream;

/** The panel of the simulated interface and station: the handset's keys, the inputs, and faults. */
final class InterfacePanel implements DeviceModel<SimulatedInterface> {
  static final Property<SimulatedStation.State> TRACK =
      Property.enumerated("TRACK", SimulatedStation.State.class)
          .describe("The station's state; a write is the handset's key");
  static final Property<Integer> FEEDBACK =
      XpressNet.FEEDBACK.describe("The inputs of a feedback module");
  static final Property<Integer> COILS =
      Property.integer16("COILS").describe("How many accessories have a coil on");
  static final Property<SimulatedProgrammer.Load> PROGRAMMER =
      Property.enumerated("PROGRAMMER", SimulatedProgrammer.Load.class)
          .describe("What is on the programming track");
  static final Property<Boolean> PLUGGED =
      Property.flag("PLUGGED").describe("Whether the serial adapter is plugged in");
  static final Property<Void> UNPLUG =
      Property.call("UNPLUG").describe("Pulls the adapter in the middle of the next frame");
  static final Property<Boolean> CTS =
      Property.flag("CTS").describe("The CTS line; while it is 0 the host cannot send");
  static final Property<Boolean> SLOT =
      Property.flag("SLOT").describe("Whether the station gives the interface its slot on the bus");
  static final Property<Integer> LATENCY =
      Property.integer16("LATENCY")
          .unit("ms")
          .range(0, 10_000)
          .describe("How long a command waits for that slot");
  static final Property<Mischief.Answers> ANSWERS =
      Property.enumerated("ANSWERS", Mischief.Answers.class).describe("How commands are answered");
  static final Property<int[]> INJECT =
      Property.bitSet8s("INJECT", 64)
          .atLeast(1)
          .describe("Sends these bytes to the host as they are");
  static final Property<Integer> SEED =
      Property.integer32("SEED").describe("Decides which frames DROP, DAMAGE and BUSY strike");

  @Override
  public void define(Model<SimulatedInterface> panel) {
    panel.name("XPRESSNET_SIM");
    panel.describe("The simulated interface, command station and handset");
    Panels.control(
        panel, TRACK, li -> li.station().state(), (li, state) -> li.station().press(state));
    panel.query(FEEDBACK, device -> device.link().station().inputs(device.param(0) - 1));
    panel.command(
        FEEDBACK, (device, bits) -> device.link().station().setInputs(device.param(0) - 1, bits));
    Panels.gauge(panel, COILS, li -> li.station().coilsOn());
    Panels.control(
        panel,
        PROGRAMMER,
        li -> li.station().programmer().load(),
        (li, load) -> li.station().programmer().setLoad(load));

    Panels.control(
        panel,
        PLUGGED,
        li -> li.line().isPlugged(),
        (li, plugged) -> li.line().setPlugged(plugged));
    panel.call(UNPLUG, device -> device.link().unplugInNextFrame());
    Panels.control(
        panel,
        CTS,
        li -> li.line().isClearToSend(),
        (li, clear) -> li.line().setClearToSend(clear));
    Panels.control(panel, SLOT, SimulatedInterface::hasSlot, SimulatedInterface::setSlot);
    Panels.control(
        panel,
        LATENCY,
        li -> (int) li.latency().toMillis(),
        (li, millis) -> li.setLatency(Duration.ofMillis(millis)));
    Panels.control(
        panel,
        ANSWERS,
        li -> li.mischief().answers(),
        (li, answers) -> li.mischief().setAnswers(answers));
    panel.command(
        INJECT,
        (device, values) ->
            IntStream.of(values).forEach(value -> device.link().line().send((byte) value)));
    chance(panel, Mischief.Chance.DROP, "frames that are lost, in either direction");
    chance(panel, Mischief.Chance.DAMAGE, "frames that get a bit flipped, in either direction");
    chance(panel, Mischief.Chance.BUSY, "commands that are answered busy");
    panel.command(SEED, (device, seed) -> device.link().mischief().seed(seed));
  }

  private static void chance(Model<SimulatedInterface> panel, Mischief.Chance chance, String what) {
    Property<Double> percent =
        Property.realD(chance.name()).unit("%").range(0, 100).describe("The share of " + what);
    Panels.control(
        panel,
        percent,
        li -> li.mischief().percent(chance),
        (li, value) -> li.mischief().setPercent(chance, value));
  }
}
