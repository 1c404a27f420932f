package io.pult.api.model;

import io.pult.api.Clock;
import io.pult.api.timing.TimingEvent;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** What an EQM works with. Only for the link's thread, and only until the EQM returns. */
public interface Device<L> extends Request {
  L link();

  Clock clock();

  /** This device's instance of something that its EQMs keep outside the table. */
  <T> T local(Local<T> local);

  /** The timing event that this EQM serves. */
  Optional<TimingEvent> event();

  /**
   * Gives the thread back and goes on after a delay, in place of sleeping. The request is confirmed
   * after the last step, and later requests for the same property wait until then. Steps run even
   * after the deadline, but not after a link failure, nor, unless urgent, after their event's
   * pulse.
   */
  void then(Duration delay, Eqm<L> step);

  /** The same, with a step that goes ahead of all other work when it is due. */
  void thenUrgently(Duration delay, Eqm<L> step);

  /**
   * Whether the request has ended already, by its deadline, so that nobody waits for more steps.
   */
  boolean isOverdue();

  /** Gives the result of a stepped query. */
  <T> void answer(Property<T> property, T value);

  /** Refuses this device's queued requests for a property with WRONG_STATE, as a stop must. */
  void refuseQueued(Property<?> property, String reason);

  /** The same for every device of this model on the link, as a stop of them all must. */
  void refuseQueuedOnLink(Property<?> property, String reason);

  /** The devices of a model on the same link, to update their tables from this EQM. */
  List<Table> peers(String model);

  /**
   * Says that the device does not answer. Its readings become invalid, its commands fail with
   * OFFLINE, and only tasks that run {@link Task#evenOffline} go on.
   */
  void offline(String reason);

  /** Says that the device answers. If it was offline, it gets a warm start. */
  void online();

  /** Asks for a warm start, as RESET does. */
  void reset();
}
