package io.pult.runtime;

import io.pult.api.ErrorCode;
import io.pult.api.Names;
import io.pult.api.PultException;
import io.pult.api.Selector;
import io.pult.runtime.access.AccessPolicy;
import io.pult.runtime.internal.audit.Actor;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import javax.security.auth.x500.X500Principal;

/** Says who a client is, and what rights go with that. Refusals go into the audit log. */
final class Logins {
  private final Core core;
  private final Optional<AccessPolicy> policy;
  private final Map<String, Rights> rights = new HashMap<>();

  Logins(Core core, Optional<AccessPolicy> policy) {
    this.core = core;
    this.policy = policy;
    policy.ifPresent(
        access -> {
          access
              .users()
              .forEach(
                  user -> rights.put(user.name(), Rights.of("user " + user.name(), user.roles())));
          if (!access.anonymous().isEmpty()) {
            rights.put("", Rights.of("an anonymous client", access.anonymous()));
          }
        });
  }

  String identify(String token, Optional<X500Principal> subject, String client, String peer) {
    try {
      return policy.isEmpty() ? "" : policy.get().identify(token, subject);
    } catch (PultException refusal) {
      throw refused(client, peer, refusal);
    }
  }

  Rights rightsOf(String user, String client, String peer) {
    Rights found = policy.isEmpty() ? Rights.ALL : rights.get(user);
    if (found == null) {
      throw refused(
          client,
          peer,
          ErrorCode.DENIED.because(
              user.isEmpty()
                  ? "this controller needs a token or a client certificate"
                  : "there is no user " + Names.quote(user)));
    }
    return found;
  }

  PultException refused(String client, String peer, PultException refusal) {
    Actor actor =
        new Actor(
            "", client.substring(0, Math.min(client.length(), Limits.MAX_CLIENT_NAME)), 0, peer);
    return new Guard(core, Rights.ALL, actor).refused("login", "", "", Selector.NONE, refusal);
  }
}
