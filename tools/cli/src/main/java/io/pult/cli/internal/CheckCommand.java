package io.pult.cli.internal;

import java.io.IOException;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(description = "Check a configuration, and print it as it was understood.")
final class CheckCommand extends Subcommand {
  @Parameters(paramLabel = "CONFIG", description = "The controller's YAML file.")
  Path file = Path.of("");

  @Mixin PluginOptions plugins = new PluginOptions();

  @Override
  void run(CliSession session) throws IOException {
    session.print(PluginOptions.configuration(file, plugins.load(session)).lines());
  }
}
