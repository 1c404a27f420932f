package io.pult.links.stream;

import java.io.IOException;

/**
 * The bytes of one link, whatever carries them. It can be opened again after it was closed. Only
 * the link's thread may use it, {@link #abort} aside. Deadlines are times of the link's clock.
 */
public interface ByteStream {
  /** The most bytes that wait to be read. A stream that would lose more fails instead. */
  int BUFFER_SIZE = 65_536;

  /** Opens the stream. Bytes that a serial port held from before are dropped. */
  void open() throws IOException;

  /**
   * Sends bytes, all or none. They may still be on their way when this returns.
   *
   * @return false if the far end held CTS low until the deadline, so that nothing was sent
   * @throws IOException if the stream failed, or stuck with a part of the bytes sent
   */
  boolean write(byte[] bytes, long deadline) throws IOException;

  /**
   * Takes the bytes that have come, waiting for the first until the deadline at most. A deadline in
   * the past takes what is there and does not wait.
   *
   * @return how many bytes were taken; 0 if the deadline passed
   */
  int read(byte[] into, long deadline) throws IOException;

  /** Drops the bytes that have come and were not read. */
  default void discardInput() throws IOException {
    byte[] bytes = new byte[256];
    int dropped = 0;
    for (int count = 1; count > 0 && dropped < BUFFER_SIZE; dropped += count) {
      count = read(bytes, 0);
    }
  }

  /**
   * Names what to tell when bytes are left that no read has taken. It is told on any thread and
   * must not block: {@code task::trigger} is the usual listener.
   */
  void onInput(Runnable listener);

  /** Closes the stream in bounded time. Closing a closed stream does nothing. */
  void close();

  /** Makes a waiting read or write fail. Safe for any thread. */
  default void abort() {}
}
