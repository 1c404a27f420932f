package io.pult.runtime.access;

import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.Base64;
import java.util.HexFormat;
import java.util.regex.Pattern;

/** Tokens are 256 random bits, which nobody can guess, so their hash needs no salt and no delay. */
public final class Tokens {
  /** It lets people and scanners know a token when they see one. */
  public static final String PREFIX = "pult_";

  private static final Pattern HASH = Pattern.compile("sha256:[0-9a-f]{64}");
  private static final int BYTES = 32;

  private Tokens() {}

  public static String create() {
    byte[] bits = new byte[BYTES];
    new SecureRandom().nextBytes(bits);
    return PREFIX + Base64.getUrlEncoder().withoutPadding().encodeToString(bits);
  }

  /** What the configuration holds in place of a token. */
  public static String hash(String token) {
    try {
      return "sha256:"
          + HexFormat.of()
              .formatHex(
                  MessageDigest.getInstance("SHA-256")
                      .digest(token.getBytes(StandardCharsets.UTF_8)));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("every Java has SHA-256", e);
    }
  }

  public static boolean isHash(String text) {
    return HASH.matcher(text).matches();
  }
}
