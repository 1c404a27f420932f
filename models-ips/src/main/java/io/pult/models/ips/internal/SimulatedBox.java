package io.pult.models.ips.internal;

import io.pult.links.mil.SimulatedMilBus;
import java.util.List;
import java.util.function.Consumer;

/** A full box: two cards, 32 components and the brightness switch. */
public final class SimulatedBox {
  /** Which answer of a knob the bus is to lose next. */
  enum Loss {
    NONE,
    LOW_BYTE,
    HIGH_BYTE
  }

  final SimulatedMilBus bus;
  final int piggyId;

  /** The code that writes the interrupt mask; 0 for cards that are never masked. */
  final int maskCode;

  final List<SimulatedInterfaceCard> cards;
  int brightness = 3;
  Loss loss = Loss.NONE;
  private int lastLowByte;

  public SimulatedBox(SimulatedMilBus bus, int address, int piggyId, int maskCode) {
    this.bus = bus;
    this.piggyId = piggyId;
    this.maskCode = maskCode;
    this.cards =
        List.of(
            new SimulatedInterfaceCard(this, address),
            new SimulatedInterfaceCard(this, address + 0x80));
  }

  SimulatedComponent component(int group, int number) {
    return cards.get(number / 8).component(group, number % 8);
  }

  /** Moves a key or a module, and lets its card see that. */
  void handle(int group, int number, Consumer<SimulatedComponent> action) {
    action.accept(component(group, number));
    cards.get(number / 8).driveLines();
  }

  /** A loss waits for a knob that has been turned, so that it costs something. */
  boolean losesAnswer(int offset, int data) {
    lastLowByte = offset == 0 ? data : lastLowByte;
    boolean lost =
        loss == (offset == 0 ? Loss.LOW_BYTE : Loss.HIGH_BYTE) && (data != 0 || lastLowByte != 0);
    loss = lost ? Loss.NONE : loss;
    return lost;
  }
}
