package org.example.magnet;

import io.pult.api.ErrorCode;
import io.pult.api.Field;
import io.pult.api.Names;
import io.pult.api.Quality;
import io.pult.api.Restore;
import io.pult.api.Selector;
import io.pult.api.Severity;
import io.pult.api.model.Device;
import io.pult.api.model.DeviceModel;
import io.pult.api.model.Fault;
import io.pult.api.model.Model;
import io.pult.api.model.Property;
import io.pult.api.model.Standard;
import io.pult.api.model.Task;
import io.pult.api.timing.TimingEvent;
import io.pult.links.mil.MilLink;
import io.pult.links.mil.SimulatedMilBus;
import java.io.IOException;
import java.time.Duration;
import java.util.stream.IntStream;

/** The model MAGNET. The runtime sends each accelerator's settings ahead of its pulse. */
public final class Magnet implements DeviceModel<MilLink> {
  static final Property<Float> CURRENTS =
      Property.realF("CURRENTS")
          .unit("A")
          .range(0, 500)
          .slave()
          .initial(0f)
          .restore(Restore.HARDWARE)
          .describe("The set current");
  static final Property<int[]> RAMP =
      Property.bitSet16s("RAMP", 2)
          .unit("s")
          .exponent(-6)
          .elements(Field.of("delay", 0, 0xFFFF), Field.of("duration", 0, 0xFFFF))
          .slave()
          .initial(new int[] {0, 0})
          .restore(Restore.HARDWARE)
          .describe("When the current starts toward its set value, and how long it takes");
  static final Property<Float> CURRENTI =
      Property.realF("CURRENTI")
          .unit("A")
          .slave()
          .describe("The actual current when the beam comes");

  private static final Fault INTERLOCK = new Fault(1, Severity.ERROR, "interlock");

  @Override
  public void define(Model<MilLink> model) {
    model.name("MAGNET");
    model.number(100);
    model.describe("A pulsed magnet power supply");
    Limits.declare(model, CURRENTS, CURRENTI);

    model.setting(RAMP, (device, ramp) -> supply(device).setRamp(ramp[0], ramp[1]));
    model.setting(CURRENTS, (device, amperes) -> supply(device).setCurrent(amperes));
    model.readingAt(TimingEvent.BEAM_ON, CURRENTI, device -> supply(device).current());

    model.power(Magnet::switchPower).urgent();
    model.status(0b1, "interlock");
    model.onStatusRead(Magnet::updateStatus);
    model.every(Duration.ofSeconds(1), Task.named("Update_Status_EQM"), Magnet::watch);
    model.onInterrupt(MilLink.INTERLOCK, Task.named("Interlock_EQM").urgent(), Magnet::watch);
    model.onWarmStart(Magnet::start);

    model.simulator(SimulatedMilBus.class, SimulatedSupply::new, new MagnetPanel());
  }

  /** Leaves the power as it is. An interlock enters the error ring before it is acknowledged. */
  private static void start(Device<MilLink> device) throws IOException {
    if (updateStatus(device).interlock()) {
      supply(device).acknowledgeInterlock();
    }
    supply(device).enableInterrupt(true);
    if (updateStatus(device).on() && device.quality(CURRENTS) == Quality.INVALID) {
      // With no set current given or saved, every pulse has what the supply delivers now.
      float found = supply(device).current();
      IntStream.range(0, Selector.VACCS).forEach(vacc -> device.set(CURRENTS, vacc, found));
    }
  }

  private static void switchPower(Device<MilLink> device, Standard.Power power) throws IOException {
    boolean on = power == Standard.Power.ON;
    if (on && updateStatus(device).interlock()) {
      throw ErrorCode.WRONG_STATE.because(
          device.name() + " has an interlock; remove its cause, then call RESET");
    }
    supply(device).switchPower(on);
    if (updateStatus(device).on() != on) {
      throw ErrorCode.HARDWARE.because(device.name() + " did not switch " + Names.of(power));
    }
  }

  /** Once it is offline, the runtime tries its start until the card is back. */
  private static void watch(Device<MilLink> device) throws IOException {
    if (device.link().answers()) {
      updateStatus(device);
    } else {
      device.offline("its interface card does not answer");
    }
  }

  private static Supply.Status updateStatus(Device<MilLink> device) throws IOException {
    Supply.Status status = supply(device).status();
    device.set(Standard.POWER, status.on() ? Standard.Power.ON : Standard.Power.OFF);
    device.status(status.interlock() ? 1 : 0);
    if (status.interlock()) {
      device.raise(INTERLOCK, "the supply has switched itself off");
      // The line belongs to the whole bus, and would stay raised until somebody calls RESET.
      supply(device).enableInterrupt(false);
    } else {
      device.clear(INTERLOCK);
    }
    return status;
  }

  private static Supply supply(Device<MilLink> device) {
    return new Supply(device.link());
  }
}
