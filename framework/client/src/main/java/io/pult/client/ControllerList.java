package io.pult.client;

import io.pult.api.DeviceInfo;
import io.pult.api.PultException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The directory that asks each of a list of controllers, all at once. */
final class ControllerList implements DeviceDirectory {
  /**
   * How long the others may take after the first answer, so that a second claim to a name is seen.
   */
  private static final long GRACE_NANOS = 250_000_000;

  private static final long MAX_AGE_NANOS = 10_000_000_000L;

  /** What is known of one controller. Its devices are kept while it is away. */
  private static final class Member {
    Map<String, Location> devices = Map.of();
    @Nullable PultException problem;
    boolean asking;
    boolean answered;
  }

  private final Connections connections;

  // Guarded by this.
  private final Map<String, Member> members = new LinkedHashMap<>();
  private long askedNanos;
  private OptionalLong firstAnswerNanos = OptionalLong.empty();

  ControllerList(List<String> addresses, Connections connections) {
    this.connections = connections;
    addresses.forEach(address -> members.put(address, new Member()));
  }

  @Override
  public synchronized Listing find(String device) {
    if (!has(device) || System.nanoTime() - askedNanos > MAX_AGE_NANOS) {
      askAll();
    }
    await(member -> member.asking && !has(device), Long.MAX_VALUE);
    long waited = System.nanoTime() - firstAnswerNanos.orElse(askedNanos);
    await(member -> member.asking && !member.answered, GRACE_NANOS - waited);
    return listing(member -> Stream.ofNullable(member.devices.get(device)));
  }

  /** A list must be whole, so it waits for every controller that has not been found silent. */
  @Override
  public synchronized Listing list() {
    askAll();
    await(member -> member.asking && member.problem == null, Long.MAX_VALUE);
    await(member -> member.asking, GRACE_NANOS - (System.nanoTime() - askedNanos));
    return known();
  }

  @Override
  public synchronized Listing known() {
    return listing(member -> member.devices.values().stream());
  }

  @Override
  public void close() {}

  private boolean has(String device) {
    return members.values().stream().anyMatch(member -> member.devices.containsKey(device));
  }

  private Listing listing(Function<Member, Stream<Location>> part) {
    List<PultException> problems = new ArrayList<>();
    members.forEach(
        (address, member) -> {
          if (member.problem != null) {
            problems.add(member.problem);
          } else if (!member.answered) {
            problems.add(new NoConnectionException("no answer from " + address + " so far", false));
          }
        });
    return new Listing(
        members.values().stream()
            .flatMap(
                member ->
                    part.apply(member)
                        .filter(place -> member.problem == null || !hasMoved(place.device())))
            .toList(),
        problems);
  }

  /** Whether a controller that answers has the name, so that one which is away loses its claim. */
  private boolean hasMoved(String device) {
    return members.values().stream()
        .anyMatch(member -> member.problem == null && member.devices.containsKey(device));
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Success and failure both end in answered.
  private void askAll() {
    askedNanos = System.nanoTime();
    members.forEach(
        (address, member) -> {
          if (!member.asking) {
            CompletableFuture<PultClient> connecting = connections.to(address);
            member.asking = true;
            connecting
                .thenCompose(
                    client -> client.listAsync().thenApply(list -> locate(client, address, list)))
                .whenComplete((devices, failure) -> answered(address, member, devices, failure));
          }
        });
  }

  private static Map<String, Location> locate(
      PultClient client, String address, List<DeviceInfo> devices) {
    String controller = client.connection().map(ConnectionInfo::controller).orElse(address);
    Map<String, Location> found = new LinkedHashMap<>();
    for (DeviceInfo each : devices) {
      found.put(
          each.name(),
          new Location(each.name(), each.model(), controller, address, Optional.of(each)));
    }
    return found;
  }

  private synchronized void answered(
      String address,
      Member member,
      @Nullable Map<String, Location> devices,
      @Nullable Throwable failure) {
    member.asking = false;
    member.answered = true;
    if (devices != null) {
      member.devices = devices;
      member.problem = null;
      if (firstAnswerNanos.isEmpty()) {
        firstAnswerNanos = OptionalLong.of(System.nanoTime());
      }
    } else {
      PultException cause = Connections.cause(Objects.requireNonNull(failure));
      member.problem =
          cause instanceof NoConnectionException
              ? cause
              : cause.code().because(address + ": " + cause.getMessage());
      // The state of its devices is no longer known.
      member.devices.entrySet().forEach(entry -> entry.setValue(unreported(entry.getValue())));
    }
    notifyAll();
  }

  private static Location unreported(Location at) {
    return new Location(at.device(), at.model(), at.controller(), at.address(), Optional.empty());
  }

  /**
   * Every question ends by the client's timeout, so waiting without a limit here is bounded too.
   */
  private void await(Predicate<Member> awaited, long limitNanos) {
    long began = System.nanoTime();
    long left = limitNanos;
    try {
      while (left > 0 && members.values().stream().anyMatch(awaited)) {
        TimeUnit.NANOSECONDS.timedWait(this, left);
        left = limitNanos - (System.nanoTime() - began);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
