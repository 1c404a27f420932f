package io.pult.runtime.access;

import io.pult.api.ErrorCode;
import io.pult.api.Names;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.List;
import java.util.Optional;
import javax.security.auth.x500.X500Principal;

/**
 * The users of a controller and their rights.
 *
 * @param anonymous the roles of a client that proves nothing; with none it is refused
 */
public record AccessPolicy(List<Role> roles, List<User> users, List<Role> anonymous) {
  public AccessPolicy {
    roles = List.copyOf(roles);
    users = List.copyOf(users);
    anonymous = List.copyOf(anonymous);
  }

  /**
   * The name of the user whom a token proves, or else a certificate; empty for an anonymous client.
   * A proof that fails is refused, and never taken for no proof.
   *
   * @param subject of a certificate that TLS has verified
   * @throws PultException DENIED
   */
  public String identify(String token, Optional<X500Principal> subject) {
    if (!token.isEmpty()) {
      return holderOf(token);
    } else if (subject.isPresent()) {
      return users.stream()
          .filter(user -> user.subject().equals(subject))
          .findFirst()
          .orElseThrow(
              () ->
                  ErrorCode.DENIED.because(
                      "no user has the certificate of " + Names.quote(subject.get().getName())))
          .name();
    } else if (anonymous.isEmpty()) {
      throw ErrorCode.DENIED.because("this controller needs a token or a client certificate");
    }
    return "";
  }

  /** Compares with every hash, each in constant time. */
  private String holderOf(String token) {
    byte[] given = Tokens.hash(token).getBytes(StandardCharsets.US_ASCII);
    String holder = "";
    for (User user : users) {
      for (String hash : user.tokenHashes()) {
        if (MessageDigest.isEqual(given, hash.getBytes(StandardCharsets.US_ASCII))) {
          holder = user.name();
        }
      }
    }
    if (holder.isEmpty()) {
      throw ErrorCode.DENIED.because("this controller does not know the token");
    }
    return holder;
  }
}
