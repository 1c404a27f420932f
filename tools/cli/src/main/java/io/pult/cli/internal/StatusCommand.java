package io.pult.cli.internal;

import io.pult.api.ControllerReport;
import io.pult.api.ControllerReport.ClientInfo;
import io.pult.api.ControllerReport.LinkInfo;
import io.pult.api.DeviceInfo;
import io.pult.api.DeviceReport;
import io.pult.api.DeviceReport.ErrorEntry;
import io.pult.api.DeviceReport.Holding;
import io.pult.api.DeviceState;
import io.pult.api.Names;
import io.pult.api.Selector;
import io.pult.client.PultClient;
import io.pult.json.internal.DescriptionJson;
import io.pult.json.internal.ReportJson;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    description =
        "Show links, clients and troubled devices; or one device's errors, owners and EQM times.")
final class StatusCommand extends ClientCommand {
  /** A dead link can trouble thousands of devices, and each explanation costs a request. */
  private static final int MAX_EXPLAINED = 20;

  @Parameters(
      index = "0",
      arity = "0..1",
      paramLabel = "DEVICE",
      description = "A name from 'list', in any case.")
  @Nullable String device;

  @Override
  Optional<String> device() {
    return Optional.ofNullable(device);
  }

  @Override
  void run(CliSession session, PultClient client) {
    if (device == null) {
      ControllerReport report = client.inspect();
      List<DeviceInfo> devices = client.list();
      List<DeviceInfo> troubled =
          devices.stream()
              .filter(each -> each.state() == DeviceState.ERROR || !each.online())
              .toList();
      session.show(
          () ->
              ReportJson.controller(report).putEach("troubled", troubled, DescriptionJson::device),
          () -> controller(client, report, devices.size(), troubled));
    } else {
      DeviceReport report = client.inspect(device);
      session.show(() -> ReportJson.device(report), () -> device(report));
    }
  }

  private static List<String> controller(
      PultClient client, ControllerReport report, int devices, List<DeviceInfo> troubled) {
    List<String> lines = new ArrayList<>();
    lines.add(
        report.name()
            + ": Pult "
            + report.version()
            + ", started "
            + ValueText.time(report.startMicros())
            + ", "
            + report.events()
            + " timing events");
    Columns links =
        new Columns("LINK", "URL", "STATE", "QUEUED", "FAILURES", "LATE", "MISSED", "PROBLEM");
    for (LinkInfo link : report.links()) {
      links.add(
          link.name(),
          link.url(),
          Names.of(link.state()),
          link.queued(),
          link.failures(),
          link.lateEvents(),
          link.missedEvents(),
          link.problem());
    }
    links.appendTo(lines, "Links");
    Columns clients =
        new Columns("NUMBER", "NAME", "USER", "FROM", "SUBSCRIPTIONS", "REQUESTS", "OWNS");
    for (ClientInfo each : report.clients()) {
      clients.add(
          each.owner().number(),
          each.owner().name(),
          each.user(),
          each.peer(),
          each.subscriptions(),
          each.inFlight(),
          String.join(", ", each.owns()));
    }
    clients.appendTo(lines, "Clients");
    Columns trouble = new Columns("DEVICE", "ERRORS");
    for (DeviceInfo each : troubled.subList(0, Math.min(troubled.size(), MAX_EXPLAINED))) {
      trouble.add(
          each.name(),
          client.inspect(each.name()).errors().stream()
              .map(ErrorEntry::text)
              .collect(Collectors.joining("; ")));
    }
    trouble.appendTo(lines, "Offline or in error, of " + devices + " devices");
    if (troubled.size() > MAX_EXPLAINED) {
      lines.add("  and " + (troubled.size() - MAX_EXPLAINED) + " more, which 'list' shows");
    }
    return lines;
  }

  private static List<String> device(DeviceReport report) {
    List<String> lines = new ArrayList<>(List.of(ListCommand.heading(report.device())));
    appendErrors(lines, report.errors(), report.ring());
    appendOwners(lines, report.holdings());
    Columns eqms = new Columns(EqmColumns.HEADINGS.toArray(new String[0]));
    report.eqms().forEach(eqm -> eqms.add(EqmColumns.cells(eqm).toArray()));
    eqms.appendTo(lines, "EQMs");
    return lines;
  }

  static void appendOwners(List<String> lines, List<Holding> holdings) {
    Columns owners = new Columns("PART", "CLIENT");
    for (Holding holding : holdings) {
      owners.add(
          holding.resource() + " " + holding.index(),
          holding.owner().name() + " (" + holding.owner().number() + ")");
    }
    owners.appendTo(lines, "Owners");
  }

  static void appendErrors(List<String> lines, List<ErrorEntry> current, List<ErrorEntry> ring) {
    errors(current).appendTo(lines, "Current errors");
    errors(ring).appendTo(lines, "Error ring, oldest first");
  }

  private static Columns errors(List<ErrorEntry> errors) {
    Columns table = new Columns("TIME", "SEVERITY", "CODE", "VACC", "TEXT");
    for (ErrorEntry error : errors) {
      table.add(
          ValueText.time(error.timeMicros()),
          Names.of(error.severity()),
          String.format("0x%08X", error.code()),
          error.vacc() == Selector.NO_VACC ? "" : error.vacc(),
          error.text());
    }
    return table;
  }
}
