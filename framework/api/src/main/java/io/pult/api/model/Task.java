package io.pult.api.model;

/**
 * The name of an EQM that no request runs, and how it is scheduled.
 *
 * @param isUrgent whether it goes ahead of all other work
 * @param runsOffline whether it also runs while its device is offline or has failed to start
 */
public record Task(String name, boolean isUrgent, boolean runsOffline) {
  public static Task named(String name) {
    return new Task(name, false, false);
  }

  public Task urgent() {
    return new Task(name, true, runsOffline);
  }

  public Task evenOffline() {
    return new Task(name, isUrgent, true);
  }
}
