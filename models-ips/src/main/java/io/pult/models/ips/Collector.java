package io.pult.models.ips;

import io.pult.api.PultException;
import io.pult.api.model.Device;
import io.pult.api.model.Eqm;
import io.pult.links.mil.MilLink;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Moves increments and strokes from a box to the table, each exactly once or with a word. */
final class Collector {
  private final Device<MilLink> device;
  private final IpsDriver driver;
  private final Hardware hardware;
  private boolean news;
  private @Nullable PultException failure;

  private Collector(Device<MilLink> device) {
    this.device = device;
    this.driver = new IpsDriver(device);
    this.hardware = device.local(Hardware.LOCAL);
  }

  /** Reads a mask of components. One that fails does not keep the others from being read. */
  static void collect(Device<MilLink> device, int components) throws IOException {
    new Collector(device).run(components);
  }

  private void run(int components) throws IOException {
    try {
      for (Component knob : Component.in(components & Group.KNOB.mask())) {
        attempt(box -> readKnob(knob));
      }
      for (int card = 0; card < IpsDriver.CARDS; card++) {
        int keys = components & Component.mask(Group.KEY, card, 0xFF);
        int which = card;
        if (keys != 0) {
          attempt(box -> readKeys(which, keys));
        }
      }
    } finally {
      if (news) {
        device.interrupt();
      }
    }
    if (failure != null) {
      device.invalidate(Inbox.LISTENING);
      device.interrupt();
      throw failure;
    }
  }

  private void attempt(Eqm<MilLink> step) throws IOException {
    try {
      step.run(device);
    } catch (PultException e) {
      failure = failure == null ? e : failure;
    }
  }

  private void readKnob(Component knob) throws IOException {
    int low = driver.readLowByte(knob);
    int increments;
    try {
      increments = (short) (driver.readHighByte(knob) << 8 | low);
    } catch (IOException | PultException e) {
      // Nothing tells whether the counter was cleared. A guess could count a turn twice.
      device.raise(
          IpsFaults.INPUT_LOST,
          String.format("the high byte of %s was not read; its low byte was 0x%02X", knob, low));
      throw e;
    }
    if (increments != 0) {
      deliver(knob, increments);
      driver.flashSendLamp(knob);
    }
  }

  private void readKeys(int card, int keys) throws IOException {
    int struck = driver.struckKeys(card) & keys;
    hardware.uncleared &= struck | ~keys;
    for (Component key : Component.in(struck)) {
      if (!key.isIn(hardware.uncleared)) {
        deliver(key, 1);
        hardware.uncleared |= key.bit();
      }
      driver.clearStroke(key);
      hardware.uncleared &= ~key.bit();
      driver.flashSendLamp(key);
    }
  }

  /** Only an EQM activates, so a component that is activated still has the owner of this input. */
  private void deliver(Component component, int amount) {
    device.atomically(
        () -> {
          if (!component.isIn(device.get(BoxTable.ACTIVATED))) {
            device.note(IpsFaults.INPUT_DISCARDED, component + " gave " + amount + " to nobody");
          } else if (component.group() == Group.KNOB) {
            news |= Inbox.addIncrements(device, component, amount);
          } else {
            Inbox.addStroke(device, component);
            news = true;
          }
        });
  }
}
