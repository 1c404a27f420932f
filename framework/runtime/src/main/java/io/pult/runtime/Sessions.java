package io.pult.runtime;

import io.pult.api.ErrorCode;
import io.pult.api.Names;
import io.pult.api.Owner;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The open connections, by their 16-bit numbers. */
final class Sessions {
  private static final int MAX_NUMBER = 0xFFFF;

  private final Core core;
  private final List<Link> links;
  private final Map<Integer, Session> open = new TreeMap<>();
  private int lastNumber;

  Sessions(Core core, List<Link> links) {
    this.core = core;
    this.links = links;
  }

  /** Numbers go round, so that one which was just given up does not come again soon. */
  synchronized Session open(String name, String user, String peer, @Nullable Runnable onExpired) {
    if (name.length() > Limits.MAX_CLIENT_NAME) {
      throw ErrorCode.BAD_PARAMETER.because(
          "a client's name has up to "
              + Limits.MAX_CLIENT_NAME
              + " characters, not "
              + name.length());
    } else if (open.size() == MAX_NUMBER) {
      throw ErrorCode.OVERLOADED.because(
          "the controller has " + MAX_NUMBER + " connections, which is the limit");
    }
    do {
      lastNumber = lastNumber % MAX_NUMBER + 1;
    } while (open.containsKey(lastNumber));
    Session session =
        new Session(
            core,
            this,
            new Owner(lastNumber, name.isBlank() ? "client" + lastNumber : Names.printable(name)),
            user,
            peer,
            onExpired);
    open.put(lastNumber, session);
    return session;
  }

  synchronized void remove(Session session) {
    open.remove(session.owner().number(), session);
  }

  synchronized List<Session> all() {
    return List.copyOf(open.values());
  }

  Link link(String name) {
    return links.stream()
        .filter(link -> link.name().equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(
            () ->
                ErrorCode.NO_DEVICE.because(
                    "there is no link "
                        + Names.quote(name)
                        + "; the links are "
                        + links.stream().map(Link::name).collect(Collectors.joining(", "))));
  }
}
