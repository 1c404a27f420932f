package io.pult.client;

import io.pult.api.Names;
import io.pult.proto.internal.Protocol;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Where a controller listens. The host is looked up anew for each connection. */
record Address(String host, int port) {
  private static final Pattern FORM =
      Pattern.compile("(?:\\[([\\w:.%]+)]|([\\w.-]+))(?::(\\d{1,5}))?");

  static Address parse(String text) {
    Matcher form = FORM.matcher(text.strip());
    if (form.matches()) {
      int port = form.group(3) == null ? Protocol.DEFAULT_PORT : Integer.parseInt(form.group(3));
      if (port >= 1 && port <= 0xFFFF) {
        return new Address(form.group(1) == null ? form.group(2) : form.group(1), port);
      }
    }
    throw new IllegalArgumentException(
        Names.quote(text)
            + " is no address; write HOST, HOST:PORT or [IPV6]:PORT, with a port from 1 to 65535");
  }

  @Override
  public String toString() {
    return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
  }
}
