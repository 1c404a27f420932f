package io.pult.analog.internal.node;

import io.pult.analog.internal.bus.Control;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;

/** A node's transmitter. It sends one character at a time, so that EM can cut it off. */
final class Transmitter {
  /** What a host that never waits for its answers can pile up; the rest is lost. */
  private static final int CAPACITY = 8192;

  private final SimulatedBus bus;
  private final Consumer<Character> onSent;
  private final Deque<Character> waiting = new ArrayDeque<>();
  private boolean busy;
  private boolean stall;

  Transmitter(SimulatedBus bus, Consumer<Character> onSent) {
    this.bus = bus;
    this.onSent = onSent;
  }

  void send(String characters) {
    characters.chars().limit(CAPACITY - waiting.size()).forEach(each -> waiting.add((char) each));
    if (!busy) {
      next();
    }
  }

  void abort() {
    waiting.clear();
  }

  void stallOnce() {
    stall = true;
  }

  private void next() {
    Character character = waiting.poll();
    if (stall && character != null && (character == Control.EOT || character == Control.ENQ)) {
      stall = false;
      character = null;
      abort();
    }
    busy = character != null;
    if (character != null) {
      bus.transmit(character, this::next);
      onSent.accept(character);
    }
  }
}
