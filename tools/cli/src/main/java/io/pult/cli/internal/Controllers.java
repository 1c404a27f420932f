package io.pult.cli.internal;

import io.pult.api.DeviceInfo;
import io.pult.api.ErrorCode;
import io.pult.api.Names;
import io.pult.api.config.ConfigException;
import io.pult.api.config.TextFile;
import io.pult.client.DeviceDirectory.Location;
import io.pult.client.Facility;
import io.pult.client.PultClient;
import io.pult.kafka.KafkaDirectory;
import io.pult.kafka.internal.KafkaAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** What {@code --server} names: one controller, or many whose devices are found by name. */
sealed interface Controllers extends AutoCloseable {
  /** The connection for a device. */
  PultClient of(String device);

  /** The connection for a command that is about a whole controller. */
  PultClient only();

  /** The connection that {@code --controller} asks for. */
  PultClient named(String controller);

  List<String> deviceNames();

  /** What a shell's prompt shows. */
  String title();

  long reconnects();

  @Override
  void close();

  /**
   * Connects to one controller at once, and to those of a facility when they are needed.
   *
   * @param server an address, several with commas, @FILE, or kafka://HOST:PORT
   */
  static Controllers open(
      CliSession session,
      String server,
      Duration timeout,
      UnaryOperator<PultClient.Builder> settings) {
    if (server.startsWith(KafkaAddress.SCHEME)) {
      return many(
          session,
          settings,
          () ->
              Facility.of(
                  KafkaDirectory.open(
                      server,
                      KafkaOptions.settings(session, null),
                      StateFolders.cache(session),
                      timeout),
                  settings));
    }
    List<String> addresses =
        server.startsWith("@") ? listed(server.substring(1)) : List.of(server.split(",", -1));
    return addresses.size() == 1 && !server.startsWith("@")
        ? new One(UsageException.check(() -> settings.apply(PultClient.builder(server))).connect())
        : many(session, settings, () -> Facility.of(addresses, settings));
  }

  private static Controllers many(
      CliSession session, UnaryOperator<PultClient.Builder> settings, Supplier<Facility> maker) {
    // A wrong option is told now, and not later as the failure of every connection.
    UsageException.check(() -> settings.apply(PultClient.builder(PultClient.DEFAULT_ADDRESS)));
    Facility facility = UsageException.check(maker);
    Set<String> told = ConcurrentHashMap.newKeySet();
    facility.onWarning(
        problem -> {
          if (told.add(problem.getMessage())) {
            session.note("pult: a duplicate name could go unnoticed: " + problem.getMessage());
          }
        });
    return new Many(facility);
  }

  /** One address a line; # begins a comment. */
  private static List<String> listed(String file) {
    List<String> lines = TextFile.read(UsageException.check(() -> Path.of(file))).lines().toList();
    List<String> addresses = new ArrayList<>();
    for (int i = 0; i < lines.size(); i++) {
      String address = lines.get(i).replaceFirst("#.*", "").strip();
      if (!address.isEmpty()) {
        try {
          PultClient.builder(address);
        } catch (IllegalArgumentException e) {
          throw new ConfigException(file, i + 1, String.valueOf(e.getMessage()));
        }
        addresses.add(address);
      }
    }
    return addresses;
  }

  record One(PultClient client) implements Controllers {
    @Override
    public PultClient of(String device) {
      return client;
    }

    @Override
    public PultClient only() {
      return client;
    }

    @Override
    public PultClient named(String controller) {
      if (client
          .connection()
          .filter(info -> !info.controller().equalsIgnoreCase(controller))
          .isPresent()) {
        throw ErrorCode.NO_DEVICE.because(
            "this is the controller " + title() + ", not " + Names.quote(controller));
      }
      return client;
    }

    @Override
    public List<String> deviceNames() {
      return client.list().stream().map(DeviceInfo::name).toList();
    }

    @Override
    public String title() {
      return client.connection().map(info -> info.controller()).orElse("(no connection)");
    }

    @Override
    public long reconnects() {
      return client.reconnects();
    }

    @Override
    public void close() {
      client.close();
    }
  }

  record Many(Facility facility) implements Controllers {
    @Override
    public PultClient of(String device) {
      return facility.client(device);
    }

    @Override
    public PultClient only() {
      throw new UsageException("this command is about one controller; name it with --controller");
    }

    @Override
    public PultClient named(String controller) {
      return facility.controller(controller);
    }

    @Override
    public List<String> deviceNames() {
      List<Location> known = facility.known().locations();
      return (known.isEmpty() ? facility.list().locations() : known)
          .stream().map(Location::device).distinct().toList();
    }

    @Override
    public String title() {
      return "pult";
    }

    @Override
    public long reconnects() {
      return facility.reconnects();
    }

    @Override
    public void close() {
      facility.close();
    }
  }
}
