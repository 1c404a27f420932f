package io.pult.api;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Numbers and durations as people write them, in any locale. */
public final class Numbers {
  private static final Pattern INTEGER =
      Pattern.compile("([+-]?)(?:0[xX]([0-9a-fA-F]{1,15})|([0-9]{1,18}))");
  private static final Pattern REAL =
      Pattern.compile("[+-]?([0-9]+(\\.[0-9]*)?|\\.[0-9]+)([eE][+-]?[0-9]{1,3})?");
  private static final Pattern DURATION =
      Pattern.compile("([0-9]{1,9}(?:\\.[0-9]{1,9})?) ?(us|µs|ms|s|min|m|h|d)");

  private static final Pattern BYTES =
      Pattern.compile("([0-9]{1,9}) ?([kMGT])(i?)B", Pattern.CASE_INSENSITIVE);
  private static final List<String> PREFIXES = List.of("k", "M", "G", "T");

  private Numbers() {}

  /** Reads a decimal or {@code 0x} number. A leading zero does not mean octal. */
  public static OptionalLong parseInteger(String text) {
    Matcher match = INTEGER.matcher(text.strip());
    if (!match.matches()) {
      return OptionalLong.empty();
    }
    long size =
        match.group(2) != null
            ? Long.parseLong(match.group(2), 16)
            : Long.parseLong(match.group(3));
    return OptionalLong.of(match.group(1).equals("-") ? -size : size);
  }

  /** Reads a number with a decimal point or an exponent, or any integer. */
  public static Optional<Double> parseReal(String text) {
    OptionalLong integer = parseInteger(text);
    if (integer.isPresent()) {
      return Optional.of((double) integer.getAsLong());
    }
    return REAL.matcher(text.strip()).matches()
        ? Optional.of(Double.parseDouble(text))
        : Optional.empty();
  }

  /** Reads a number with a unit: us, ms, s, min or m, h, d. The longest is 100 years. */
  public static Optional<Duration> parseDuration(String text) {
    Matcher match = DURATION.matcher(text.strip().toLowerCase(Locale.ROOT));
    if (!match.matches()) {
      return Optional.empty();
    }
    TimeUnit unit =
        switch (match.group(2)) {
          case "us", "µs" -> TimeUnit.MICROSECONDS;
          case "ms" -> TimeUnit.MILLISECONDS;
          case "s" -> TimeUnit.SECONDS;
          case "h" -> TimeUnit.HOURS;
          case "d" -> TimeUnit.DAYS;
          default -> TimeUnit.MINUTES;
        };
    BigDecimal nanos = new BigDecimal(match.group(1)).multiply(BigDecimal.valueOf(unit.toNanos(1)));
    return nanos.doubleValue() > TimeUnit.DAYS.toNanos(36_500)
        ? Optional.empty()
        : Optional.of(Duration.ofNanos(nanos.longValue()));
  }

  /** Reads a size with a decimal or a binary unit, such as 500MB or 2GiB. */
  public static Optional<Long> parseBytes(String text) {
    Matcher size = BYTES.matcher(text.strip());
    if (!size.matches()) {
      return Optional.empty();
    }
    double unit =
        Math.pow(size.group(3).isEmpty() ? 1000 : 1024, 1 + Names.indexOf(PREFIXES, size.group(2)));
    return Optional.of((long) (Long.parseLong(size.group(1)) * unit));
  }

  /** Writes a size of a kilobyte or more as {@link #parseBytes} reads it. */
  public static String formatBytes(long bytes) {
    int base = bytes % 1000 == 0 && bytes % (1 << 20) != 0 ? 1000 : 1024;
    long number = bytes / base;
    int unit = 0;
    for (; number % base == 0 && unit < PREFIXES.size() - 1; unit++) {
      number /= base;
    }
    return number + PREFIXES.get(unit) + (base == 1000 ? "B" : "iB");
  }

  /** Writes a whole number without a decimal point. */
  public static String format(double number) {
    return number == Math.rint(number) && Math.abs(number) < 1e15
        ? Long.toString((long) number)
        : Double.toString(number);
  }

  /** Writes a duration as {@link #parseDuration} reads it. */
  public static String format(Duration duration) {
    long nanos = duration.toNanos();
    if (nanos % 1_000_000_000 == 0) {
      return nanos / 1_000_000_000 + "s";
    }
    return nanos % 1_000_000 == 0 ? nanos / 1_000_000 + "ms" : format(nanos / 1e3) + "us";
  }
}
