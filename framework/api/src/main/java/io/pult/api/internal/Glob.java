package io.pult.api.internal;

/** Names with wildcards: {@code *} for any characters, {@code ?} for one. */
public final class Glob {
  private Glob() {}

  public static boolean hasWildcard(String pattern) {
    return pattern.contains("*") || pattern.contains("?");
  }

  /**
   * Ignores case. Unlike a regular expression, it never takes more steps than both lengths'
   * product.
   */
  public static boolean matches(String pattern, String name) {
    int at = 0;
    int star = -1;
    int resume = 0;
    int position = 0;
    while (position < name.length()) {
      if (pattern.startsWith("*", at)) {
        star = at++;
        resume = position;
      } else if (pattern.startsWith("?", at)
          || pattern.regionMatches(true, at, name, position, 1)) {
        at++;
        position++;
      } else if (star >= 0) {
        at = star + 1;
        position = ++resume;
      } else {
        return false;
      }
    }
    while (pattern.startsWith("*", at)) {
      at++;
    }
    return at == pattern.length();
  }
}
