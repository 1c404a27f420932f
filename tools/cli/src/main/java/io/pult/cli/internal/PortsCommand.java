package io.pult.cli.internal;

import io.pult.json.internal.JsonObject;
import io.pult.links.stream.SerialPorts;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(description = "List this machine's serial ports.")
final class PortsCommand extends Subcommand {
  @Option(names = "--json", description = "Print one line of JSON.")
  boolean json;

  @Override
  void run(CliSession session) throws IOException {
    List<SerialPorts.Entry> ports;
    try {
      ports = SerialPorts.list();
    } catch (LinkageError e) {
      throw new IOException("jSerialComm's native library did not load: " + e, e);
    }
    session.show(
        () -> new JsonObject().putEach("ports", ports, PortsCommand::asJson), () -> table(ports));
  }

  static List<String> table(List<SerialPorts.Entry> ports) {
    Columns table = new Columns("URL", "DESCRIPTION", "PROBLEM");
    ports.forEach(port -> table.add("serial:" + port.path(), port.description(), port.problem()));
    return ports.isEmpty() ? List.of("no serial ports found") : table.lines();
  }

  private static JsonObject asJson(SerialPorts.Entry port) {
    return new JsonObject()
        .put("url", "serial:" + port.path())
        .put("description", port.description())
        .putIf(!port.problem().isEmpty(), "problem", port.problem());
  }
}
