package io.pult.kafka.internal;

import io.pult.api.history.GapReason;
import io.pult.history.internal.Sink;
import io.pult.history.internal.SinkFailure;
import io.pult.proto.internal.Topics;
import java.time.Duration;
import java.util.List;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/** Publishes chunks, keyed by device, so that one device's stay in order on one partition. */
public final class KafkaSink implements Sink {
  private final KafkaAddress address;
  private @Nullable KafkaProducer<String, byte[]> producer;

  public KafkaSink(KafkaAddress address) {
    this.address = address;
  }

  @Override
  public void write(List<Topics.Chunk> chunks) throws SinkFailure {
    try {
      if (producer == null) {
        Clients.ensureTopics(address);
        producer = Clients.producer(address);
      }
      Clients.send(
          producer,
          chunks.stream()
              .map(
                  chunk ->
                      new ProducerRecord<>(
                          address.valuesTopic(), chunk.getDevice(), chunk.toByteArray()))
              .toList());
    } catch (KafkaException e) {
      // Some failures leave a producer useless, and the cluster that comes back may be a new one.
      close();
      throw new SinkFailure(
          GapReason.KAFKA_AWAY,
          "cannot publish to Kafka at " + address + ": " + Clients.words(e),
          e);
    }
  }

  @Override
  public void close() {
    if (producer != null) {
      producer.close(Duration.ZERO);
    }
    producer = null;
  }
}
