package io.pult.runtime.internal.trace;

import io.pult.api.DataInfo;
import io.pult.api.DataType;
import io.pult.api.Names;
import io.pult.api.Value;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The {@code key=value} pairs of a trace entry. A value that is not one plain word is quoted. */
public final class Facts {
  private static final Pattern PLAIN = Pattern.compile("[\\w.,:/+-]+");
  private static final Pattern PAIR =
      Pattern.compile("\\G\\s*([^\\s=]+)=(?:\"([^\"]*)\"|([^\\s\"]+))\\s*");
  private static final Pattern ESCAPE = Pattern.compile("\\\\u(\\p{XDigit}{4})");

  private final Map<String, String> pairs = new LinkedHashMap<>();

  /** Throws IllegalArgumentException for what it cannot read, as every getter does. */
  public static Facts parse(String text) {
    Facts facts = new Facts();
    Matcher pair = PAIR.matcher(text);
    int end = 0;
    for (; pair.find(); end = pair.end()) {
      facts.with(pair.group(1), pair.group(2) == null ? pair.group(3) : unescape(pair.group(2)));
    }
    if (end < text.length()) {
      throw new IllegalArgumentException(
          Names.quote(text.substring(end)) + " is no key=value pair");
    }
    return facts;
  }

  public Facts with(String key, Object value) {
    pairs.put(key, value.toString());
    return this;
  }

  public Facts with(String key, DataInfo data, Value value) {
    if (data.type() == DataType.TEXT || data.characters()) {
      return with(key, value.asText());
    }
    DataInfo unnamed = DataInfo.of(data.type(), data.array(), 0, 0);
    return with(
        key,
        IntStream.range(0, value.count())
            .mapToObj(i -> unnamed.format(value, i))
            .collect(Collectors.joining(",")));
  }

  public Optional<String> find(String key) {
    return Optional.ofNullable(pairs.get(key));
  }

  public Set<String> keys() {
    return Collections.unmodifiableSet(pairs.keySet());
  }

  public String text(String key) {
    return find(key).orElseThrow(() -> new IllegalArgumentException(key + "= is missing"));
  }

  public boolean is(String key, String value) {
    return value.equals(pairs.get(key));
  }

  public boolean flag(String key) {
    return is(key, "true");
  }

  public long number(String key) {
    return Long.parseLong(text(key));
  }

  /** The items of a value with commas; none if the key is absent. */
  public List<String> list(String key) {
    return find(key)
        .filter(text -> !text.isEmpty())
        .map(text -> List.of(text.split(",", -1)))
        .orElse(List.of());
  }

  public Value value(String key, DataInfo data) {
    String text = text(key);
    if (data.type() == DataType.TEXT) {
      return Value.of(text);
    } else if (data.characters()) {
      return Value.of(text.chars().asLongStream().toArray());
    } else if (data.type().isReal()) {
      return Value.of(
          list(key).stream()
              .mapToDouble(
                  item ->
                      data.type() == DataType.REALF
                          ? Float.parseFloat(item)
                          : Double.parseDouble(item))
              .toArray());
    }
    return Value.of(list(key).stream().mapToLong(Long::parseLong).toArray());
  }

  @Override
  public String toString() {
    return pairs.entrySet().stream()
        .map(pair -> pair.getKey() + "=" + quote(pair.getValue()))
        .collect(Collectors.joining(" "));
  }

  private static String quote(String value) {
    if (PLAIN.matcher(value).matches()) {
      return value;
    }
    return value
        .chars()
        .mapToObj(
            c ->
                c < ' ' || c > '~' || c == '"' || c == '\\'
                    ? String.format("\\u%04x", c)
                    : Character.toString(c))
        .collect(Collectors.joining("", "\"", "\""));
  }

  private static String unescape(String quoted) {
    return ESCAPE
        .matcher(quoted)
        .replaceAll(
            escape ->
                Matcher.quoteReplacement(
                    Character.toString(Integer.parseInt(escape.group(1), 16))));
  }
}
