package io.pult.kafka.internal;

import io.pult.api.DeviceInfo;
import io.pult.history.internal.Worker;
import io.pult.proto.internal.Topics;
import io.pult.runtime.Controller;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.kafka.common.KafkaException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Announces a controller's devices, and withdraws those that it had before and has no more. They
 * stay announced when it stops, so that a client is told that it is down, and not that they do not
 * exist.
 */
public final class Announcer implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Announcer.class);
  private static final Duration RETRY = Duration.ofSeconds(1);

  /** In case the cluster has lost its topics. */
  private static final Duration REPEAT = Duration.ofMinutes(15);

  private static final Duration READ_TIMEOUT = Duration.ofSeconds(30);

  private final KafkaAddress kafka;
  private final Path state;
  private final String controller;
  private final Supplier<String> where;
  private final List<DeviceInfo> devices;
  private final Worker worker = new Worker("pult-announcer", this::live);

  private Announcer(
      KafkaAddress kafka,
      Path state,
      String controller,
      Supplier<String> where,
      List<DeviceInfo> devices) {
    this.kafka = kafka;
    this.state = state;
    this.controller = controller;
    this.where = where;
    this.devices = devices;
  }

  /** Returns at once, and tries until it has succeeded. */
  public static Announcer start(
      KafkaAddress kafka, Path state, Controller controller, Supplier<String> where) {
    Announcer announcer =
        new Announcer(kafka, state, controller.config().name(), where, controller.devices());
    announcer.worker.start();
    return announcer;
  }

  @Override
  public void close() {
    worker.stop(Duration.ZERO);
  }

  private void live() {
    boolean tidy = false;
    boolean warned = false;
    while (!worker.isStopping()) {
      try {
        announce(tidy);
        if (!tidy || warned) {
          LOG.info("announced {} devices at {} on Kafka", devices.size(), where.get());
        }
        tidy = true;
        warned = false;
        worker.pause(REPEAT);
      } catch (KafkaException | IOException | UncheckedIOException e) {
        if (!warned) {
          LOG.warn(
              "cannot announce the devices on Kafka at {}: {}; trying on", kafka, Clients.words(e));
        }
        warned = true;
        worker.pause(RETRY);
      }
    }
  }

  private void announce(boolean tidy) throws IOException {
    String address = where.get();
    String suffix = "/" + instance();
    Map<String, Topics.Announcement> own = new LinkedHashMap<>();
    for (DeviceInfo device : devices) {
      own.put(
          device.name() + suffix,
          Topics.Announcement.newBuilder()
              .setVersion(Announcements.VERSION)
              .setDevice(device.name())
              .setModel(device.model())
              .setController(controller)
              .setAddress(address)
              .build());
    }
    Clients.ensureTopics(kafka);
    Set<String> former = new TreeSet<>();
    Set<String> names = devices.stream().map(DeviceInfo::name).collect(Collectors.toSet());
    if (!tidy) {
      Announcements.read(kafka, READ_TIMEOUT)
          .forEach(
              (key, other) -> {
                // The second is this controller before it lost its state folder.
                if (key.endsWith(suffix)
                    || (other.getController().equals(controller)
                        && other.getAddress().equals(address))) {
                  former.add(key);
                } else if (names.contains(other.getDevice())) {
                  LOG.error(
                      "{} is a duplicate name: {} ({}) announces it too, so clients will refuse it",
                      other.getDevice(),
                      other.getController(),
                      other.getAddress());
                }
              });
    }
    former.removeAll(own.keySet());
    Announcements.write(kafka, own, former);
  }

  /**
   * Tells this controller from all others. The name alone would not, since it may be that of a
   * copied file; nor would the number alone, since a state folder may be cloned with its disk.
   */
  private String instance() throws IOException {
    Path file = state.resolve("instance");
    if (!Files.exists(file) || Files.size(file) == 0) {
      Files.writeString(
          file,
          UUID.randomUUID() + "\n",
          StandardOpenOption.CREATE,
          StandardOpenOption.WRITE,
          StandardOpenOption.SYNC);
    }
    return UUID.nameUUIDFromBytes(
            (Files.readString(file).strip() + controller).getBytes(StandardCharsets.UTF_8))
        .toString();
  }
}
