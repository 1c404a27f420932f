package io.pult.api.config;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** The options that were set for one device or link. Immutable. */
public final class Options {
  public static final Options NONE = new Options(Map.of());

  private final Map<String, Object> values;

  private Options(Map<String, Object> values) {
    this.values = values;
  }

  public <T> Options with(Option<T> option, T value) {
    Map<String, Object> more = new HashMap<>(values);
    more.put(option.key(), value);
    return new Options(Map.copyOf(more));
  }

  /** The value that was set, else the default. */
  public <T> T get(Option<T> option) {
    return find(option)
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    option.key() + " is missing: it takes " + option.allowed()));
  }

  @SuppressWarnings("unchecked") // with() admits only a T under the option's key.
  public <T> Optional<T> find(Option<T> option) {
    T value = (T) values.get(option.key());
    return value != null ? Optional.of(value) : option.fallback();
  }
}
