package io.pult.bench.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * EPICS libraries broadcast and multicast, so no process of the benchmark runs beside a network.
 */
final class Confinement {
  private static final Map<String, String> SETTINGS =
      Map.of(
          "EPICS_PVA_AUTO_ADDR_LIST",
          "NO",
          "EPICS_PVA_ADDR_LIST",
          "127.0.0.1",
          "EPICS_PVAS_INTF_ADDR_LIST",
          "127.0.0.1",
          "EPICS_PVA_ENABLE_IPV6",
          "false");

  private Confinement() {}

  /** Throws unless this process is confined. It opens no socket to find out. */
  static void require() throws IOException {
    check(Files.readAllLines(Path.of("/proc/self/net/dev")), System.getenv());
  }

  static void check(List<String> netDev, Map<String, String> environment) {
    List<String> interfaces =
        netDev.stream()
            .filter(line -> line.contains(":"))
            .map(line -> line.substring(0, line.indexOf(':')).strip())
            .toList();
    if (!interfaces.equals(List.of("lo"))) {
      throw refusal("lo must be the only interface, and there are " + interfaces);
    }
    SETTINGS.forEach(
        (key, value) -> {
          if (!value.equals(environment.get(key))) {
            throw refusal(key + " must be " + value);
          }
        });
  }

  private static IllegalStateException refusal(String cause) {
    return new IllegalStateException(cause + "; start the benchmark with tools/bench/bench");
  }
}
