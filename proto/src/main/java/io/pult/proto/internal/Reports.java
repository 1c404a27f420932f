package io.pult.proto.internal;

import static io.pult.proto.internal.Descriptions.map;

import io.pult.api.ControllerReport;
import io.pult.api.DeviceReport;
import io.pult.api.Owner;
import io.pult.api.Selector;
import io.pult.api.TraceEntry;
import java.util.List;

/** Maps what a technician looks at to and from the wire. */
public final class Reports {
  private Reports() {}

  public static Wire.DeviceReport encode(DeviceReport report) {
    return Wire.DeviceReport.newBuilder()
        .setDevice(Descriptions.encode(report.device()))
        .addAllErrors(map(report.errors(), Reports::encode))
        .addAllRing(map(report.ring(), Reports::encode))
        .addAllEqms(map(report.eqms(), Reports::encode))
        .addAllHoldings(map(report.holdings(), Reports::encode))
        .build();
  }

  public static DeviceReport decode(Wire.DeviceReport report) {
    return new DeviceReport(
        Descriptions.decode(report.getDevice()),
        map(report.getErrorsList(), Reports::decode),
        map(report.getRingList(), Reports::decode),
        map(report.getEqmsList(), Reports::decode),
        map(report.getHoldingsList(), Reports::decode));
  }

  public static Wire.ControllerReport encode(ControllerReport report) {
    return Wire.ControllerReport.newBuilder()
        .setName(report.name())
        .setVersion(report.version())
        .setStartMicros(report.startMicros())
        .setEvents(report.events())
        .addAllLinks(map(report.links(), Reports::encode))
        .addAllClients(map(report.clients(), Reports::encode))
        .build();
  }

  public static ControllerReport decode(Wire.ControllerReport report) {
    return new ControllerReport(
        report.getName(),
        report.getVersion(),
        report.getStartMicros(),
        report.getEvents(),
        map(report.getLinksList(), Reports::decode),
        map(report.getClientsList(), Reports::decode));
  }

  public static Wire.TraceEntry encode(TraceEntry entry) {
    return Wire.TraceEntry.newBuilder()
        .setTimeMicros(entry.timeMicros())
        .setKind(Enums.byName(entry.kind(), Wire.TraceEntry.Kind.NOTE))
        .setData(entry.data())
        .setText(entry.text())
        .build();
  }

  public static TraceEntry decode(Wire.TraceEntry entry) {
    return new TraceEntry(
        entry.getTimeMicros(),
        Enums.byName(entry.getKind(), TraceEntry.Kind.NOTE),
        entry.getData(),
        entry.getText());
  }

  private static Wire.DeviceReport.DeviceError encode(DeviceReport.ErrorEntry error) {
    Wire.DeviceReport.DeviceError.Builder out =
        Wire.DeviceReport.DeviceError.newBuilder()
            .setCode(error.code())
            .setTimeMicros(error.timeMicros())
            .setText(error.text());
    if (error.vacc() != Selector.NO_VACC) {
      out.setVacc(error.vacc());
    }
    return out.build();
  }

  private static DeviceReport.ErrorEntry decode(Wire.DeviceReport.DeviceError error) {
    return new DeviceReport.ErrorEntry(
        error.getCode(),
        error.hasVacc() ? error.getVacc() : Selector.NO_VACC,
        error.getTimeMicros(),
        error.getText());
  }

  private static Wire.DeviceReport.Eqm encode(DeviceReport.EqmTimes eqm) {
    return Wire.DeviceReport.Eqm.newBuilder()
        .setName(eqm.name())
        .setRuns(eqm.runs())
        .setFailures(eqm.failures())
        .setOverruns(eqm.overruns())
        .setMerged(eqm.merged())
        .setLate(eqm.late())
        .setMissed(eqm.missed())
        .setLastNanos(eqm.lastNanos())
        .setMaxNanos(eqm.maxNanos())
        .setTotalNanos(eqm.totalNanos())
        .build();
  }

  private static DeviceReport.EqmTimes decode(Wire.DeviceReport.Eqm eqm) {
    return new DeviceReport.EqmTimes(
        eqm.getName(),
        eqm.getRuns(),
        eqm.getFailures(),
        eqm.getOverruns(),
        eqm.getMerged(),
        eqm.getLate(),
        eqm.getMissed(),
        eqm.getLastNanos(),
        eqm.getMaxNanos(),
        eqm.getTotalNanos());
  }

  private static Wire.DeviceReport.Holding encode(DeviceReport.Holding holding) {
    return Wire.DeviceReport.Holding.newBuilder()
        .setResource(holding.resource())
        .setIndex(holding.index())
        .setOwner(encode(holding.owner()))
        .build();
  }

  private static DeviceReport.Holding decode(Wire.DeviceReport.Holding holding) {
    return new DeviceReport.Holding(
        holding.getResource(), holding.getIndex(), decode(holding.getOwner()));
  }

  private static Wire.ControllerReport.Link encode(ControllerReport.LinkInfo link) {
    return Wire.ControllerReport.Link.newBuilder()
        .setName(link.name())
        .setUrl(link.url())
        .setState(Enums.byName(link.state(), Wire.ControllerReport.Link.State.UNKNOWN))
        .setProblem(link.problem())
        .setQueued(link.queued())
        .setFailures(link.failures())
        .setLateEvents(link.lateEvents())
        .setMissedEvents(link.missedEvents())
        .build();
  }

  private static ControllerReport.LinkInfo decode(Wire.ControllerReport.Link link) {
    return new ControllerReport.LinkInfo(
        link.getName(),
        link.getUrl(),
        Enums.byName(link.getState(), ControllerReport.LinkState.DOWN),
        link.getProblem(),
        link.getQueued(),
        link.getFailures(),
        link.getLateEvents(),
        link.getMissedEvents());
  }

  private static Wire.ControllerReport.Client encode(ControllerReport.ClientInfo client) {
    return Wire.ControllerReport.Client.newBuilder()
        .setOwner(encode(client.owner()))
        .setUser(client.user())
        .setPeer(client.peer())
        .setSubscriptions(client.subscriptions())
        .setInFlight(client.inFlight())
        .addAllOwns(client.owns())
        .build();
  }

  private static ControllerReport.ClientInfo decode(Wire.ControllerReport.Client client) {
    return new ControllerReport.ClientInfo(
        decode(client.getOwner()),
        client.getUser(),
        client.getPeer(),
        client.getSubscriptions(),
        client.getInFlight(),
        List.copyOf(client.getOwnsList()));
  }

  private static Wire.Owner encode(Owner owner) {
    return Wire.Owner.newBuilder().setConnection(owner.number()).setClient(owner.name()).build();
  }

  private static Owner decode(Wire.Owner owner) {
    return new Owner(owner.getConnection(), owner.getClient());
  }
}
