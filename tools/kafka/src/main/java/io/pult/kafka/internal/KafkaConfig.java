package io.pult.kafka.internal;

import io.pult.api.config.Option;
import io.pult.api.config.Options;
import io.pult.api.config.YamlNode;
import io.pult.runtime.config.Section;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The section {@code kafka} of a configuration. Reading it loads nothing of Kafka.
 *
 * @param advertise where clients reach this controller, if not at the address that it listens on
 */
public record KafkaConfig(
    KafkaAddress address, Optional<Path> clientConfig, Optional<String> advertise) {
  public static final Section<KafkaConfig> SECTION =
      new Section<>("kafka", (node, controller) -> read(node), KafkaConfig::lines);

  private static final Option<List<String>> SERVERS = hostAndPort("servers").list();
  private static final Option<String> PREFIX = Option.text("prefix").orElse("pult");
  private static final Option<Path> CLIENT_CONFIG = Option.path("client-config").optional();
  private static final Option<String> ADVERTISE = hostAndPort("advertise").optional();

  private static KafkaConfig read(YamlNode node) {
    Options options = node.options(List.of(SERVERS, PREFIX, CLIENT_CONFIG, ADVERTISE));
    Map<String, String> settings =
        options.find(CLIENT_CONFIG).map(KafkaAddress::readSettings).orElse(Map.of());
    return new KafkaConfig(
        node.check(
            () ->
                KafkaAddress.parse(
                    String.join(",", options.get(SERVERS)) + "/" + options.get(PREFIX), settings)),
        options.find(CLIENT_CONFIG),
        options.find(ADVERTISE));
  }

  private static Option<String> hostAndPort(String key) {
    return Option.of(
        key, "HOST:PORT", text -> Optional.of(text.strip()).filter(KafkaAddress::isHostAndPort));
  }

  private List<String> lines() {
    List<String> lines = new ArrayList<>();
    lines.add(SERVERS.key() + ": [\"" + address.servers().replace(",", "\", \"") + "\"]");
    lines.add(PREFIX.key() + ": " + address.prefix());
    clientConfig.ifPresent(
        file -> lines.add(CLIENT_CONFIG.key() + ": '" + file.toString().replace("'", "''") + "'"));
    advertise.ifPresent(where -> lines.add(ADVERTISE.key() + ": \"" + where + "\""));
    return lines;
  }
}
