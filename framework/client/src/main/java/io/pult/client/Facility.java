package io.pult.client;

import io.pult.api.ErrorCode;
import io.pult.api.Names;
import io.pult.api.PultException;
import io.pult.client.DeviceDirectory.Listing;
import io.pult.client.DeviceDirectory.Location;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/**
 * Many controllers, whose devices are found by name alone. Requests go straight to the controller,
 * over one connection each. Safe for any thread; a look-up may wait, so make none in a future's
 * dependent.
 *
 * <pre>{@code
 * try (Facility facility = Facility.of(List.of("hall-a", "hall-b"), client -> client.name("tuner"))) {
 *   facility.property("MAGNET1", "CURRENTS").vacc(2).write(120.0);
 * }
 * }</pre>
 */
public final class Facility implements AutoCloseable {
  /** Each controller of a list takes a connection and two threads. */
  public static final int MAX_LISTED = 256;

  private final DeviceDirectory directory;
  private final Connections connections;
  private volatile Consumer<PultException> warnings = problem -> {};

  private Facility(DeviceDirectory directory, Connections connections) {
    this.directory = directory;
    this.connections = connections;
  }

  /**
   * Finds devices by asking a list of controllers. Nothing is sent yet.
   *
   * @param settings gives each connection its name, token, timeout and so on
   * @throws IllegalArgumentException for a text that is no address, or a list that is empty or too
   *     long
   */
  public static Facility of(List<String> addresses, UnaryOperator<PultClient.Builder> settings) {
    List<String> distinct =
        addresses.stream().map(address -> Address.parse(address).toString()).distinct().toList();
    if (distinct.isEmpty() || distinct.size() > MAX_LISTED) {
      throw new IllegalArgumentException(
          "a list holds 1 to " + MAX_LISTED + " controllers, not " + distinct.size());
    }
    Connections connections = new Connections(settings);
    return new Facility(new ControllerList(distinct, connections), connections);
  }

  /** Finds devices in a directory, which it closes when it is closed itself. */
  public static Facility of(DeviceDirectory directory, UnaryOperator<PultClient.Builder> settings) {
    return new Facility(directory, new Connections(settings));
  }

  /** Tells a listener whenever a name is resolved although the directory is incomplete or old. */
  public void onWarning(Consumer<PultException> listener) {
    warnings = listener;
  }

  /** A property of a device, wherever that is now; throws as {@link #client} does. */
  public RemoteProperty property(String device, String property) {
    return client(device).property(device, property);
  }

  /**
   * The connection to the controller that has a device. The facility closes it.
   *
   * @throws PultException NO_DEVICE if no controller has the name; WRONG_STATE if several have
   * @throws NoConnectionException if its controller cannot be reached, or may be one that cannot
   */
  public PultClient client(String device) {
    String name = Names.upper(device);
    Location place = only(name, directory.find(name));
    try {
      PultClient client = connect(place);
      if (client.connection().isPresent()) {
        return client;
      }
    } catch (NoConnectionException e) {
      // The device may have moved.
      Location now = only(name, directory.list());
      if (now.address().equals(place.address())) {
        throw e;
      }
      return connect(now);
    }
    return connect(only(name, directory.list()));
  }

  /** The connection to a controller by its name or address; throws as {@link #client} does. */
  public PultClient controller(String name) {
    Listing listing = directory.list();
    Map<String, Location> places = new TreeMap<>();
    for (Location place : listing.locations()) {
      if (place.controller().equalsIgnoreCase(name) || place.address().equals(name)) {
        places.put(place.address(), place);
      }
    }
    if (places.isEmpty()) {
      throw absent("controller", name, listing, Location::controller);
    } else if (places.size() > 1) {
      throw duplicate(name, List.copyOf(places.values()));
    }
    return connect(places.values().iterator().next());
  }

  /** Every device of every controller. A duplicate name is in it once for each. */
  public Listing list() {
    return directory.list();
  }

  /** As {@link #list}, but only what is known already, without waiting. */
  public Listing known() {
    return directory.known();
  }

  /** The sum of {@link PultClient#reconnects} over all connections. */
  public long reconnects() {
    return connections.made().stream().mapToLong(PultClient::reconnects).sum();
  }

  /** The refusal of a name that several controllers claim. */
  public static PultException duplicate(String name, List<Location> places) {
    return ErrorCode.WRONG_STATE.because(
        name
            + " is a duplicate name: it is on "
            + places.stream()
                .map(place -> place.controller() + " (" + place.address() + ")")
                .sorted()
                .collect(Collectors.joining(" and ")));
  }

  @Override
  public void close() {
    directory.close();
    connections.close();
  }

  private Location only(String device, Listing listing) {
    List<Location> places =
        listing.locations().stream().filter(place -> place.device().equals(device)).toList();
    if (places.isEmpty()) {
      throw absent("device", device, listing, Location::device);
    } else if (places.size() > 1) {
      // One of them may have given the name up since.
      Listing fresh = directory.list();
      places = fresh.locations().stream().filter(place -> place.device().equals(device)).toList();
      if (places.size() != 1) {
        throw places.isEmpty()
            ? absent("device", device, fresh, Location::device)
            : duplicate(device, places);
      }
    }
    listing.problems().forEach(warnings);
    return places.get(0);
  }

  private PultException absent(
      String kind, String name, Listing listing, Function<Location, String> spelling) {
    String hint =
        Names.suggestion(name, directory.known().locations().stream().map(spelling).toList());
    String what = kind + " " + Names.quote(name);
    if (listing.problems().isEmpty()) {
      return ErrorCode.NO_DEVICE.because("there is no " + what + hint);
    }
    String words =
        "no "
            + what
            + " is known, but the search was incomplete ("
            + listing.problems().stream()
                .map(PultException::getMessage)
                .collect(Collectors.joining("; "))
            + ")"
            + hint;
    ErrorCode code = listing.problems().get(0).code();
    return code == ErrorCode.OFFLINE
        ? new NoConnectionException(words, false)
        : code.because(words);
  }

  private PultClient connect(Location place) {
    try {
      return connections.to(place.address()).join();
    } catch (CompletionException e) {
      throw Connections.cause(e);
    }
  }
}
