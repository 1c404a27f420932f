package io.pult.history.internal;

import io.pult.proto.internal.Topics;
import java.util.List;

/** Where chunks go. One thread uses it, and it may block. */
public interface Sink extends AutoCloseable {
  /** The version of a chunk. */
  int VERSION = 1;

  /**
   * Returns once all are safe. After a failure the same chunks come again, so it must bear repeats.
   */
  void write(List<Topics.Chunk> chunks) throws SinkFailure;

  @Override
  void close();
}
