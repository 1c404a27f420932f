package io.pult.settings;

import java.io.Closeable;
import java.io.IOException;

/** Where changes go. One thread commits while another syncs. */
interface Storage extends Closeable {
  /** Applies all of the changes or none, so that they survive the process. */
  void commit(Changes changes) throws IOException;

  /** Brings what has been committed to the disk. */
  void sync() throws IOException;
}
