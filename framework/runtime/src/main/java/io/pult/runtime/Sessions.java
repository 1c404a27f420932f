package io.pult.runtime;

import io.pult.api.ErrorCode;
import io.pult.api.Names;
import io.pult.api.Owner;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The open connections, by their 16-bit numbers. */
final class Sessions {
  private static final int MAX_NUMBER = 0xFFFF;

  private final Core core;
  private final Controller controller;
  private final Map<Integer, Session> open = new TreeMap<>();
  private int lastNumber;

  Sessions(Core core, Controller controller) {
    this.core = core;
    this.controller = controller;
  }

  /** Numbers go round, so that one which was just given up does not come again soon. */
  synchronized Session open(
      String name, String user, String peer, Rights rights, @Nullable Runnable onExpired) {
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
            controller,
            this,
            new Owner(lastNumber, name.isBlank() ? "client" + lastNumber : Names.printable(name)),
            user,
            peer,
            rights,
            onExpired);
    open.put(lastNumber, session);
    return session;
  }

  /** A session for a client of a trace. It has all rights, and is not among the open ones. */
  Session standIn(Owner owner) {
    return new Session(core, controller, this, owner, "", "trace", Rights.ALL, null);
  }

  synchronized void remove(Session session) {
    open.remove(session.owner().number(), session);
  }

  synchronized List<Session> all() {
    return List.copyOf(open.values());
  }
}
