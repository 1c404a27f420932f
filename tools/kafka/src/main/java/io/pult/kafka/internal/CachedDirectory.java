package io.pult.kafka.internal;

import io.pult.api.ErrorCode;
import io.pult.client.DeviceDirectory;
import io.pult.client.DeviceDirectory.Listing;
import io.pult.client.DeviceDirectory.Location;
import io.pult.history.internal.Worker;
import io.pult.proto.internal.Topics;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Answers from the last listing of the topic, and from a file until there has been one. */
public final class CachedDirectory implements DeviceDirectory {
  /** How long a new process waits for Kafka before it trusts a name in the file. */
  private static final Duration PATIENCE = Duration.ofSeconds(2);

  private static final long MAX_AGE_NANOS = Duration.ofSeconds(30).toNanos();

  private final String source;
  private final Supplier<List<Topics.Announcement>> topic;
  private final DirectoryCache cache;
  private final Duration patience;

  // Guarded by this.
  private List<Topics.Announcement> announced = List.of();
  private Map<String, List<Location>> places = Map.of();
  private @Nullable CompletableFuture<Boolean> reading;
  private long readNanos;
  private String problem = "no answer so far";
  private boolean tried;

  CachedDirectory(
      String source,
      Supplier<List<Topics.Announcement>> topic,
      DirectoryCache cache,
      Duration patience) {
    this.source = source;
    this.topic = topic;
    this.cache = cache;
    this.patience = patience;
    hold(cache.read());
  }

  public static CachedDirectory of(KafkaAddress address, Path folder, Duration timeout) {
    String name =
        "directory-" + UUID.nameUUIDFromBytes(address.toString().getBytes(StandardCharsets.UTF_8));
    return new CachedDirectory(
        address.toString(),
        () -> List.copyOf(Announcements.read(address, timeout).values()),
        new DirectoryCache(folder.toAbsolutePath().resolve(name)),
        PATIENCE);
  }

  @Override
  public Listing find(String device) {
    CompletableFuture<Boolean> awaited = CompletableFuture.completedFuture(true);
    synchronized (this) {
      if (!places.containsKey(device)) {
        awaited = refresh();
      } else if (reading == null) {
        awaited =
            refresh().copy().completeOnTimeout(true, patience.toNanos(), TimeUnit.NANOSECONDS);
      } else if (tried && System.nanoTime() - readNanos > MAX_AGE_NANOS) {
        reading = refresh();
      }
    }
    awaited.join();
    synchronized (this) {
      return listing(places.getOrDefault(device, List.of()));
    }
  }

  @Override
  public Listing list() {
    refresh().join();
    return known();
  }

  @Override
  public synchronized Listing known() {
    return listing(places.values().stream().flatMap(List::stream).toList());
  }

  /** A reading ends by its own timeout, and holds nothing after it. */
  @Override
  public void close() {}

  private Listing listing(List<Location> locations) {
    return new Listing(
        locations,
        problem.isEmpty()
            ? List.of()
            : List.of(
                ErrorCode.OFFLINE.because(
                    "Kafka at "
                        + source
                        + ": "
                        + problem
                        + "; only names in the cache are known")));
  }

  private synchronized CompletableFuture<Boolean> refresh() {
    if (reading == null || reading.isDone()) {
      reading =
          CompletableFuture.supplyAsync(
              this::read, task -> new Worker("pult-directory", task).start());
    }
    return reading;
  }

  private boolean read() {
    String failure = "";
    try {
      List<Topics.Announcement> fresh = topic.get();
      if (hold(fresh)) {
        cache.write(fresh);
      }
    } catch (KafkaException e) {
      failure = Clients.words(e);
    } catch (IOException e) {
      LoggerFactory.getLogger(CachedDirectory.class)
          .warn(
              "cannot write {} ({}), so a new process will need Kafka to find a device",
              cache.file(),
              e.toString());
    }
    synchronized (this) {
      problem = failure;
      tried = true;
      readNanos = System.nanoTime();
    }
    return failure.isEmpty();
  }

  /** Says whether anything has changed. */
  private synchronized boolean hold(List<Topics.Announcement> fresh) {
    if (fresh.equals(announced)) {
      return false;
    }
    announced = fresh;
    places =
        fresh.stream()
            .map(
                each ->
                    new Location(
                        each.getDevice(),
                        each.getModel(),
                        each.getController(),
                        each.getAddress(),
                        Optional.empty()))
            .distinct()
            .collect(Collectors.groupingBy(Location::device, TreeMap::new, Collectors.toList()));
    return true;
  }
}
