package io.pult.models.ips;

import io.pult.api.ErrorCode;
import io.pult.api.PultException;
import io.pult.api.model.Device;
import io.pult.api.model.Standard;
import io.pult.api.model.Task;
import io.pult.links.mil.MilLink;
import java.io.IOException;

/** The equipment modules of a box. */
final class IpsEqms {
  static final Task UPDATE_BRIGHTNESS = Task.named("Update_Brightness_EQM");
  static final Task UPDATE_CONFIG = Task.named("Update_Config_EQM").evenOffline();
  static final Task DRD = Task.named("DRD_EQM");
  static final Task DRQ = Task.named("DRQ_EQM").evenOffline();

  private IpsEqms() {}

  /**
   * Dev_Reset_EQM: owners, activations, texts and unread input outlast it. It is Dev_Init_EQM too,
   * for which the runtime has freed the components and cleared the table.
   */
  static void reset(Device<MilLink> device) throws IOException {
    Box box = new Box(device);
    if (box.findCards()) {
      box.restart();
      device.set(Standard.POWER, device.get(Standard.POWER));
      device.set(Inbox.LISTENING, true);
      device.interrupt();
    }
  }

  /** Power_EQM. */
  static void power(Device<MilLink> device, Standard.Power power) throws IOException {
    device.set(Standard.POWER, power);
    new Box(device).settle();
  }

  /** Activate_EQM. */
  static void activate(Device<MilLink> device, int[] data) throws IOException {
    Component component = Component.of(device);
    boolean activate = data[0] != 0;
    Box box = new Box(device);
    IpsUsrs.checkActivate(device, data);
    // What a former owner left in the counter must be gone before this one's input counts.
    box.settle();
    if (!activate) {
      box.silence(component.bit());
    }
    try {
      device.atomically(
          () -> {
            IpsUsrs.checkActivate(device, data);
            BoxTable.setFunctionId(device, component, data[1]);
            BoxTable.setActivated(device, component, activate);
          });
      if (activate && component.group() == Group.KNOB) {
        box.adoptPollRate();
      }
    } finally {
      box.settle();
    }
  }

  /** Write_EQM. */
  static void write(Device<MilLink> device, String text) throws IOException {
    Component component = Allocation.checkOwner(device);
    if (!component.isIn(BoxTable.active(device))) {
      throw ErrorCode.WRONG_STATE.because(
          component + " of " + device.name() + " is passive; DISPLAY needs ACTIVATE first");
    }
    IpsDriver driver = new IpsDriver(device);
    driver.write(component, device.param(2), text);
    driver.confirm(component);
    device.atomically(() -> BoxTable.setText(device, component, device.param(2), text));
  }

  /** Update_Devices_EQM and DRD_EQM. */
  static void updateDevices(Device<MilLink> device) throws IOException {
    Collector.collect(device, device.local(Hardware.LOCAL).live);
  }

  /** Update_Brightness_EQM. */
  static void updateBrightness(Device<MilLink> device) throws IOException {
    int level;
    try {
      IpsDriver driver = new IpsDriver(device);
      level = driver.brightnessSwitch();
      // The switch is on the first card, and keys are not polled.
      if ((device.local(Hardware.LOCAL).live & Component.mask(Group.KEY, 1, 0xFF)) != 0) {
        driver.confirm(new Component(Group.KEY, 8));
      }
    } catch (PultException e) {
      // With only keys active, nothing else would notice that the box has gone deaf.
      device.invalidate(Inbox.LISTENING);
      device.interrupt();
      throw e;
    }
    if (level != device.get(BoxTable.BRIGHTNESS)) {
      new Box(device).setBrightness(device.get(BoxTable.PRESENT), level);
      device.set(BoxTable.BRIGHTNESS, level);
    }
  }

  /** Update_Config_EQM. */
  static void updateConfig(Device<MilLink> device) throws IOException {
    Box box = new Box(device);
    int knownCards = device.local(Hardware.LOCAL).cards;
    if (!box.findCards()) {
      return;
    } else if (!device.isOnline()) {
      device.online();
    } else if (device.local(Hardware.LOCAL).cards > knownCards || box.wantsReset()) {
      device.reset();
    } else {
      box.configure(device.get(BoxTable.PRESENT));
    }
  }

  /** DRQ_EQM. The line names no card, so one that is not known yet may have raised it. */
  static void dataRequest(Device<MilLink> device) throws IOException {
    boolean mayBeNew = device.local(Hardware.LOCAL).cards < IpsDriver.CARDS;
    if (device.isOnline() && new Box(device).wantsReset()) {
      device.reset();
    } else if (mayBeNew || !device.isOnline()) {
      device.trigger(UPDATE_CONFIG);
    }
  }
}
