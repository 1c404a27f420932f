package io.pult.kafka.internal;

import io.pult.api.Names;
import io.pult.api.config.ConfigException;
import io.pult.api.config.TextFile;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A cluster and a facility's topics on it. This class loads nothing of Kafka.
 *
 * @param settings for Kafka's clients; they may hold passwords
 */
public record KafkaAddress(String servers, String prefix, Map<String, String> settings) {
  public static final String SCHEME = "kafka://";
  private static final Pattern SERVER = Pattern.compile("(?:\\[[\\w:.%]+]|[\\w.-]+):(\\d{1,5})");
  private static final Pattern PREFIX = Pattern.compile("[A-Za-z0-9][A-Za-z0-9-]{0,63}");

  /**
   * Throws IllegalArgumentException for a text that is not {@code
   * [kafka://]HOST:PORT[,...][/PREFIX]}.
   */
  public static KafkaAddress parse(String text, Map<String, String> settings) {
    String[] parts = text.strip().replaceFirst("^" + SCHEME, "").split("/", 2);
    List<String> servers = Stream.of(parts[0].split(",", -1)).map(String::strip).toList();
    String prefix = parts.length == 2 ? parts[1] : "pult";
    if (!servers.stream().allMatch(KafkaAddress::isHostAndPort)
        || !PREFIX.matcher(prefix).matches()) {
      throw new IllegalArgumentException(
          Names.quote(text)
              + " is no address of Kafka; write HOST:PORT, several with commas, and /PREFIX for other topics than pult-*");
    }
    return new KafkaAddress(String.join(",", servers), prefix, Map.copyOf(settings));
  }

  /** Reads a file in the form that Kafka's own tools take; throws ConfigException. */
  public static Map<String, String> readSettings(Path file) {
    Properties read = new Properties();
    try {
      read.load(new StringReader(TextFile.read(file)));
    } catch (IOException | IllegalArgumentException e) {
      throw new ConfigException(file.toString(), 0, String.valueOf(e.getMessage()));
    }
    return read.stringPropertyNames().stream()
        .collect(Collectors.toMap(key -> key, key -> read.getProperty(key, "")));
  }

  static boolean isHostAndPort(String text) {
    Matcher server = SERVER.matcher(text);
    return server.matches()
        && Integer.parseInt(server.group(1)) >= 1
        && Integer.parseInt(server.group(1)) <= 0xFFFF;
  }

  String devicesTopic() {
    return prefix + "-devices";
  }

  String valuesTopic() {
    return prefix + "-values";
  }

  /** Leaves the settings out. */
  @Override
  public String toString() {
    return servers + "/" + prefix;
  }
}
