package io.pult.links.stream;

import java.io.IOException;

/** An open serial port or connection. Any of its calls but {@link #isClearToSend} may block. */
interface Port {
  /** Opens a port. */
  @FunctionalInterface
  interface Opener {
    Port open() throws IOException;
  }

  String name();

  /** Returns the number of bytes read, which may be 0; the end of the stream is an exception. */
  int read(byte[] into) throws IOException;

  void write(byte[] bytes) throws IOException;

  boolean isClearToSend();

  /** Drops what was not sent, and closes in bounded time. */
  void close();
}
