package io.pult.kafka.internal;

import com.google.protobuf.InvalidProtocolBufferException;
import io.pult.api.ErrorCode;
import io.pult.api.Names;
import io.pult.api.PultException;
import io.pult.history.internal.Sink;
import io.pult.history.internal.SinkFailure;
import io.pult.history.internal.Worker;
import io.pult.proto.internal.Topics;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.LongAdder;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One member of the consumer group that stores the values. An offset is committed only after its
 * chunk is on disk, and the file takes a repeat as nothing new; so a kill at any moment loses
 * nothing and doubles nothing.
 */
public final class Archiver implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Archiver.class);
  private static final Duration POLL = Duration.ofMillis(250);
  private static final Duration RETRY = Duration.ofSeconds(1);
  private static final Duration STOP_LIMIT = Duration.ofSeconds(5);

  /**
   * Each commit rewrites the last page of every series in it, so few large ones wear a disk least.
   */
  private static final long GATHER_NANOS = Duration.ofSeconds(1).toNanos();

  private static final long BATCH_BYTES = 4_000_000;

  private final KafkaAddress address;
  private final Sink sink;
  private final Worker worker = new Worker("pult-archiver", this::live);
  private final CompletableFuture<Boolean> ended = new CompletableFuture<>();
  private final LongAdder stored = new LongAdder();
  private volatile boolean assigned;
  private String trouble = "";

  /** What the sink has last refused. */
  private List<Topics.Chunk> unwritten = List.of();

  private Archiver(KafkaAddress address, Sink sink) {
    this.address = address;
    this.sink = sink;
  }

  /** Returns at once, and outlasts any absence of Kafka. It closes the sink when it ends. */
  public static Archiver start(KafkaAddress address, Sink sink) {
    Archiver archiver = new Archiver(address, sink);
    archiver.worker.start();
    return archiver;
  }

  /** Completes when it has been closed, or cannot go on. */
  public CompletableFuture<Boolean> ended() {
    return ended;
  }

  /** Throws what has ended it, if anything has. */
  public void check() {
    if (ended.isCompletedExceptionally()) {
      try {
        ended.join();
      } catch (CompletionException e) {
        throw e.getCause() instanceof PultException named ? named : e;
      }
    }
  }

  public boolean hasPartitions() {
    return assigned;
  }

  /** The entries written so far, with any repeats. */
  public long stored() {
    return stored.sum();
  }

  @Override
  public void close() {
    worker.stop(STOP_LIMIT);
  }

  /**
   * The chunk in a record; empty for a record that is none, whose loss the sequence numbers will
   * show.
   */
  static Optional<Topics.Chunk> decode(byte @Nullable [] value) {
    Topics.Chunk chunk;
    try {
      chunk = Topics.Chunk.parseFrom(value == null ? new byte[0] : value);
    } catch (InvalidProtocolBufferException e) {
      return Optional.empty();
    }
    if (chunk.getVersion() > Sink.VERSION && !chunk.getDevice().isEmpty()) {
      throw ErrorCode.BAD_DATA.because(
          Names.quote(chunk.getController())
              + " publishes version "
              + chunk.getVersion()
              + ", and this archiver knows version "
              + Sink.VERSION
              + "; update it, and it goes on from here");
    }
    // Retention and reading trust a track's span to hold its entries.
    boolean sound =
        chunk.getVersion() == Sink.VERSION
            && !chunk.getDevice().isEmpty()
            && chunk.getStartMicros() >= 0
            && chunk.getStartMicros() <= chunk.getUntilMicros()
            && chunk.getEntriesList().stream()
                .allMatch(
                    entry ->
                        entry.getTimeMicros() >= chunk.getStartMicros()
                            && entry.getTimeMicros() <= chunk.getUntilMicros());
    return sound ? Optional.of(chunk) : Optional.empty();
  }

  private void live() {
    try (sink) {
      while (!worker.isStopping()) {
        try {
          // So that a folder that cannot be written, or is still full, takes no partitions from the
          // others.
          store(unwritten);
          Clients.ensureTopics(address);
          consume();
        } catch (KafkaException e) {
          complain("Kafka at " + address + ": " + Clients.words(e));
        } catch (SinkFailure e) {
          complain(e.getMessage() + "; the values stay on Kafka");
        }
        worker.pause(RETRY);
      }
    } catch (RuntimeException | Error e) {
      ended.completeExceptionally(e);
    }
    ended.complete(true);
  }

  /**
   * On any failure it leaves the group, and whoever gets its partitions reads on from the last
   * commit.
   */
  private void consume() throws SinkFailure {
    KafkaConsumer<String, byte[]> consumer =
        Clients.consumer(
            address,
            Map.of(
                "group.id",
                address.prefix() + "-archive",
                "session.timeout.ms",
                "10000",
                "heartbeat.interval.ms",
                "1000",
                "max.poll.records",
                "5000",
                "fetch.max.bytes",
                "4000000",
                "default.api.timeout.ms",
                "10000"));
    try {
      Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
      consumer.subscribe(List.of(address.valuesTopic()), new Shares(offsets));
      while (!worker.isStopping()) {
        store(gather(consumer, offsets));
        commit(consumer, offsets);
      }
    } finally {
      consumer.close(CloseOptions.timeout(RETRY));
    }
  }

  private void store(List<Topics.Chunk> chunks) throws SinkFailure {
    unwritten = chunks;
    sink.write(chunks);
    unwritten = List.of();
    stored.add(chunks.stream().mapToLong(Topics.Chunk::getEntriesCount).sum());
  }

  private List<Topics.Chunk> gather(
      KafkaConsumer<String, byte[]> consumer, Map<TopicPartition, OffsetAndMetadata> offsets) {
    List<Topics.Chunk> chunks = new ArrayList<>();
    long began = System.nanoTime();
    long bytes = 0;
    while (bytes < BATCH_BYTES
        && System.nanoTime() - began < GATHER_NANOS
        && !worker.isStopping()) {
      for (ConsumerRecord<String, byte[]> record : consumer.poll(POLL)) {
        decode(record.value())
            .ifPresentOrElse(
                chunks::add,
                () ->
                    LOG.warn(
                        "offset {} of partition {} holds no chunk of values, and is passed over",
                        record.offset(),
                        record.partition()));
        bytes += record.serializedValueSize();
        offsets.put(
            new TopicPartition(record.topic(), record.partition()),
            new OffsetAndMetadata(record.offset() + 1));
      }
    }
    return chunks;
  }

  private void commit(
      KafkaConsumer<String, byte[]> consumer, Map<TopicPartition, OffsetAndMetadata> offsets) {
    try {
      if (!offsets.isEmpty()) {
        consumer.commitSync(Map.copyOf(offsets));
        offsets.clear();
      }
    } catch (org.apache.kafka.common.errors.RebalanceInProgressException e) {
      // Leaving now would begin the next rebalance. The new owner reads these chunks again.
      LOG.debug("offsets not committed: {}", e.toString());
    }
  }

  private void complain(String words) {
    if (!words.equals(trouble)) {
      LOG.warn("{}; trying on", words);
    }
    trouble = words;
  }

  /** Follows the group's decisions, on the thread that polls. */
  private final class Shares implements ConsumerRebalanceListener {
    private final Map<TopicPartition, OffsetAndMetadata> offsets;

    Shares(Map<TopicPartition, OffsetAndMetadata> offsets) {
      this.offsets = offsets;
    }

    @Override
    public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
      partitions.forEach(offsets::remove);
    }

    @Override
    public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
      trouble = "";
      assigned = !partitions.isEmpty();
      LOG.info(
          "archiving {} partitions: {}",
          partitions.size(),
          partitions.stream().map(TopicPartition::partition).sorted().toList());
    }
  }
}
