package io.pult.models.ips;

import io.pult.api.model.Device;
import io.pult.links.mil.MilLink;
import java.io.IOException;
import java.util.Optional;

/**
 * The function codes and bus addresses of a box's two interface cards. Each access first selects an
 * address, then moves a byte.
 */
final class IpsDriver {
  static final int CARDS = 2;
  static final int SECOND_CARD = 0x80;

  // Function codes.
  private static final int DATA_WRITE = 0x06;
  private static final int ADDRESS_WRITE = 0x11;
  private static final int RESET = 0x14;
  private static final int DATA_READ = 0x80;
  private static final int PIGGY_ID = 0x8E;

  // A card's own addresses.
  private static final int RESET_REQUEST = 0xFD1A;
  private static final int BRIGHTNESS_SWITCH = 0xFD1F;

  // A component's addresses. Writes to the first two go to the displays.
  private static final int LOW_BYTE = 0;
  private static final int HIGH_BYTE = 1;
  private static final int COMMAND = 2;

  // Commands.
  private static final int KNOB_ACTIVE = 0x01;
  private static final int KNOB_PASSIVE = 0x02;
  private static final int SEND_SIGNAL = 0x40;
  private static final int RESET_DISPLAY_COUNTER = 0x80;

  private final Device<MilLink> device;
  private final IpsOptions.KeyEdge edge;

  IpsDriver(Device<MilLink> device) {
    this.device = device;
    this.edge = device.option(IpsOptions.KEYS_ACT_ON);
  }

  /** Why a card cannot be used, if so. */
  Optional<String> absence(int card) throws IOException {
    MilLink link = card(card);
    if (!link.answers()) {
      return Optional.of(String.format("MIL card 0x%02X does not answer", link.address()));
    }
    int wanted = device.option(IpsOptions.PIGGY_ID_OR_ANY);
    int found = link.read(PIGGY_ID) & 0xFF;
    return wanted < 0 || found == wanted
        ? Optional.empty()
        : Optional.of(
            String.format(
                "MIL card 0x%02X has piggy id 0x%02X, not 0x%02X", link.address(), found, wanted));
  }

  void reset(int card) throws IOException {
    card(card).function(RESET);
  }

  void enableInterrupts(int card) throws IOException {
    int code = device.option(IpsOptions.INTERRUPT_MASK_CODE);
    if (code != 0) {
      card(card).write(code, device.option(IpsOptions.INTERRUPT_MASK));
    }
  }

  /** The mask of the components that are plugged into a card. */
  int components(int card) throws IOException {
    return Component.mask(Group.KNOB, card, get(card, Group.KNOB.identification))
        | Component.mask(Group.KEY, card, get(card, Group.KEY.identification));
  }

  boolean wantsReset(int card) throws IOException {
    return get(card, RESET_REQUEST) != 0;
  }

  /** The mask of a card's keys that hold a stroke. */
  int struckKeys(int card) throws IOException {
    return Component.mask(Group.KEY, card, get(card, edge.requests));
  }

  void clearStroke(Component key) throws IOException {
    command(key, edge.clear);
  }

  int brightnessSwitch() throws IOException {
    return get(0, BRIGHTNESS_SWITCH);
  }

  void activate(Component component) throws IOException {
    command(component, component.group() == Group.KNOB ? KNOB_ACTIVE : edge.enable);
  }

  void deactivate(Component component) throws IOException {
    command(component, component.group() == Group.KNOB ? KNOB_PASSIVE : edge.disable);
  }

  void flashSendLamp(Component component) throws IOException {
    command(component, SEND_SIGNAL);
  }

  /** A passive component takes a byte for a display as its brightness. */
  void setBrightness(Component component, int level, boolean active) throws IOException {
    deactivate(component);
    put(component, 0, level);
    put(component, 1, level);
    if (active) {
      activate(component);
    }
  }

  /** Writes display 1 or 2 of an active component. */
  void write(Component component, int display, String text) throws IOException {
    command(component, RESET_DISPLAY_COUNTER);
    put(component, display - 1, text.chars().toArray());
  }

  int readLowByte(Component knob) throws IOException {
    return get(knob.card(), knob.address() + LOW_BYTE);
  }

  /** Clears the counter, even if its answer is lost. */
  int readHighByte(Component knob) throws IOException {
    return get(knob.card(), knob.address() + HIGH_BYTE);
  }

  /** Makes sure that the writes to a component had a card to go to. */
  void confirm(Component component) throws IOException {
    card(component.card()).confirm();
  }

  private void command(Component component, int command) throws IOException {
    put(component, COMMAND, command);
  }

  private void put(Component component, int offset, int... bytes) throws IOException {
    MilLink link = card(component.card());
    link.write(ADDRESS_WRITE, component.address() + offset);
    for (int data : bytes) {
      link.write(DATA_WRITE, data);
    }
  }

  private int get(int card, int address) throws IOException {
    MilLink link = card(card);
    link.write(ADDRESS_WRITE, address);
    return link.read(DATA_READ) & 0xFF;
  }

  private MilLink card(int card) {
    return card == 0 ? device.link() : device.link().card(device.address() + SECOND_CARD);
  }
}
