package io.pult.workcell.internal.bus;

import java.io.IOException;

/**
 * The lowest transport: 9-bit words, and one interrupt line for each group. Only the link's thread
 * uses it, {@link #abort} aside.
 */
public interface Line {
  /** D8, which is set in an address word and in no other. */
  int MARKER = 0x100;

  /** Stands for a word that did not come. */
  int SILENCE = -1;

  void open() throws IOException;

  /** Returns when the word has left the transmitter. */
  void send(int word) throws IOException;

  /** The next word, or {@link #SILENCE} if none comes in time. */
  int receive(long timeoutNanos) throws IOException;

  /** The active interrupt lines: bit n is group n. */
  int requests() throws IOException;

  /**
   * Asks to be told when an interrupt line becomes active.
   *
   * @return false if this line cannot tell, so that it must be sampled
   */
  default boolean onRequest(Runnable listener) {
    return false;
  }

  void close();

  /** Makes a blocked call fail; for any thread. */
  default void abort() {}
}
