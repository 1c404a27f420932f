package io.pult.workcell.internal;

import io.pult.api.ErrorCode;
import io.pult.api.Field;
import io.pult.api.Names;
import io.pult.api.PultException;
import io.pult.api.Severity;
import io.pult.api.config.Addressing;
import io.pult.api.config.Option;
import io.pult.api.model.Device;
import io.pult.api.model.DeviceModel;
import io.pult.api.model.Eqm;
import io.pult.api.model.Fault;
import io.pult.api.model.Model;
import io.pult.api.model.Property;
import io.pult.api.model.Table;
import io.pult.api.model.Task;
import io.pult.workcell.internal.bus.Bus;
import io.pult.workcell.internal.bus.LineError;
import io.pult.workcell.internal.bus.Station;
import io.pult.workcell.internal.bus.StationId;
import io.pult.workcell.internal.bus.Status;
import java.io.IOException;
import java.time.Duration;
import java.util.stream.Stream;

/** What every station has: a mask, interrupt requests, error counts, and a periodic check. */
abstract class StationModel implements DeviceModel<Station> {
  static final Task CHECK = Task.named("CHECK").evenOffline();

  private static final Option<Duration> CHECK_PERIOD =
      Option.duration("check-period", Duration.ofMillis(100), Duration.ofMinutes(1))
          .orElse(Duration.ofSeconds(2))
          .describe("How often the station's mask and values are read without a request");

  private static final Property<Boolean> MASK =
      Property.flag("MASK").describe("Whether the station's interrupts are masked (1) or not (0)");
  private static final Property<Boolean> GROUPMASK =
      Property.flag("GROUPMASK").describe("Sets MASK in every station of the group");
  private static final Property<Integer> INTERRUPTS =
      Property.integer32("INTERRUPTS").describe("How many of its requests have been served");
  private static final Property<int[]> LINEERRORS =
      Property.integer32s("LINEERRORS", LineError.Kind.values().length)
          .elements(
              Stream.of(LineError.Kind.values())
                  .map(kind -> Field.of(Names.of(kind), 0, Integer.MAX_VALUE))
                  .toArray(Field[]::new))
          .describe("Errors in transactions with this station since the controller started");

  /** A store, unlike a reading, stays valid while the station is silent, when it matters most. */
  private static final Property<int[]> COUNTS =
      Property.integer32s("ERRORCOUNTS", LineError.Kind.values().length);

  private static final Fault STORM =
      new Fault(1, Severity.ERROR, "The station interrupts without end and has been masked");
  private static final Fault STUCK_LINE =
      new Fault(2, Severity.WARNING, "The interrupt line is active, but no station has a request");
  private static final Fault STRANGER =
      new Fault(3, Severity.WARNING, "A station that is not configured interrupted and was masked");
  private static final Fault MASK_LOST =
      new Fault(4, Severity.WARNING, "The station lost its mask: it restarted, or got a bad word");

  /** The addresses of the stations in a range of groups. */
  static Addressing groups(int first, int last) {
    return Addressing.of(
        "station", first * StationId.PER_GROUP, (last + 1) * StationId.PER_GROUP - 1);
  }

  /** Declares what is the model's own. */
  abstract void declare(Model<Station> model);

  /** Reads the station's values into the table. */
  abstract void refresh(Device<Station> device) throws IOException;

  /** The values that {@link #refresh} keeps up to date. */
  abstract Property<?>[] refreshed();

  /** Sends again what a station forgets without power. It must switch and move nothing. */
  void resume(Device<Station> device) throws IOException {}

  /** Serves a request, which the master has acknowledged already. */
  void serve(Device<Station> device) throws IOException {
    refresh(device);
  }

  @Override
  public final void define(Model<Station> model) {
    declare(model);
    model.options(CHECK_PERIOD);
    model.status(0b100, "masked", "requesting", "storm");
    model.reading(MASK);
    model.command(MASK, writing(StationModel::mask));
    model.command(GROUPMASK, writing(StationModel::maskGroup));
    model.reading(INTERRUPTS);
    model.store(COUNTS);
    model.read(LINEERRORS, request -> request.get(COUNTS));
    model.onStatusRead(running(StationModel::readStatus));
    model.onColdStart(
        running(
            device -> {
              device.link().wantMasked(false);
              start(device);
            }));
    model.onWarmStart(running(this::start));
    model.task(CHECK, running(this::check));
    model.onInterrupt(
        Bus.REQUEST,
        Task.named("REQUEST"),
        running(
            device -> {
              device.set(INTERRUPTS, device.link().interrupts());
              serve(device);
              device.interrupt();
            }));
    model.onInterrupt(Bus.TROUBLE, Task.named("TROUBLE"), running(StationModel::showTrouble));
  }

