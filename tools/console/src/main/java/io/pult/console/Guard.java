package io.pult.console;

import io.netty.channel.socket.SocketChannel;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.util.NetUtil;
import io.pult.api.Names;
import io.pult.api.PultException;
import io.pult.runtime.Controller;
import io.pult.server.internal.Gate;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Keeps a foreign page, open in an operator's browser, away from the controller. */
final class Guard {
  private static final Pattern AUTHORITY =
      Pattern.compile("(\\[[0-9a-f:.]+]|[a-z0-9._-]+)(:[0-9]{1,5})?");

  private final Set<String> names = new HashSet<>();
  private final Controller controller;

  Guard(Controller controller, List<String> given) {
    this.controller = controller;
    names.add("localhost");
    given.forEach(name -> names.add(name.toLowerCase(Locale.ROOT)));
  }

  /**
   * A foreign page can point a name of its own at this machine (DNS rebinding), but it cannot be
   * served from this machine's address. The port is free, so that tunnels work.
   */
  void checkHost(SocketChannel channel, HttpHeaders headers) {
    List<String> hosts = headers.getAll(HttpHeaderNames.HOST);
    Matcher host =
        AUTHORITY.matcher(hosts.size() == 1 ? hosts.get(0).toLowerCase(Locale.ROOT) : "");
    if (!host.matches()) {
      throw deny(channel, "a request needs one Host header with a name or an address");
    }
    String name = host.group(1);
    if (!names.contains(name)
        && !NetUtil.isValidIpV4Address(name)
        && !NetUtil.isValidIpV6Address(name)) {
      throw deny(
          channel,
          "this controller does not go by the name "
              + Names.quote(name)
              + ": use its address, or start it with --http-name");
    }
  }

  /**
   * Browsers name a request's origin, or at least say that it is foreign. Other clients do neither.
   */
  void checkOrigin(SocketChannel channel, HttpHeaders headers) {
    String host = headers.get(HttpHeaderNames.HOST);
    for (String origin : headers.getAll(HttpHeaderNames.ORIGIN)) {
      if (!origin.equalsIgnoreCase("http://" + host)
          && !origin.equalsIgnoreCase("https://" + host)) {
        throw deny(channel, "a page from " + Names.quote(origin) + " may not use this controller");
      }
    }
    String from = headers.get("sec-fetch-site", "none");
    if (!from.equals("none") && !from.equals("same-origin")) {
      throw deny(channel, "a page from another site may not use this controller");
    }
  }

  private PultException deny(SocketChannel channel, String why) {
    return controller.deny("http", Gate.peer(channel), why);
  }
}
