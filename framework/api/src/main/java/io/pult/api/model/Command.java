package io.pult.api.model;

import java.time.Duration;

/** The fine points of a property that an EQM serves. Use it only inside {@code define}. */
public interface Command<T> {
  /** A USR that may refuse a request before it is queued. */
  Command<T> check(Usr.Check usr);

  /** The same, with the data of a write. */
  Command<T> checkData(Usr.Write<T> usr);

  /** Goes ahead of all other work, in event mode and in {@code error} too. */
  Command<T> urgent();

  /** Runs while its device is offline too, as a broadcast to the whole link must. */
  Command<T> evenOffline();

  /**
   * A write that is still its device's last queued command gives way to a newer one of the same
   * property. Both callers get the newer one's outcome. While it waits for an earlier write's
   * steps, its client's later writes and calls for the device wait too.
   */
  Command<T> latestWins();

  /** The timing event at which a slave setting goes to the hardware; the default is PREPARE. */
  Command<T> at(int event);

  /** The deadline of a request that names none; the default is 5 s. */
  Command<T> timeout(Duration timeout);

  /** The EQM's name in reports; the default is made from the property's. */
  Command<T> named(String eqm);

  /** Describes the property. */
  Command<T> describe(String description);
}
