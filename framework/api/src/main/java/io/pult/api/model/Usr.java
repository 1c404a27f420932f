package io.pult.api.model;

/**
 * The kinds of user service routine. Each runs on any thread, must not block, and refuses by
 * throwing.
 */
public final class Usr {
  private Usr() {}

  /** Computes a value. It may run again if the table changed under it. */
  @FunctionalInterface
  public interface Read<T> {
    T read(Request request);
  }

  /** Takes a value. Refuse before changing anything: there is no rollback. */
  @FunctionalInterface
  public interface Write<T> {
    void write(Request request, T value);
  }

  /** Looks at a request. */
  @FunctionalInterface
  public interface Check {
    void check(Request request);
  }

  /** Runs in one atomic step with the freeing of a part whose owner closed, died or fell silent. */
  @FunctionalInterface
  public interface OwnerLost {
    void lost(Table table, int index);
  }
}
