package io.pult.cli.internal;

import io.pult.kafka.internal.KafkaAddress;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How a command reaches Kafka. */
final class KafkaOptions {
  @Option(
      names = "--kafka",
      paramLabel = "HOST:PORT",
      description =
          "The brokers, with commas, and /PREFIX for other topics than pult-*. Default: PULT_SERVER, if it is kafka://HOST:PORT.")
  @Nullable String kafka;

  @Option(
      names = "--kafka-config",
      paramLabel = "FILE",
      description =
          "Properties for Kafka's clients, such as TLS and SASL. Default: PULT_KAFKA_CONFIG.")
  @Nullable Path config;

  KafkaAddress address(CliSession session) {
    String text =
        Optional.ofNullable(kafka)
            .or(
                () ->
                    session
                        .environment("PULT_SERVER")
                        .filter(server -> server.startsWith(KafkaAddress.SCHEME)))
            .orElseThrow(() -> new UsageException("name the brokers with --kafka HOST:PORT"));
    return UsageException.check(() -> KafkaAddress.parse(text, settings(session, config)));
  }

  static Map<String, String> settings(CliSession session, @Nullable Path given) {
    return Optional.ofNullable(given)
        .or(() -> session.environment("PULT_KAFKA_CONFIG").map(Path::of))
        .map(KafkaAddress::readSettings)
        .orElse(Map.of());
  }
}
