package io.pult.api.timing;

import io.pult.api.Clock;

/** A source of timing events: the software pulse centre, or a receiver of a facility's timing. */
public interface TimingSource {
  /** Takes a source's news. Its methods never block; call them from one thread at a time. */
  interface Listener {
    void event(TimingEvent event);

    /** No events come any more, so what was read by pulse is stale. */
    void lost(String reason);
  }

  /** Runs an action on the controller's timing thread, at a time of its clock. */
  interface Timer {
    void at(long nanos, Runnable action);
  }

  /** The pulse centre's number in INFOSTAT, 0 to 15; the software one is 7. */
  int pulseCentre();

  void start(Clock clock, Timer timer, Listener listener);

  void stop();
}
