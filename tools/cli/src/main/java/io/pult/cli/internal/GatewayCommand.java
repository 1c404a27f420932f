package io.pult.cli.internal;

import io.pult.api.Names;
import io.pult.gateway.pva.Devices;
import io.pult.gateway.pva.PvSummary;
import io.pult.gateway.pva.PvaGateway;
import io.pult.json.internal.JsonObject;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Serve the properties to EPICS clients over pvAccess, as DEVICE:PROPERTY[:Vn].")
final class GatewayCommand extends Subcommand {
  private static final int MOST_PVS = 1_000_000;

  @Parameters(index = "0", paramLabel = "PROTOCOL", description = "pva")
  String protocol = "";

  @Option(
      names = "--writable",
      description = "Let every EPICS client write and call, with this gateway's rights.")
  boolean writable;

  @Option(
      names = "--bind",
      paramLabel = "ADDRESS",
      description = "The IPv4 address to listen on; 0.0.0.0 is all. Default: 127.0.0.1.")
  String bind = "127.0.0.1";

  @Option(
      names = "--port",
      paramLabel = "N",
      description = "The TCP port; 0 takes any that is free. Default: 5075.")
  int port = PvaGateway.DEFAULT_PORT;

  @Option(
      names = "--search-port",
      paramLabel = "N",
      description = "The UDP port for searches. Default: 5076.")
  int searchPort = PvaGateway.DEFAULT_SEARCH_PORT;

  @Option(
      names = "--max-pvs",
      paramLabel = "N",
      description = "How many PVs may be in use at once. Default: 10000.")
  int maxPvs = PvaGateway.DEFAULT_MAX_PVS;

  @Option(
      names = "--list",
      description = "Print the PVs, and what is not served and why; then end.")
  boolean list;

  @Mixin ClientOptions options = new ClientOptions();

  @Override
  void run(CliSession session) throws IOException {
    if (!protocol.equalsIgnoreCase("pva")) {
      throw new UsageException(
          "there is no gateway " + Names.quote(protocol) + "; there is only pva");
    } else if (options.params != null || options.vacc != null) {
      throw new UsageException(
          "a gateway takes no --params or --vacc; a PV's name holds its accelerator");
    }
    Arguments.within("--port", port, 0, 0xFFFF);
    Arguments.within("--search-port", searchPort, 1, 0xFFFF);
    Arguments.within("--max-pvs", maxPvs, 1, MOST_PVS);
    Inet4Address host = host();
    Devices devices = devices(session);
    if (list) {
      list(session, devices);
      return;
    }
    try (StopSignals signals = new StopSignals();
        PvaGateway gateway =
            PvaGateway.builder(devices)
                .bind(host)
                .port(port)
                .searchPort(searchPort)
                .maxPvs(maxPvs)
                .writable(writable)
                .start()) {
      if (writable && !host.isLoopbackAddress()) {
        session.note("pult: whoever reaches this port can write with this gateway's rights");
      }
      session.print(
          List.of(
              "pvAccess gateway: "
                  + (writable ? "writable" : "read-only")
                  + ", searches on UDP port "
                  + searchPort
                  + ", listening on "
                  + host.getHostAddress()
                  + ":"
                  + gateway.address().getPort()));
      session.await(signals.received());
    }
  }

  private Devices devices(CliSession session) {
    if (options.controller(session).isPresent()
        || !(session.controllers(options) instanceof Controllers.Many many)) {
      return Devices.of(session.client(options));
    }
    return Devices.of(many.facility());
  }

  private Inet4Address host() {
    String wrong = "--bind must be an IPv4 address of this host, not " + Names.quote(bind);
    try {
      if (InetAddress.getByName(bind) instanceof Inet4Address host) {
        return host;
      }
    } catch (UnknownHostException e) {
      throw new UsageException(wrong);
    }
    throw new UsageException(wrong);
  }

  private static void list(CliSession session, Devices devices) {
    List<PvSummary> pvs =
        devices.names().stream()
            .flatMap(name -> PvSummary.of(devices.client(name).describe(name)).stream())
            .toList();
    Columns table = new Columns("PV", "TYPE", "USE");
    pvs.forEach(pv -> table.add(pv.name(), pv.type(), pv.use()));
    session.show(
        () ->
            new JsonObject()
                .putEach(
                    "pvs",
                    pvs,
                    pv ->
                        new JsonObject()
                            .put("name", pv.name())
                            .put("type", pv.type())
                            .put("use", pv.use())),
        table::lines);
  }
}
