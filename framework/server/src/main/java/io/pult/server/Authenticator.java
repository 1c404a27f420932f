package io.pult.server;

import java.net.InetSocketAddress;

/** Says who a new connection is. It runs on a network thread, and must not block. */
@FunctionalInterface
public interface Authenticator {
  /** Admits everybody, as no user. */
  Authenticator NONE = (token, peer) -> "";

  /**
   * The user whom a hello's token proves.
   *
   * @throws PultException DENIED, whose message the client gets before its connection is closed
   */
  String user(String token, InetSocketAddress peer);
}
