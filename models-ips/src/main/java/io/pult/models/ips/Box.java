package io.pult.models.ips;

import io.pult.api.model.Device;
import io.pult.api.model.Task;
import io.pult.links.mil.MilLink;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** Brings a box's hardware into line with its table, within one EQM. */
final class Box {
  static final Task UPDATE_DEVICES = Task.named("Update_Devices_EQM");
  static final Task DEACTIVATE = Task.named("Deactivate_EQM").urgent();

  private final Device<MilLink> device;
  private final IpsDriver driver;
  private final Hardware hardware;

  Box(Device<MilLink> device) {
    this.device = device;
    this.driver = new IpsDriver(device);
    this.hardware = device.local(Hardware.LOCAL);
  }

  /** Makes exactly those components active that the table wants. */
  void settle() throws IOException {
    int wanted = BoxTable.active(device);
    try {
      silence(hardware.live & ~wanted);
      for (Component component : Component.in(wanted & ~hardware.live)) {
        wake(component);
      }
    } finally {
      device.busy(hardware.live != 0);
      if ((hardware.live & Group.KNOB.mask()) == 0) {
        device.stop(UPDATE_DEVICES);
      } else if (!device.isStarted(UPDATE_DEVICES)) {
        startPolling();
      }
    }
  }

  /** Takes POLLRATE over. An unchanged one keeps its beat, or activations could starve the poll. */
  void adoptPollRate() {
    int rate = device.get(IpsProperties.POLLRATE);
    if (rate != device.get(BoxTable.POLL_PERIOD)) {
      device.set(BoxTable.POLL_PERIOD, rate);
      startPolling();
    }
  }

  /** Makes components passive, and then takes their last input. */
  void silence(int components) throws IOException {
    for (Component component : Component.in(components & hardware.live)) {
      driver.deactivate(component);
    }
    Collector.collect(device, components & hardware.live);
    hardware.live &= ~components;
  }

  /** Asks which cards are there. Without its first one the box goes offline. */
  boolean findCards() throws IOException {
    Optional<String> absence = driver.absence(0);
    if (absence.isPresent()) {
      hardware.cards = 0;
      device.offline(absence.get());
      return false;
    }
    hardware.cards = driver.absence(1).isPresent() ? 1 : 2;
    return true;
  }

  /** Resets the cards and sets them up again. What they have counted is saved first. */
  void restart() throws IOException {
    int reachable = hardware.cards == 1 ? 0x00FF00FF : -1;
    silence(hardware.live & reachable);
    hardware.live = 0;
    for (int card = 0; card < hardware.cards; card++) {
      driver.reset(card);
    }
    device.atomically(
        () -> {
          for (Component idle : Component.in(~device.get(BoxTable.ACTIVATED))) {
            BoxTable.setText(device, idle, 1, "");
            BoxTable.setText(device, idle, 2, "");
          }
        });
    device.set(BoxTable.BRIGHTNESS, driver.brightnessSwitch());
    configure(0);
  }

  /**
   * Finds the components, and sets up all but the known ones.
   *
   * @param known the mask of those that were set up before
   */
  void configure(int known) throws IOException {
    int present = 0;
    for (int card = 0; card < hardware.cards; card++) {
      driver.enableInterrupts(card);
      present |= driver.components(card);
    }
    hardware.live &= present;
    hardware.blank |= ~known;
    setBrightness(present & ~known, device.get(BoxTable.BRIGHTNESS));
    // One that was pulled and plugged in again since the last update has come up passive.
    for (Component component : Component.in(hardware.live)) {
      driver.activate(component);
    }
    device.set(BoxTable.PRESENT, present);
    List<Component> missing = Component.in(device.get(BoxTable.ACTIVATED) & ~present);
    if (missing.isEmpty()) {
      device.clear(IpsFaults.COMPONENT_MISSING);
    } else {
      device.raise(IpsFaults.COMPONENT_MISSING, missing + " not found");
    }
    settle();
  }

  void setBrightness(int components, int level) throws IOException {
    for (Component component : Component.in(components)) {
      driver.setBrightness(component, level, component.isIn(hardware.live));
    }
  }

  /** Whether a reset button has been pressed. */
  boolean wantsReset() throws IOException {
    for (int card = 0; card < hardware.cards; card++) {
      if (driver.wantsReset(card)) {
        return true;
      }
    }
    return false;
  }

  private void wake(Component component) throws IOException {
    hardware.live |= component.bit();
    driver.activate(component);
    if (component.isIn(hardware.blank)) {
      for (int display = 1; display <= 2; display++) {
        String text = BoxTable.text(device, component, display);
        if (!text.isEmpty()) {
          driver.write(component, display, text);
        }
      }
      hardware.blank &= ~component.bit();
    }
    driver.confirm(component);
  }

  private void startPolling() {
    device.start(UPDATE_DEVICES, Duration.ofMillis(10L * device.get(BoxTable.POLL_PERIOD)));
  }
}
