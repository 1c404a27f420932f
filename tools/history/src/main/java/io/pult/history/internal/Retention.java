package io.pult.history.internal;

import io.pult.api.Names;
import io.pult.api.config.Option;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** How much an archive file keeps: the oldest entries go when either limit is reached. */
public record Retention(Duration age, long bytes) {
  private static final Pattern BYTES =
      Pattern.compile("(\\d{1,9}) ?([kMGT])(i?)B", Pattern.CASE_INSENSITIVE);
  private static final List<String> UNITS = List.of("k", "M", "G", "T");

  public static final Option<Duration> AGE =
      Option.duration("keep", Duration.ofHours(2), Duration.ofDays(36_500))
          .orElse(Duration.ofDays(30));
  public static final Option<Long> SIZE =
      size("size", 1_000_000, 100_000_000_000_000L).orElse(1_000_000_000L);

  /** An option that takes bytes, such as 500MB or 2GiB. */
  static Option<Long> size(String key, long min, long max) {
    return Option.of(
        key,
        "a size from " + format(min) + " to " + format(max) + ", such as 500MB",
        text -> {
          Matcher size = BYTES.matcher(text.strip());
          return size.matches()
              ? Optional.of(
                      Long.parseLong(size.group(1))
                          * Math.pow(
                              size.group(3).isEmpty() ? 1000 : 1024,
                              1 + Names.indexOf(UNITS, size.group(2))))
                  .filter(bytes -> bytes >= min && bytes <= max)
                  .map(Double::longValue)
              : Optional.empty();
        });
  }

  static String format(long bytes) {
    int base = bytes % 1000 == 0 ? 1000 : 1024;
    long number = bytes / base;
    int unit = 0;
    for (; number % base == 0 && unit < UNITS.size() - 1; unit++) {
      number /= base;
    }
    return number + UNITS.get(unit) + (base == 1000 ? "B" : "iB");
  }
}
