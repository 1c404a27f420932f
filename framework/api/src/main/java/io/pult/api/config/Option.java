package io.pult.api.config;

import io.pult.api.Names;
import io.pult.api.Numbers;
import io.pult.api.Range;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A key that a model or a link type accepts in the configuration. Immutable. */
public final class Option<T> {
  private final String key;
  private final String allowed;
  private final boolean list;
  private final BiFunction<List<String>, Path, Optional<T>> parser;
  private final @Nullable T fallback;
  private final boolean required;
  private final String description;

  private Option(
      String key,
      String allowed,
      boolean list,
      BiFunction<List<String>, Path, Optional<T>> parser,
      @Nullable T fallback,
      boolean required,
      String description) {
    this.key = key;
    this.allowed = allowed;
    this.list = list;
    this.parser = parser;
    this.fallback = fallback;
    this.required = required;
    this.description = description;
  }

  /** An option of any type. The parser returns nothing for text that is not {@code allowed}. */
  public static <T> Option<T> of(String key, String allowed, Function<String, Optional<T>> parser) {
    return new Option<>(
        key, allowed, false, (words, folder) -> parser.apply(words.get(0)), null, true, "");
  }

  public static Option<Integer> integer(String key, int min, int max) {
    return of(
        key,
        "a whole number from " + min + " to " + max,
        text ->
            Numbers.parseInteger(text).stream()
                .filter(n -> n >= min && n <= max)
                .mapToObj(n -> (int) n)
                .findFirst());
  }

  public static Option<Double> real(String key, double min, double max) {
    Range range = new Range(min, max);
    return of(
        key, "a number from " + range, text -> Numbers.parseReal(text).filter(range::contains));
  }

  public static Option<Duration> duration(String key, Duration min, Duration max) {
    return of(
        key,
        "a time with its unit, from " + Numbers.format(min) + " to " + Numbers.format(max),
        text ->
            Numbers.parseDuration(text)
                .filter(time -> time.compareTo(min) >= 0 && time.compareTo(max) <= 0));
  }

  /** A number of bytes, such as 500MB or 2GiB. */
  public static Option<Long> bytes(String key, long min, long max) {
    return of(
        key,
        "a size such as 64MiB or 500MB, from "
            + Numbers.formatBytes(min)
            + " to "
            + Numbers.formatBytes(max),
        text -> Numbers.parseBytes(text).filter(bytes -> bytes >= min && bytes <= max));
  }

  public static Option<Boolean> flag(String key) {
    List<String> words = List.of("false", "true", "no", "yes", "off", "on");
    return of(
        key,
        "true or false",
        text -> Optional.of(Names.indexOf(words, text)).filter(i -> i >= 0).map(i -> i % 2 == 1));
  }

  public static Option<String> text(String key) {
    return of(key, "text", Optional::of);
  }

  /** One of an enum's constants, written in lower case with - for _. */
  public static <E extends Enum<E>> Option<E> choice(String key, Class<E> type) {
    List<E> constants = List.of(type.getEnumConstants());
    List<String> words = constants.stream().map(Option::format).toList();
    return of(
        key,
        "one of " + String.join(", ", words),
        text -> Optional.of(Names.indexOf(words, text)).filter(i -> i >= 0).map(constants::get));
  }

  /** A file; a relative path starts at the folder of the configuration. */
  public static Option<Path> path(String key) {
    return new Option<>(
        key,
        "a path",
        false,
        (words, folder) -> Optional.of(folder.resolve(words.get(0)).normalize()),
        null,
        true,
        "");
  }

  /** A list of what this option takes. One value counts as a list of one. */
  public Option<List<T>> list() {
    return new Option<>(
        key,
        "a list, each item " + allowed,
        true,
        (words, folder) -> {
          List<T> items =
              words.stream().flatMap(word -> parser.apply(List.of(word), folder).stream()).toList();
          return items.size() == words.size() ? Optional.of(items) : Optional.empty();
        },
        null,
        true,
        description);
  }

  /** Gives the option a default. Without one it must be set, unless it is {@link #optional}. */
  public Option<T> orElse(T value) {
    return new Option<>(key, allowed, list, parser, value, false, description);
  }

  /** Lets the option be absent; read it with {@link Options#find}. */
  public Option<T> optional() {
    return new Option<>(key, allowed, list, parser, fallback, false, description);
  }

  public Option<T> describe(String text) {
    return new Option<>(key, allowed, list, parser, fallback, required, text);
  }

  public String key() {
    return key;
  }

  /** What it takes, in words. */
  public String allowed() {
    return allowed;
  }

  public String description() {
    return description;
  }

  public boolean isRequired() {
    return required;
  }

  public Optional<T> fallback() {
    return Optional.ofNullable(fallback);
  }

  /**
   * Reads the option from one scalar, or from the items of a list.
   *
   * @throws IllegalArgumentException with what is allowed
   */
  public T parse(List<String> words, Path folder) {
    Optional<T> value = list || words.size() == 1 ? parser.apply(words, folder) : Optional.empty();
    return value.orElseThrow(
        () ->
            new IllegalArgumentException(
                key + " must be " + allowed + ", not " + Names.quote(String.join(", ", words))));
  }

  /** Writes an option's value as the configuration would. */
  public static String format(Object value) {
    if (value instanceof Enum<?> constant) {
      return constant.toString().toLowerCase(Locale.ROOT).replace('_', '-');
    } else if (value instanceof Duration duration) {
      return Numbers.format(duration);
    } else if (value instanceof List<?> items) {
      return items.stream().map(Option::format).collect(Collectors.joining(", ", "[", "]"));
    }
    return value instanceof Double real ? Numbers.format(real) : value.toString();
  }
}
