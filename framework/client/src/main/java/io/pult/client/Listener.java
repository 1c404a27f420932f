package io.pult.client;

import io.pult.api.Update;

/**
 * Receives a subscription's updates in order, one at a time, on a thread of the library. It may be
 * slow and may use the client. What it throws goes to its thread's handler of uncaught exceptions.
 */
@FunctionalInterface
public interface Listener {
  void update(Update update);

  /**
   * The connection is lost; the next update is the present value on a new one. By default this is
   * an update like any other.
   *
   * @param loss invalid, with the cause as its problem, and the last value: zeros for a consuming
   *     property, {@link Value#NONE} if there was none
   */
  default void disconnected(Update loss) {
    update(loss);
  }

  /**
   * The controller has refused the client's new login, so nothing more will come. By default this
   * is an update like any other.
   *
   * @param last as for {@link #disconnected}
   */
  default void denied(Update last) {
    update(last);
  }
}
