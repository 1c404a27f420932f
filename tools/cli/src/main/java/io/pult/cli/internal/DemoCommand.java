package io.pult.cli.internal;

import io.pult.server.PultServer;
import java.nio.file.Path;
import picocli.CommandLine.Command;

@Command(description = "Run every model on simulated hardware.")
final class DemoCommand extends ControllerCommand {
  /** The launcher names the folder of examples: the checkout's, or the package's. */
  @Override
  Path file() {
    return Path.of(System.getProperty("pult.examples", "examples"), "demo.yaml");
  }

  /** Demos on different ports can run side by side. */
  @Override
  String stateName(String controller) {
    return port == PultServer.DEFAULT_PORT ? controller : controller + "-" + port;
  }

  @Override
  void ready(CliSession session, String address) {
    session.note(
        "In another terminal, try: pult shell"
            + (port == PultServer.DEFAULT_PORT ? "" : " --server " + address)
            + "   (Ctrl-C stops the demo)");
  }
}
