package io.pult.cli.internal;

import io.pult.api.Selector;
import io.pult.runtime.Plugins;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Watch devices, errors and EQM times on the whole screen, from the table file alone.",
      "",
      "Without a terminal it prints one frame.",
      ""
    })
final class TopCommand extends Subcommand {
  @Parameters(
      index = "0",
      arity = "0..1",
      paramLabel = "DEVICE",
      description = "Begin with this device.")
  @Nullable String device;

  @Option(
      names = "--state",
      paramLabel = "DIR",
      description = "The controller's state folder, or a table file.")
  @Nullable Path state;

  @Option(
      names = "--page",
      paramLabel = "NAME",
      description =
          "devices, errors, recent or eqms; for a device values, errors, eqms or a display's name.")
  @Nullable String page;

  @Option(
      names = "--vacc",
      paramLabel = "N",
      description = "The accelerator whose values are shown, 0 to 15. Default: 0.")
  int vacc;

  @Option(names = "--once", description = "Print one frame, also on a terminal.")
  boolean once;

  @Mixin PluginOptions pluginOptions = new PluginOptions();

  @Override
  void run(CliSession session) throws IOException {
    Arguments.within("--vacc", vacc, 0, Selector.VACCS - 1);
    Plugins plugins = pluginOptions.load(session);
    try (TopSource source =
        new TopSource(state != null ? state : StateFolders.only(session), plugins)) {
      TopSnapshot first = source.read();
      TopView view = new TopView(device == null ? null : source.name(device), vacc);
      if (page != null) {
        view.turnTo(page, first);
      }
      boolean onTerminal = !once && session.isInteractive();
      if (!onTerminal || !TopTerminal.run(source, first, view)) {
        session.print(TopScreen.whole(first, view));
      }
    }
  }
}
