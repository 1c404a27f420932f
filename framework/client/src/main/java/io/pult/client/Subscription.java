package io.pult.client;

/** A stream of updates or trace entries, which is renewed on each new connection until closed. */
public interface Subscription extends AutoCloseable {
  /**
   * Ends the stream; a listener may do so itself. What has been taken from a consuming property
   * already, and trace entries on their way, are still delivered, and this waits a second at most
   * for that.
   */
  @Override
  void close();
}
