package io.pult.cli.internal;

import io.pult.api.Clock;
import io.pult.api.DeviceState;
import io.pult.api.config.ConfigException;
import io.pult.console.ConsoleServer;
import io.pult.runtime.Controller;
import io.pult.runtime.ControllerConfig;
import io.pult.runtime.Plugins;
import io.pult.runtime.StateFolder;
import io.pult.runtime.config.Configuration;
import io.pult.server.PultServer;
import io.pult.settings.SqliteSettings;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs a controller and its servers until a signal ends them. */
abstract class ControllerCommand extends Subcommand {
  private static final Duration START_GRACE = Duration.ofMillis(500);
  private static final Duration START_POLL = Duration.ofMillis(10);

  @Option(
      names = "--port",
      paramLabel = "N",
      description = "The port for clients; 0 takes any that is free. Default: 7410.")
  int port = PultServer.DEFAULT_PORT;

  @Mixin HttpOptions http = new HttpOptions();

  @Option(
      names = "--state",
      paramLabel = "DIR",
      description =
          "The folder for saved settings and the table file. Default: ~/.local/state/pult/CONTROLLER.")
  @Nullable Path state;

  @Mixin SavedSettings savedSettings = new SavedSettings();
  @Mixin StartupTraces traces = new StartupTraces();
  @Mixin PluginOptions pluginOptions = new PluginOptions();

  private boolean stoppedInOrder = true;

  abstract Path file();

  /** The name of the state folder when --state does not give one. */
  String stateName(String controller) {
    return controller;
  }

  /** Called once clients are served. */
  void ready(CliSession session, String address) {}

  @Override
  final void run(CliSession session) throws IOException {
    Arguments.within("--port", port, 0, 0xFFFF);
    http.check();
    Plugins plugins = pluginOptions.load(session);
    Configuration configuration = PluginOptions.configuration(file(), plugins);
    try (StopSignals signals = new StopSignals()) {
      serve(session, configuration, plugins, signals.received());
    }
  }

  @Override
  final int status() {
    return stoppedInOrder ? Dispatcher.DONE : Dispatcher.FAILED;
  }

  /**
   * What is opened here closes in reverse: the servers, the controller, its settings, its folder.
   */
  private void serve(
      CliSession session, Configuration configuration, Plugins plugins, CompletableFuture<?> stop)
      throws IOException {
    ControllerConfig config = configuration.controller();
    Path folder = state != null ? state : StateFolders.of(session, stateName(config.name()));
    Controller.Builder builder = Controller.builder(config, plugins);
    try (StateFolder held = StateFolder.hold(folder);
        SqliteSettings settings = savedSettings.open(held, configuration, plugins);
        Closeable unused = traces.open(session, config, builder);
        Controller controller = start(builder.state(held).settings(settings))) {
      try (Archiving archiving = new Archiving(configuration, held.path(), controller);
          PultServer server = PultServer.builder(controller).port(port).start();
          ConsoleServer console = http.start(ConsoleServer.builder(controller), port, session)) {
        awaitDevices(controller);
        String address = text(server.address());
        session.print(
            List.of(
                config.name()
                    + ": "
                    + controller.devices().size()
                    + " devices, state in "
                    + held.path()
                    + ", listening on "
                    + address,
                "console: " + console.url()));
        ready(session, address);
        archiving.start(plugins, server.address());
        session.await(stop);
      }
      stoppedInOrder = controller.stop(Controller.STOP_TIMEOUT).isEmpty();
    }
    session.note(config.name() + ": stopped");
  }

  private Controller start(Controller.Builder builder) throws IOException {
    try {
      return builder.start();
    } catch (IllegalArgumentException e) {
      throw new ConfigException(file().toString(), 0, String.valueOf(e.getMessage()));
    }
  }

  /** A script's first request should find started devices; a dead one must not hold it up. */
  private static void awaitDevices(Controller controller) {
    Clock clock = controller.clock();
    long deadline = clock.nanos() + START_GRACE.toNanos();
    while (deadline - clock.nanos() > 0
        && controller.devices().stream()
            .anyMatch(device -> device.state() == DeviceState.NOT_SET)) {
      clock.sleepUntil(clock.nanos() + START_POLL.toNanos());
    }
  }

  static String text(InetSocketAddress address) {
    String host = address.getAddress().getHostAddress();
    return (host.contains(":") ? "[" + host + "]" : host) + ":" + address.getPort();
  }
}
