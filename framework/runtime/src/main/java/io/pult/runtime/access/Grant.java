package io.pult.runtime.access;

import io.pult.api.Action;
import io.pult.api.Names;
import io.pult.api.internal.Glob;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The right to one action on the properties that two patterns match. */
public record Grant(Action action, String device, String property) {
  private static final Pattern FORM = Pattern.compile("([\\w*?]{1,64})(?:\\.([\\w*?]{1,64}))?");
  private static final String PANEL_SUFFIX = "_SIM";

  /** Reads {@code DEVICE} or {@code DEVICE.PROPERTY}; throws IllegalArgumentException. */
  public static Grant parse(Action action, String pattern) {
    Matcher form = FORM.matcher(Names.upper(pattern.strip()));
    if (!form.matches()) {
      throw new IllegalArgumentException(
          Names.quote(pattern)
              + " is no pattern: write DEVICE or DEVICE.PROPERTY, with * for any characters and ? for one");
    }
    return new Grant(action, form.group(1), Objects.requireNonNullElse(form.group(2), "*"));
  }

  /**
   * Whether it reaches a device. A simulator's panel can unplug what others work with, so only a
   * pattern that ends in _SIM lets one be changed.
   */
  public boolean reaches(String name, boolean panel) {
    return Glob.matches(device, name)
        && (!panel || action == Action.READ || device.endsWith(PANEL_SUFFIX));
  }

  public boolean covers(Action wanted, String name) {
    return action == wanted && Glob.matches(property, name);
  }

  public String pattern() {
    return property.equals("*") ? device : device + "." + property;
  }
}
