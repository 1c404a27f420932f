package io.pult.runtime.access;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import javax.security.auth.x500.X500Principal;

/**
 * A person or program, with the ways in which they prove themselves.
 *
 * @param tokenHashes as {@link Tokens#hash} gives them
 * @param subject that of their client certificate
 */
public record User(
    String name, List<Role> roles, List<String> tokenHashes, Optional<X500Principal> subject) {
  private static final Pattern NAME = Pattern.compile("[\\p{L}\\p{N}][\\p{L}\\p{N}_.@-]{0,31}");

  public User {
    roles = List.copyOf(roles);
    tokenHashes = List.copyOf(tokenHashes);
    requireName("user", name);
  }

  /**
   * Checks the name of a user or role. The message leaves it out, as it might be a token in the
   * wrong place.
   */
  public static String requireName(String kind, String name) {
    if (!NAME.matcher(name).matches()) {
      throw new IllegalArgumentException(
          "a " + kind + "'s name is 1 to 32 letters, digits and _ . @ -");
    }
    return name;
  }
}
