package io.pult.workcell.internal.bus;

import io.pult.api.config.DeviceSpec;
import io.pult.api.link.LinkContext;
import io.pult.api.link.LinkDriver;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** The master of one line, with the stations that are configured on it. */
public final class Bus implements LinkDriver<Station> {
  /** The interrupt that tells a device of its station's request. */
  public static final String REQUEST = "request";

  /** The interrupt that tells a device of trouble with its own or its group's requests. */
  public static final String TROUBLE = "trouble";

  final BusSettings settings;
  final LinkContext context;
  final Wire wire;
  final Protocol protocol;
  private final Line line;
  private final List<Station> stations = new ArrayList<>();
  private final Interrupts interrupts;

  public Bus(Line line, BusSettings settings, LinkContext context) {
    this.line = line;
    this.settings = settings;
    this.context = context;
    wire = new Wire(line, settings, context.tracer(), context.clock());
    protocol =
        switch (settings.profile()) {
          case MEMORY -> new MemoryProtocol(wire);
          case STATIONS -> new SumProtocol(wire);
          case IO -> new IoProtocol(wire);
        };
    interrupts = new Interrupts(this, line);
  }

  @Override
  public Station attach(DeviceSpec device) {
    StationId id = StationId.of(device.address().orElseThrow());
    Station station = new Station(this, interrupts.group(id.group()), id, device.name());
    stations.add(station);
    station.group.members.add(station);
    return station;
  }

  @Override
  public Optional<Object> simulation() {
    return context.spec().isSimulated() ? Optional.of(line) : Optional.empty();
  }

  @Override
  public void open() throws IOException {
    line.open();
    interrupts.start();
  }

  @Override
  public void close() {
    line.close();
  }

  @Override
  public void abort() {
    line.abort();
  }

  List<Station> stations() {
    return Collections.unmodifiableList(stations);
  }
}
