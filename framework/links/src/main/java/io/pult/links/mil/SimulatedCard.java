package io.pult.links.mil;

/** An interface card and what hangs on it, on a {@link SimulatedMilBus}. */
public interface SimulatedCard {
  /** What {@link #read} returns to stay silent, so that the reader gets TIMEOUT. */
  int NO_ANSWER = -1;

  /** Takes a function code below 0x80 with its word, 0 to 0xFFFF. */
  void write(int code, int data);

  /** Answers a function code from 0x80 with a word from 0 to 0xFFFF, or {@link #NO_ANSWER}. */
  int read(int code);

  /** Takes a function code without data. */
  default void function(int code) {}
}