  /** An EQM that takes the device offline if the station is silent, and shows the error counts. */
  static Eqm<Station> running(Eqm<Station> eqm) {
    return device -> {
      try {
        eqm.run(device);
      } catch (PultException e) {
        if (e.code() == ErrorCode.OFFLINE) {
          device.offline(e.getMessage());
        }
        throw e;
      } finally {
        device.set(COUNTS, device.link().errors());
      }
    };
  }

  /** The same for a write. */
  static <T> Eqm.Write<Station, T> writing(Eqm.Write<Station, T> eqm) {
    return (device, value) -> running(same -> eqm.run(same, value)).run(device);
  }

  /** Runs a step that brings values up to date. If it fails, they must not look valid. */
  static void updating(Device<Station> device, Eqm<Station> step, Property<?>... values)
      throws IOException {
    try {
      step.run(device);
    } catch (PultException e) {
      Stream.of(values).forEach(device::invalidate);
      throw e;
    }
  }

  private void start(Device<Station> device) throws IOException {
    Station station = device.link();
    device.start(CHECK, device.option(CHECK_PERIOD));
    station.forgive();
    updating(device, StationModel::readStatus, refreshed());
    // Stations come up masked, so at a start that is no news.
    station.takeMaskLost();
    station.takeRestartHidden();
    device.set(INTERRUPTS, station.interrupts());
    showTrouble(device);
    updating(device, this::resume, refreshed());
    refresh(device);
  }

  private void check(Device<Station> device) throws IOException {
    Station station = device.link();
    if (!device.isOnline()) {
      if (station.answers()) {
        device.online();
      }
      return;
    }
    updating(device, StationModel::readStatus, refreshed());
    boolean lost = station.takeMaskLost();
    if (lost) {
      device.note(MASK_LOST, station.id().toString());
    }
    if (station.takeRestartHidden() || lost) {
      updating(device, this::resume, refreshed());
    }
    refresh(device);
  }

  private static void readStatus(Device<Station> device) throws IOException {
    updating(
        device,
        same -> {
          Status status = device.link().status();
          device.set(MASK, !status.enabled());
          showStatus(device, device.link(), status.requesting());
        },
        MASK);
  }

  private static void mask(Device<Station> device, boolean masked) throws IOException {
    device.link().wantMasked(masked);
    sendMask(device);
  }

  private static void sendMask(Device<Station> device) throws IOException {
    updating(device, same -> sendMask(device, device.link()), MASK);
  }

  private static void sendMask(Table table, Station station) throws IOException {
    station.sendMask();
    showMask(table, station);
  }

  private static void maskGroup(Device<Station> device, boolean masked) throws IOException {
    device.link().broadcastMask(masked);
    Broadcasts.confirm(device, device.link().group(), StationModel::sendMask, MASK);
  }

  private static void showTrouble(Device<Station> device) {
    Station station = device.link();
    showMask(device, station);
    if (station.isLineStuck()) {
      device.raise(STUCK_LINE, "group " + station.id().group());
    } else {
      device.clear(STUCK_LINE);
    }
    station.takeStranger().ifPresent(stranger -> device.note(STRANGER, stranger.toString()));
  }

  private static void showMask(Table table, Station station) {
    table.set(MASK, station.isMasked());
    showStatus(table, station, station.isStorming());
    if (station.isStorming()) {
      table.raise(STORM, "set MASK to 0 or call RESET once the cause is gone");
    } else {
      table.clear(STORM);
    }
  }

  private static void showStatus(Table table, Station station, boolean requesting) {
    table.status((table.get(MASK) ? 1 : 0) | (requesting ? 2 : 0) | (station.isStorming() ? 4 : 0));
  }
}
