package io.pult.gateway.pva;

import io.pult.api.Names;
import io.pult.api.Selector;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * {@code DEVICE:PROPERTY[:Vn][:SET]}, in upper case.
 *
 * @param set whether it means the write form alone
 */
record PvName(String device, String property, int vacc, boolean set) {
  private static final Pattern FORM =
      Pattern.compile(
          "(\\w{1,32}):(\\w{1,32})(?::V(1[0-5]|[0-9]))?(:SET)?", Pattern.CASE_INSENSITIVE);

  static Optional<PvName> parse(String text) {
    Matcher match = FORM.matcher(text);
    if (!match.matches()) {
      return Optional.empty();
    }
    return Optional.of(
        new PvName(
            Names.upper(match.group(1)),
            Names.upper(match.group(2)),
            match.group(3) == null ? Selector.NO_VACC : Integer.parseInt(match.group(3)),
            match.group(4) != null));
  }

  @Override
  public String toString() {
    return device
        + ":"
        + property
        + (vacc == Selector.NO_VACC ? "" : ":V" + vacc)
        + (set ? ":SET" : "");
  }
}
