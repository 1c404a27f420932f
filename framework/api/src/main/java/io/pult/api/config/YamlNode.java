package io.pult.api.config;

import io.pult.api.Names;
import io.pult.api.Numbers;
import io.pult.api.PultException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A part of a YAML file that a person wrote, with its file and line: a map, a list, a scalar or
 * nothing. Immutable.
 *
 * <p>A scalar stays text until an {@link Option} reads it, so {@code 010} is ten and {@code no} is
 * no flag by accident. Keys ignore case, and a duplicate key is a mistake. Every method that finds
 * a mistake throws {@link ConfigException}; {@link Mistakes} collects several.
 *
 * <pre>{@code
 * YamlNode root = YamlNode.read(file);
 * root.allowKeys(List.of("rate", "channels"));
 * int rate = root.option(Option.integer("rate", 1, 100).orElse(10));
 * for (YamlNode channel : root.get("channels").entries()) {
 *   add(channel.key(), channel.as(Option.real(channel.key(), -1, 1)));
 * }
 * }</pre>
 */
public final class YamlNode {
  /** The most keys and values of one file; an alias counts as all that it stands for. */
  public static final int MAX_NODES = 2_000_000;

  public static final int MAX_DEPTH = 32;

  enum Kind {
    MAP("a map"),
    LIST("a list"),
    SCALAR("a single value"),
    EMPTY("empty");

    private final String words;

    Kind(String words) {
      this.words = words;
    }
  }

  private static final int MAX_KEYS_LISTED = 24;

  private final Path file;
  private final int line;
  private final String key;
  private final Kind kind;
  private final String text;
  private final List<YamlNode> children;

  YamlNode(Path file, int line, String key, Kind kind, String text, List<YamlNode> children) {
    this.file = file;
    this.line = line;
    this.key = key;
    this.kind = kind;
    this.text = text;
    this.children = List.copyOf(children);
  }

  /** Reads a file in any form that {@link TextFile} takes. */
  public static YamlNode read(Path file) {
    return YamlParser.parse(file, TextFile.read(file));
  }

  /** Reads text as if it stood in a file of this name. */
  public static YamlNode parse(String file, String text) {
    return YamlParser.parse(
        Path.of(file), TextFile.decode(file, text.getBytes(StandardCharsets.UTF_8)));
  }

  public Path file() {
    return file;
  }

  /** Counted from 1. An entry of a map has the line of its key. */
  public int line() {
    return line;
  }

  /** The key of an entry of a map, as it was written; else empty. */
  public String key() {
    return key;
  }

  public boolean isMap() {
    return kind == Kind.MAP;
  }

  public boolean isList() {
    return kind == Kind.LIST;
  }

  public boolean isScalar() {
    return kind == Kind.SCALAR;
  }

  /** Whether nothing, {@code ~} or {@code null} stands here. That reads as an empty map or list. */
  public boolean isEmpty() {
    return kind == Kind.EMPTY;
  }

  /** The text of a scalar. */
  public String text() {
    if (!isScalar()) {
      throw mistake(
          subject() + (isEmpty() ? " has no value" : " must be a single value, not " + kind.words));
    }
    return text;
  }

  /** The entries of a map, in the order of the file. */
  public List<YamlNode> entries() {
    if (isScalar() || isList()) {
      throw mistake(
          subject()
              + " must hold entries of the form 'key: value', not "
              + (isList() ? kind.words : Names.quote(text) + colonHint(text)));
    }
    return children;
  }

  /** The items of a list. One scalar or map counts as a list of one. */
  public List<YamlNode> items() {
    return isList() || isEmpty() ? children : List.of(this);
  }

  /** The texts of a list of scalars, or of one scalar. */
  public List<String> words() {
    return items().stream().map(item -> item.at(key, item.line).text()).toList();
  }

  /** The entry of a map with this key, if it has one. */
  public Optional<YamlNode> find(String wanted) {
    return entries().stream().filter(entry -> entry.key.equalsIgnoreCase(wanted)).findFirst();
  }

  /** The entry of a map with this key, which must be there. */
  public YamlNode get(String wanted) {
    return find(wanted).orElseThrow(() -> mistake(subject() + " lacks the key " + wanted));
  }

