package io.pult.kafka.internal;

import com.google.protobuf.InvalidProtocolBufferException;
import io.pult.api.ErrorCode;
import io.pult.api.Names;
import io.pult.proto.internal.Topics;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** The compacted topic of devices. */
public final class Announcements {
  static final int VERSION = 1;
  static final int MAX_DEVICES = 1_000_000;
  private static final int MAX_BYTES = 4096;
  private static final Duration POLL = Duration.ofMillis(100);

  private Announcements() {}

  /** Withdraws the devices of a controller that is gone for good, and returns their names. */
  public static List<String> withdraw(KafkaAddress address, String controller) throws IOException {
    try {
      Map<String, Topics.Announcement> gone = read(address, Clients.TIMEOUT);
      List<String> controllers =
          gone.values().stream().map(Topics.Announcement::getController).distinct().toList();
      gone.values()
          .removeIf(
              each ->
                  !each.getController().equalsIgnoreCase(controller)
                      && !each.getAddress().equals(controller));
      if (gone.isEmpty()) {
        throw ErrorCode.NO_DEVICE.because(
            "no controller "
                + Names.quote(controller)
                + " is announced"
                + Names.suggestion(controller, controllers));
      } else if (gone.values().stream().map(Topics.Announcement::getAddress).distinct().count()
          > 1) {
        throw ErrorCode.WRONG_STATE.because(
            "several controllers are called "
                + Names.quote(controller)
                + "; name one by its address");
      }
      write(address, Map.of(), gone.keySet());
      return gone.values().stream().map(Topics.Announcement::getDevice).toList();
    } catch (KafkaException e) {
      throw new IOException("Kafka at " + address + ": " + Clients.words(e), e);
    }
  }

  /**
   * What stands on the topic now, by key; throws KafkaException if that cannot be read whole in
   * time.
   */
  static Map<String, Topics.Announcement> read(KafkaAddress address, Duration timeout) {
    KafkaConsumer<String, byte[]> consumer =
        Clients.consumer(address, Map.of("max.poll.records", "10000", "fetch.max.wait.ms", "50"));
    long deadline = System.nanoTime() + timeout.toNanos();
    try {
      List<TopicPartition> partitions =
          consumer.partitionsFor(address.devicesTopic(), left(deadline)).stream()
              .map(each -> new TopicPartition(each.topic(), each.partition()))
              .toList();
      if (partitions.isEmpty()) {
        throw new KafkaException(
            "there is no topic "
                + address.devicesTopic()
                + ", so no controller has announced itself");
      }
      consumer.assign(partitions);
      consumer.seekToBeginning(partitions);
      Map<TopicPartition, Long> ends = consumer.endOffsets(partitions, left(deadline));
      Map<String, Topics.Announcement> standing = new TreeMap<>();
      while (ends.entrySet().stream()
          .anyMatch(end -> consumer.position(end.getKey(), left(deadline)) < end.getValue())) {
        consumer.poll(POLL).forEach(record -> apply(standing, record.key(), record.value()));
      }
      return standing;
    } finally {
      consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
  }

  static void write(
      KafkaAddress address, Map<String, Topics.Announcement> announced, Set<String> withdrawn) {
    List<ProducerRecord<String, byte[]>> records = new ArrayList<>();
    withdrawn.forEach(key -> records.add(new ProducerRecord<>(address.devicesTopic(), key, null)));
    announced.forEach(
        (key, each) ->
            records.add(new ProducerRecord<>(address.devicesTopic(), key, each.toByteArray())));
    KafkaProducer<String, byte[]> producer = Clients.producer(address);
    try {
      Clients.send(producer, records);
    } finally {
      producer.close(Duration.ZERO);
    }
  }

  /** A later version may only add fields, so it is read as far as it is known. */
  static void apply(
      Map<String, Topics.Announcement> standing, @Nullable String key, byte @Nullable [] value) {
    if (key == null) {
      return;
    }
    standing.remove(key);
    try {
      Topics.Announcement announcement =
          value == null ? null : Topics.Announcement.parseFrom(value);
      if (announcement != null
          && announcement.getVersion() >= VERSION
          && announcement.getSerializedSize() <= MAX_BYTES) {
        standing.put(key, announcement);
      }
    } catch (InvalidProtocolBufferException e) {
      LoggerFactory.getLogger(Announcements.class)
          .warn("the record {} is no announcement, and is passed over", Names.quote(key));
    }
    if (standing.size() > MAX_DEVICES) {
      throw new KafkaException(
          "more than " + MAX_DEVICES + " devices are announced, which is the limit");
    }
  }

  private static Duration left(long deadline) {
    long nanos = deadline - System.nanoTime();
    if (nanos <= 0) {
      throw new org.apache.kafka.common.errors.TimeoutException();
    }
    return Duration.ofNanos(nanos);
  }
}
