package io.pult.runtime;

import io.pult.api.Reading;
import io.pult.api.Update;
import io.pult.runtime.internal.model.CellDef;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The subscriptions to one device. Every method needs the lock of the device's {@link Cells}. */
final class Watchers {
  /** By change of one cell. */
  private final Map<Integer, List<Subscription>> byCell = new HashMap<>();

  /** By change of whatever their USR looked at. */
  private final List<Subscription> computed = new ArrayList<>();

  private final List<Subscription> byInterrupt = new ArrayList<>();

  /** Those that would fall silent when the device goes, and so are told when it goes or comes. */
  private final List<Subscription> byPresence = new ArrayList<>();

  void watchCell(CellDef cell, Subscription subscription) {
    byCell.computeIfAbsent(cell.index(), index -> new ArrayList<>()).add(subscription);
  }

  void watchComputed(Subscription subscription) {
    computed.add(subscription);
  }

  void watchInterrupt(Subscription subscription) {
    byInterrupt.add(subscription);
    watchPresence(subscription);
  }

  void watchPresence(Subscription subscription) {
    byPresence.add(subscription);
  }

  void remove(Subscription subscription) {
    byCell.values().removeIf(list -> list.remove(subscription) && list.isEmpty());
    computed.remove(subscription);
    byInterrupt.remove(subscription);
    byPresence.remove(subscription);
  }

  void cellChanged(CellDef cell, Reading reading) {
    List<Subscription> subscriptions = byCell.get(cell.index());
    if (subscriptions != null) {
      // One object for all, so that a server can encode it once.
      Update update = new Update(reading, 0, "");
      for (int i = 0; i < subscriptions.size(); i++) {
        subscriptions.get(i).changed(update);
      }
    }
  }

  void cellsChanged(long cells) {
    for (int i = 0; cells != 0 && i < computed.size(); i++) {
      computed.get(i).cellsChanged(cells);
    }
  }

  void interrupt() {
    byInterrupt.forEach(Subscription::fire);
  }

  void presenceChanged() {
    byPresence.forEach(Subscription::fire);
  }
}
