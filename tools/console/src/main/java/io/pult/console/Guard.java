package io.pult.console;

import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.util.NetUtil;
import io.pult.api.ErrorCode;
import io.pult.api.Names;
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

  Guard(List<String> given) {
    names.add("localhost");
    given.forEach(name -> names.add(name.toLowerCase(Locale.ROOT)));
  }

  /**
   * A foreign page can point a name of its own at this machine (DNS rebinding), but it cannot be
   * served from this machine's address. The port is free, so that tunnels work.
   */
  void checkHost(HttpHeaders headers) {
    List<String> hosts = headers.getAll(HttpHeaderNames.HOST);
    Matcher host =
        AUTHORITY.matcher(hosts.size() == 1 ? hosts.get(0).toLowerCase(Locale.ROOT) : "");
    if (!host.matches()) {
      throw ErrorCode.DENIED.because("a request needs one Host header with a name or an address");
    }
    String name = host.group(1);
    if (!names.contains(name)
        && !NetUtil.isValidIpV4Address(name)
        && !NetUtil.isValidIpV6Address(name)) {
      throw ErrorCode.DENIED.because(
          "this controller does not go by the name "
              + Names.quote(name)
              + ": use its address, or start it with --http-name");
    }
  }

  /**
   * Browsers name a request's origin, or at least say that it is foreign. Other clients do neither.
   */
  void checkOrigin(HttpHeaders headers) {
    String host = headers.get(HttpHeaderNames.HOST);
    for (String origin : headers.getAll(HttpHeaderNames.ORIGIN)) {
      if (!origin.equalsIgnoreCase("http://" + host)
          && !origin.equalsIgnoreCase("https://" + host)) {
        throw ErrorCode.DENIED.because(
            "a page from " + Names.quote(origin) + " may not use this controller");
      }
    }
    String from = headers.get("sec-fetch-site", "none");
    if (!from.equals("none") && !from.equals("same-origin")) {
      throw ErrorCode.DENIED.because("a page from another site may not use this controller");
    }
  }
}
