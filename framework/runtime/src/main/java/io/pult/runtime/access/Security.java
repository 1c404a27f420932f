package io.pult.runtime.access;

import java.net.InetAddress;
import java.util.Optional;

/**
 * Where a controller listens, and how it is protected. One that would be open to the network by
 * oversight cannot be made.
 *
 * @param insecure whether it may listen beyond loopback without TLS or without access control
 * @param access without it, every client may do everything
 * @param auditBytes the most that the audit log takes of the state folder; 0 keeps none
 */
public record Security(
    InetAddress listen,
    boolean insecure,
    Optional<TlsConfig> tls,
    Optional<AccessPolicy> access,
    long auditBytes) {
  public static final Security DEFAULT =
      new Security(
          InetAddress.getLoopbackAddress(), false, Optional.empty(), Optional.empty(), 64L << 20);

  public Security {
    if (!listen.isLoopbackAddress() && !insecure && (tls.isEmpty() || access.isEmpty())) {
      throw new IllegalArgumentException(
          "listening on "
              + listen.getHostAddress()
              + " lets other machines in, so it needs "
              + (tls.isPresent()
                  ? "the section access"
                  : access.isPresent() ? "the section tls" : "the sections tls and access")
              + "; or say insecure: true");
    }
  }

  public Security withAccess(AccessPolicy policy) {
    return new Security(listen, insecure, tls, Optional.of(policy), auditBytes);
  }

  public Security withTls(TlsConfig files) {
    return new Security(listen, insecure, Optional.of(files), access, auditBytes);
  }
}
