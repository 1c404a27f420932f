package io.pult.server.internal;

import io.pult.api.ErrorCode;
import io.pult.api.PultException;
import java.net.InetAddress;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** Counts the connections of a port, in all and for each other machine. Safe for any thread. */
final class Places {
  private final String name;
  private final int limit;
  private final int perHost;
  private final Map<InetAddress, Integer> byHost = new HashMap<>();
  private int taken;

  Places(String name, int limit, int perHost) {
    this.name = name;
    this.limit = limit;
    this.perHost = perHost;
  }

  /**
   * Takes a place, or returns why there is none. Loopback is where gateways and tunnels come from.
   */
  synchronized Optional<PultException> take(InetAddress host) {
    if (taken >= limit) {
      return Optional.of(
          ErrorCode.OVERLOADED.because(
              name + " has " + limit + " connections, which is the limit"));
    } else if (!host.isLoopbackAddress() && byHost.getOrDefault(host, 0) >= perHost) {
      return Optional.of(
          ErrorCode.OVERLOADED.because(
              host.getHostAddress()
                  + " has "
                  + perHost
                  + " connections, which is the limit for one machine"));
    }
    taken++;
    byHost.merge(host, 1, Integer::sum);
    return Optional.empty();
  }

  synchronized void give(InetAddress host) {
    taken--;
    byHost.computeIfPresent(host, (key, count) -> count == 1 ? null : count - 1);
  }
}
