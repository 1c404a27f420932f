package io.pult.api;

import java.util.List;

/**
 * What a technician asks of a controller.
 *
 * @param events how many timing events have come
 */
public record ControllerReport(
    String name,
    String version,
    long startMicros,
    long events,
    List<LinkInfo> links,
    List<ClientInfo> clients) {
  /** The state of a link. */
  public enum LinkState {
    OPENING,
    UP,
    DOWN,
    HUNG,
    CLOSED
  }

  /**
   * One link.
   *
   * @param problem why it is not up; else empty
   * @param queued commands that wait or run
   */
  public record LinkInfo(
      String name,
      String url,
      LinkState state,
      String problem,
      int queued,
      long failures,
      long lateEvents,
      long missedEvents) {}

  /**
   * One connection.
   *
   * @param user whom it has proved to be; empty without access control
   * @param owns what it holds, in words
   */
  public record ClientInfo(
      Owner owner, String user, String peer, int subscriptions, int inFlight, List<String> owns) {}
}
