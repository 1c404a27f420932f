package io.pult.analog.internal.host;

import io.pult.analog.TwoWire;
import io.pult.analog.internal.bus.BusOptions;
import io.pult.analog.internal.bus.Control;
import io.pult.api.PultException;
import io.pult.api.config.DeviceSpec;
import io.pult.api.link.LinkContext;
import io.pult.api.link.LinkDriver;
import io.pult.api.link.LinkTask;
import io.pult.api.link.Priority;
import io.pult.links.stream.ByteStream;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** One two-wire bus: its stream, its stations and the cyclic poll. */
final class TwoWireDriver implements LinkDriver<TwoWire>, Host.Nodes {
  private final LinkContext context;
  private final ByteStream stream;
  private final Optional<Object> simulation;
  private final Lines lines;
  private final Host host;
  private final LinkTask poll;
  private final Map<Integer, Station> stations = new LinkedHashMap<>();

  /** What is left of this round: first the nodes to ask, then those to make master. */
  private final Deque<Station> toAsk = new ArrayDeque<>();

  private final Deque<Station> toGrant = new ArrayDeque<>();

  TwoWireDriver(LinkContext context, ByteStream stream, Optional<Object> simulation) {
    this.context = context;
    this.stream = stream;
    this.simulation = simulation;
    lines = new Lines(stream, context);
    host = new Host(lines, this, context.spec().option(BusOptions.TENURE));
    poll = context.task("poll", Priority.PERIODIC, this::pollNext);
  }

  @Override
  public TwoWire attach(DeviceSpec device) {
    Station station = new Station(device, context, host);
    stations.put(station.address(), station);
    return station;
  }

  @Override
  public Optional<Object> simulation() {
    return simulation;
  }

  @Override
  public void open() throws IOException {
    stream.open();
    toAsk.clear();
    toGrant.clear();
    // The last host may have left in mid-transfer, and a poll must not end up in its block.
    host.disconnect();
    pause();
  }

  @Override
  public void close() {
    poll.cancel();
    stream.close();
  }

  @Override
  public void abort() {
    stream.abort();
  }

  @Override
  public int bufferSize(int address) {
    return station(address).map(Station::bufferSize).orElse(Control.MAX_BLOCK);
  }

  @Override
  public void deliver(int sender, String block) {
    station(sender)
        .ifPresentOrElse(
            station -> station.deliver(block),
            () ->
                lines.note(
                    "a message from node 0x%02X, which is not configured".formatted(sender)));
  }

  @Override
  public String answer(int address) {
    return station(address).map(Station::answer).orElse("");
  }

  @Override
  public void cutOff(int master, String cause) {
    station(master).ifPresent(station -> station.cutOff(cause));
  }

  private Optional<Station> station(int address) {
    return Optional.ofNullable(stations.get(address));
  }

  /**
   * Serves one node and gives the thread back, so that a command waits for one transfer at most.
   */
  private void pollNext() throws IOException {
    if (toAsk.isEmpty() && toGrant.isEmpty()) {
      stations.values().stream().filter(Station::isDueForPoll).forEach(toAsk::add);
    }
    if (!toAsk.isEmpty()) {
      ask(toAsk.remove());
    } else if (!toGrant.isEmpty()) {
      host.grant(toGrant.remove().address());
    }
    if (toAsk.isEmpty() && toGrant.isEmpty()) {
      pause();
    } else {
      poll.trigger();
    }
  }

  private void ask(Station station) throws IOException {
    try {
      if (context.spec().option(BusOptions.POLLING) == BusOptions.Polling.GRANT) {
        host.senseAndGrant(station.address());
      } else if (host.sense(station.address())) {
        toGrant.add(station);
      }
      station.polled(true);
    } catch (PultException e) {
      station.polled(false);
    }
  }

  private void pause() {
    poll.triggerAt(
        context.clock().nanos() + context.spec().option(BusOptions.POLL_PERIOD).toNanos());
  }
}
