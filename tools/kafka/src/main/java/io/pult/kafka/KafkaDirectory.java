package io.pult.kafka;

import io.pult.client.DeviceDirectory;
import io.pult.kafka.internal.CachedDirectory;
import io.pult.kafka.internal.KafkaAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;

/**
 * The directory that controllers announce on Kafka, for {@link Facility#of(DeviceDirectory,
 * UnaryOperator)}.
 *
 * <pre>{@code
 * DeviceDirectory directory = KafkaDirectory.open("kafka1:9092", Map.of(), cache, Duration.ofSeconds(10));
 * try (Facility facility = Facility.of(directory, client -> client.name("tuner"))) { ... }
 * }</pre>
 */
public final class KafkaDirectory {
  private KafkaDirectory() {}

  /**
   * Makes a directory. Nothing is sent yet.
   *
   * @param address {@code HOST:PORT[,HOST:PORT...][/PREFIX]}
   * @param settings further settings for Kafka's client, such as those of TLS and SASL
   * @param cacheFolder where the last listing is kept, so that known names resolve while Kafka is
   *     away
   * @param timeout how long reading the topic may take
   * @throws IllegalArgumentException if the address is none
   */
  public static DeviceDirectory open(
      String address, Map<String, String> settings, Path cacheFolder, Duration timeout) {
    return CachedDirectory.of(KafkaAddress.parse(address, settings), cacheFolder, timeout);
  }
}
