package io.pult.links.mil;

import io.pult.api.Clock;

/**
 * The bus behind {@code sim:mil}: name this class in {@code Model.simulator}. Only for the link's
 * thread. A device whose model plugs nothing in gets a card of plain registers, where a read with
 * {@code code | 0x80} returns what was written with {@code code}.
 */
public interface SimulatedMilBus {
  /** A card's place on the bus. */
  interface Slot {
    /** Raises or drops the card's share of a line such as {@link MilLink#DRD}. */
    void interrupt(String line, boolean raised);

    /** Pulls or plugs the card's bus cable. The card keeps its state. */
    void connect(boolean connected);

    boolean isConnected();
  }

  /** Puts a card on the bus, connected. */
  Slot plug(int address, SimulatedCard card);

  /** Cuts or restores the way to the whole bus, as a failing network does. */
  void connect(boolean connected);

  boolean isConnected();

  /** The time by which simulated hardware goes. */
  Clock clock();
}