  /** Checks that a map has no keys but these. Each other one is named with its nearest spelling. */
  public void allowKeys(Collection<String> known) {
    Mistakes mistakes = new Mistakes();
    for (YamlNode entry : entries()) {
      if (known.stream().noneMatch(entry.key::equalsIgnoreCase)) {
        mistakes.add(
            entry.mistake(
                "unknown key "
                    + Names.quote(entry.key)
                    + (key.isEmpty() ? "" : " in " + key)
                    + entry.advice(known)));
      }
    }
    mistakes.throwIfAny();
  }

  /** Reads this node as the value of an option. */
  public <T> T as(Option<T> option) {
    if (isEmpty() || isMap()) {
      throw mistake(
          option.key()
              + (isMap()
                  ? " must be " + option.allowed() + ", not a map"
                  : " has no value: it takes " + option.allowed()));
    }
    return check(() -> option.parse(words(), file.toAbsolutePath().resolveSibling("")));
  }

  /** Reads an option from a map: its value, else its default. */
  public <T> T option(Option<T> option) {
    return findOption(option).orElseThrow(() -> lacks(option));
  }

  /** As {@link #option}, but gives nothing for an optional one that is absent. */
  public <T> Optional<T> findOption(Option<T> option) {
    Optional<T> value = find(option.key()).map(entry -> entry.as(option)).or(option::fallback);
    if (value.isEmpty() && option.isRequired()) {
      throw lacks(option);
    }
    return value;
  }

  /** Reads all options of a map, which may hold the other keys too, but nothing else. */
  public Options options(List<? extends Option<?>> options, String... otherKeys) {
    List<String> known =
        Stream.concat(Stream.of(otherKeys), options.stream().map(Option::key)).toList();
    Mistakes mistakes = new Mistakes();
    boolean keysKnown = mistakes.check(() -> allowKeys(known));
    Options values = Options.NONE;
    for (Option<?> option : options) {
      // A required key that is misspelt is one mistake, not two.
      if (find(option.key()).isPresent() || (keysKnown && option.isRequired())) {
        Options before = values;
        values = mistakes.attempt(() -> with(before, option)).orElse(before);
      }
    }
    mistakes.throwIfAny();
    return values;
  }

  /** Runs a check that throws IllegalArgumentException or PultException, and blames this line. */
  public <T> T check(Supplier<T> check) {
    try {
      return check.get();
    } catch (IllegalArgumentException | PultException e) {
      throw mistake(String.valueOf(e.getMessage()));
    }
  }

  /** Makes the exception to throw for a mistake in this node. */
  public ConfigException mistake(String cause) {
    return new ConfigException(file.toString(), line, cause);
  }

  /** The node in YAML's flow style, without quotes. */
  @Override
  public String toString() {
    return switch (kind) {
      case MAP ->
          children.stream()
              .map(entry -> entry.key + ": " + entry)
              .collect(Collectors.joining(", ", "{", "}"));
      case LIST -> children.toString();
      case SCALAR, EMPTY -> text;
    };
  }

  YamlNode at(String newKey, int newLine) {
    return new YamlNode(file, newLine, newKey, kind, text, children);
  }

  /** A scalar as it was written, even if it means nothing: a key may be NULL. */
  String spelling() {
    return text;
  }

  private <T> Options with(Options values, Option<T> option) {
    return values.with(option, option(option));
  }

  private ConfigException lacks(Option<?> option) {
    return mistake(
        subject() + " lacks the key " + option.key() + ", which takes " + option.allowed());
  }

  private String subject() {
    return key.isEmpty() ? "this part of the file" : key;
  }

  private String advice(Collection<String> known) {
    if (isEmpty() && key.contains(":")) {
      return colonHint(key);
    }
    String nearest = Names.suggestion(key, known);
    if (!nearest.isEmpty()) {
      return nearest;
    } else if (isEmpty() && Numbers.parseInteger(key).isPresent()) {
      return "; inside { } a comma ends a value, so write a decimal point, and a list in [ ]";
    }
    return known.isEmpty() || known.size() > MAX_KEYS_LISTED
        ? ""
        : "; the keys are " + String.join(", ", known);
  }

  private static String colonHint(String text) {
    return text.contains(":") ? "; put a space after the colon" : "";
  }
}
