package io.pult.links.stream;

import io.pult.api.Names;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Where a stream link leads: {@code serial:PATH}, {@code tcp://HOST:PORT} or {@code sim:NAME}. */
public sealed interface StreamUrl {
  /** A serial port, such as /dev/ttyUSB0 or COM3. */
  record Serial(String path) implements StreamUrl {}

  /** A TCP server. */
  record Tcp(String host, int port) implements StreamUrl {}

  /** A simulator inside the controller. */
  record Simulated(String name) implements StreamUrl {}

  /**
   * Reads a URL. A link type's {@code check} needs no more than this call.
   *
   * @param simulator the link type's name, which is the only one allowed after {@code sim:}
   * @throws IllegalArgumentException with what is allowed
   */
  static StreamUrl parse(String url, String simulator) {
    if (url.equals("sim:" + simulator)) {
      return new Simulated(simulator);
    }
    Matcher serial =
        Pattern.compile("serial:(?://(?=/))?([^\\p{Cntrl}\\s][^\\p{Cntrl}]*)").matcher(url);
    if (serial.matches()) {
      return new Serial(serial.group(1));
    }
    Matcher tcp =
        Pattern.compile("tcp://([\\w.-]+|\\[[0-9a-fA-F:.]+]):([0-9]{1,5})/?").matcher(url);
    int port = tcp.matches() ? Integer.parseInt(tcp.group(2)) : 0;
    if (port >= 1 && port <= 65_535) {
      return new Tcp(tcp.group(1), port);
    }
    throw new IllegalArgumentException(
        "url must be serial:PATH, tcp://HOST:PORT with a port from 1 to 65535, or sim:"
            + simulator
            + ", not "
            + Names.quote(url));
  }
}
