package io.pult.cli.internal;

import io.pult.api.Clock;
import io.pult.api.Names;
import io.pult.api.config.Option;
import io.pult.api.config.Options;
import io.pult.links.stream.Bridge;
import io.pult.links.stream.LineSettings;
import io.pult.links.stream.SimulatedLine;
import io.pult.links.stream.Simulator;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(description = "Offer simulated hardware to any program, on TCP or a pseudo-terminal.")
final class SimCommand extends Subcommand {
  @Parameters(
      index = "0",
      arity = "0..1",
      paramLabel = "NAME",
      description = "The simulator; without it, all are listed with their keys.")
  @Nullable String name;

  @Parameters(index = "1..*", paramLabel = "KEY=VALUE", description = "Its settings.")
  List<String> settings = new ArrayList<>();

  @CommandLine.Option(
      names = "--port",
      paramLabel = "N",
      description =
          "The loopback port; 0 takes any that is free. Default: that of the real hardware.")
  @Nullable Integer port;

  @CommandLine.Option(
      names = "--pty",
      description = "A pseudo-terminal in place of a TCP port (Linux).")
  boolean pty;

  @Override
  void run(CliSession session) throws IOException {
    Map<String, Simulator> all = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    ServiceLoader.load(Simulator.class).forEach(simulator -> all.put(simulator.name(), simulator));
    if (name == null) {
      session.print(overview(all.values()));
      return;
    }
    Simulator simulator = all.get(name);
    if (simulator == null) {
      throw unknown("simulator", name, all.keySet());
    } else if (pty && port != null) {
      throw new UsageException("give --port or --pty, not both");
    }
    int tcpPort = Objects.requireNonNullElse(port, simulator.port());
    Arguments.within("--port", tcpPort, 0, 0xFFFF);
    SimulatedLine line = UsageException.check(() -> connect(simulator));
    try (Bridge bridge = pty ? Bridge.pseudoTerminal(line) : Bridge.tcp(line, tcpPort)) {
      String place = bridge.url().replaceFirst("^(tcp://|serial:)", "");
      session.print(List.of(simulator.name() + ": listening on " + place, "url: " + bridge.url()));
      session.await(bridge.ended());
    }
  }

  private SimulatedLine connect(Simulator simulator) {
    Map<String, Option<?>> known = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    keys(simulator).forEach(option -> known.put(option.key(), option));
    Options options = Options.NONE;
    for (String setting : settings) {
      String[] parts = setting.split("=", 2);
      Option<?> option = known.get(parts[0]);
      if (option == null) {
        throw unknown("key", parts[0], known.keySet());
      } else if (parts.length < 2) {
        throw new UsageException("write " + option.key() + "=VALUE, with " + option.allowed());
      }
      options = with(options, option, parts[1]);
    }
    SimulatedLine line = new SimulatedLine(Clock.SYSTEM, simulator.line().overriddenBy(options));
    simulator.connect(line, options);
    return line;
  }

  private static <T> Options with(Options options, Option<T> option, String text) {
    return options.with(
        option, option.parse(List.of(text.split(",", -1)), Path.of("").toAbsolutePath()));
  }

  private static List<Option<?>> keys(Simulator simulator) {
    return Stream.concat(
            Stream.<Option<?>>of(LineSettings.BAUD.orElse(simulator.line().baud())),
            simulator.options().stream())
        .toList();
  }

  private static List<String> overview(Collection<Simulator> simulators) {
    List<String> lines =
        new ArrayList<>(List.of("Usage: pult sim NAME [--port N | --pty] [KEY=VALUE...]"));
    for (Simulator simulator : simulators) {
      Columns table = new Columns();
      keys(simulator)
          .forEach(
              key ->
                  table.add(
                      key.key() + "=" + key.fallback().map(Option::format).orElse(""),
                      key.description() + " (" + key.allowed() + ")"));
      table.appendTo(lines, simulator.name() + ". " + simulator.description());
    }
    return lines;
  }

  private static UsageException unknown(String kind, String word, Set<String> known) {
    String nearest = Names.suggestion(word, known);
    return new UsageException(
        "there is no "
            + kind
            + " "
            + Names.quote(word)
            + (nearest.isEmpty() ? "; there are " + String.join(", ", known) : nearest));
  }
}
