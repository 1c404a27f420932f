package io.pult.json.internal;

import io.pult.api.ControllerReport;
import io.pult.api.ControllerReport.ClientInfo;
import io.pult.api.ControllerReport.LinkInfo;
import io.pult.api.DeviceReport;
import io.pult.api.DeviceReport.EqmTimes;
import io.pult.api.DeviceReport.ErrorEntry;
import io.pult.api.DeviceReport.Holding;
import io.pult.api.Owner;
import io.pult.api.Selector;

/** The reports of a controller and of a device as JSON. */
public final class ReportJson {
  private ReportJson() {}

  public static JsonObject controller(ControllerReport report) {
    return new JsonObject()
        .put("controller", report.name())
        .put("version", report.version())
        .put("started", JsonObject.time(report.startMicros()))
        .put("events", report.events())
        .putEach("links", report.links(), ReportJson::link)
        .putEach("clients", report.clients(), ReportJson::client);
  }

  public static JsonObject device(DeviceReport report) {
    return DescriptionJson.device(report.device())
        .putEach("errors", report.errors(), ReportJson::error)
        .putEach("ring", report.ring(), ReportJson::error)
        .putEach("eqms", report.eqms(), ReportJson::eqm)
        .putEach("holdings", report.holdings(), ReportJson::holding);
  }

  public static JsonObject error(ErrorEntry error) {
    return new JsonObject()
        .put("code", error.code())
        .put("severity", error.severity())
        .putIf(error.vacc() != Selector.NO_VACC, "vacc", error.vacc())
        .put("time", JsonObject.time(error.timeMicros()))
        .put("text", error.text());
  }

  private static JsonObject link(LinkInfo link) {
    return new JsonObject()
        .put("link", link.name())
        .put("url", link.url())
        .put("state", link.state())
        .putIf(!link.problem().isEmpty(), "problem", link.problem())
        .put("queued", link.queued())
        .put("failures", link.failures())
        .put("lateEvents", link.lateEvents())
        .put("missedEvents", link.missedEvents());
  }

  private static JsonObject client(ClientInfo client) {
    return owner(client.owner())
        .putIf(!client.user().isEmpty(), "user", client.user())
        .put("peer", client.peer())
        .put("subscriptions", client.subscriptions())
        .put("inFlight", client.inFlight())
        .put("owns", client.owns());
  }

  private static JsonObject eqm(EqmTimes eqm) {
    return new JsonObject()
        .put("eqm", eqm.name())
        .put("runs", eqm.runs())
        .put("failures", eqm.failures())
        .put("overruns", eqm.overruns())
        .put("merged", eqm.merged())
        .put("late", eqm.late())
        .put("missed", eqm.missed())
        .put("lastNanos", eqm.lastNanos())
        .put("maxNanos", eqm.maxNanos())
        .put("totalNanos", eqm.totalNanos());
  }

  private static JsonObject holding(Holding holding) {
    return new JsonObject()
        .put("resource", holding.resource())
        .put("index", holding.index())
        .put("owner", owner(holding.owner()));
  }

  private static JsonObject owner(Owner owner) {
    return new JsonObject().put("number", owner.number()).put("name", owner.name());
  }
}
