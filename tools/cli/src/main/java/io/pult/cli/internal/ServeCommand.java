package io.pult.cli.internal;

import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(description = "Run a controller from a configuration.")
final class ServeCommand extends ControllerCommand {
  @Parameters(paramLabel = "CONFIG", description = "The controller's YAML file.")
  Path file = Path.of("");

  @Override
  Path file() {
    return file;
  }
}
