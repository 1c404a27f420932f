package io.pult.links.stream;

import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;

/** Where a bridge meets another program. Bytes for a program that does not read them are lost. */
interface Outlet extends Closeable {
  /** The URL by which a link reaches it. */
  String url();

  /** Returns the number of bytes that came within the time. */
  int read(byte[] into, Duration wait) throws IOException;

  void write(byte[] bytes) throws IOException;

  /** A pseudo-terminal as an outlet. */
  record Terminal(PseudoTerminal terminal) implements Outlet {
    @Override
    public String url() {
      return "serial:" + terminal.path();
    }

    @Override
    public int read(byte[] into, Duration wait) throws IOException {
      return terminal.read(into, wait);
    }

    @Override
    public void write(byte[] bytes) throws IOException {
      terminal.write(bytes);
    }

    @Override
    public void close() {
      terminal.close();
    }
  }
}
