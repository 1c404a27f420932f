package io.pult.kafka.internal;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.slf4j.LoggerFactory;

/** Makes Kafka's clients and Pult's topics. Everything here fails with KafkaException. */
final class Clients {
  static final Duration TIMEOUT = Duration.ofSeconds(10);
  private static final int VALUE_PARTITIONS = 12;

  private Clients() {}

  static KafkaProducer<String, byte[]> producer(KafkaAddress address) {
    return new KafkaProducer<>(
        settings(
            address,
            // gzip needs no native library, which each killed process would leave in /tmp.
            Map.of(
                "compression.type",
                "gzip",
                "compression.gzip.level",
                "1",
                "batch.size",
                "131072",
                "buffer.memory",
                "8388608",
                "max.block.ms",
                "10000",
                "request.timeout.ms",
                "5000",
                "delivery.timeout.ms",
                "10000"),
            Map.of("acks", "all", "enable.idempotence", "true")),
        new StringSerializer(),
        new ByteArraySerializer());
  }

  static KafkaConsumer<String, byte[]> consumer(
      KafkaAddress address, Map<String, String> defaults) {
    return new KafkaConsumer<>(
        settings(
            address,
            defaults,
            // A topic that the broker made unasked would not be compacted.
            Map.of(
                "enable.auto.commit",
                "false",
                "auto.offset.reset",
                "earliest",
                "allow.auto.create.topics",
                "false")),
        new StringDeserializer(),
        new ByteArrayDeserializer());
  }

  /** Makes the topics that are missing. Those that a site has made itself stay as they are. */
  static void ensureTopics(KafkaAddress address) {
    Admin admin = admin(address);
    try {
      List<NewTopic> topics =
          List.of(
              new NewTopic(address.devicesTopic(), Optional.of(1), Optional.empty())
                  // The newest segment is never compacted, so it must close now and then.
                  .configs(Map.of("cleanup.policy", "compact", "segment.ms", "3600000")),
              new NewTopic(address.valuesTopic(), Optional.of(VALUE_PARTITIONS), Optional.empty()));
      for (Future<Void> made : admin.createTopics(topics).values().values()) {
        try {
          await(made);
        } catch (TopicExistsException | TopicAuthorizationException e) {
          LoggerFactory.getLogger(Clients.class).debug("a topic was not made: {}", e.toString());
        }
      }
    } finally {
      admin.close(Duration.ZERO);
    }
  }

  static void deleteTopics(KafkaAddress address) {
    try (Admin admin = admin(address)) {
      await(admin.deleteTopics(List.of(address.devicesTopic(), address.valuesTopic())).all());
    }
  }

  /** Returns when the broker has confirmed all. */
  static void send(
      KafkaProducer<String, byte[]> producer, List<ProducerRecord<String, byte[]>> records) {
    List<Future<RecordMetadata>> sent = new ArrayList<>();
    for (ProducerRecord<String, byte[]> record : records) {
      Future<RecordMetadata> future = producer.send(record);
      // Without a broker each send would wait out its own timeout.
      if (future.isDone()) {
        await(future);
      }
      sent.add(future);
    }
    producer.flush();
    sent.forEach(Clients::await);
  }

  /** The innermost cause, since the outer ones say only that a client could not be made. */
  static String words(Throwable failure) {
    Throwable cause = failure;
    while (cause.getCause() != null) {
      cause = cause.getCause();
    }
    return cause instanceof org.apache.kafka.common.errors.TimeoutException
        ? "no answer in time"
        : Objects.requireNonNullElse(cause.getMessage(), cause.toString());
  }

  private static Admin admin(KafkaAddress address) {
    return Admin.create(
        settings(
            address,
            Map.of("request.timeout.ms", "5000", "default.api.timeout.ms", "10000"),
            Map.of()));
  }

  private static void await(Future<?> future) {
    try {
      future.get();
    } catch (ExecutionException e) {
      throw e.getCause() instanceof KafkaException cause ? cause : new KafkaException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new KafkaException(e);
    }
  }

  /**
   * A site's settings stand above the defaults, but not above what the history's promises rest on.
   */
  private static Map<String, Object> settings(
      KafkaAddress address, Map<String, String> defaults, Map<String, String> fixed) {
    Map<String, Object> all =
        new HashMap<>(Map.of("enable.metrics.push", "false", "metric.reporters", ""));
    all.putAll(defaults);
    all.putAll(address.settings());
    all.putAll(fixed);
    all.put("bootstrap.servers", address.servers());
    return all;
  }
}
