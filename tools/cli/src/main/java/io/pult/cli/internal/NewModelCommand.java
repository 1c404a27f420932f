package io.pult.cli.internal;

import io.pult.api.Names;
import io.pult.runtime.CommonOptions;
import io.pult.runtime.Plugins;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    description =
        "Write a Maven project with a new model, its simulator, tests and a configuration.")
final class NewModelCommand extends Subcommand {
  @Parameters(
      index = "0",
      paramLabel = "NAME",
      description = "The model's name, such as POWER_METER.")
  String name = "";

  @Parameters(
      index = "1",
      paramLabel = "DIR",
      description = "The project's folder. No file in it is overwritten.")
  Path folder = Path.of("");

  @Override
  void run(CliSession session) throws IOException {
    String model = UsageException.check(() -> Names.require("model", name));
    int longest = Names.MAX_LENGTH - ("1" + CommonOptions.PANEL_SUFFIX).length();
    if (model.length() > longest) {
      throw new UsageException(
          "the name must leave room for its simulator's, so " + longest + " characters at most");
    } else if (Plugins.load().model(model).isPresent()) {
      throw new UsageException("Pult has a model " + model + " already; choose another name");
    }
    Map<String, byte[]> files = new ProjectTemplate(model).files();
    for (String file : files.keySet()) {
      requireFree(folder.resolve(file));
    }
    for (Map.Entry<String, byte[]> file : files.entrySet()) {
      Path path = folder.resolve(file.getKey());
      Files.createDirectories(path.toAbsolutePath().getParent());
      Files.write(path, file.getValue(), StandardOpenOption.CREATE_NEW);
    }
    session.print(
        List.of(
            "The model " + model + " is in " + folder + ". There, try:",
            "  mvn package",
            "  pult serve pult.yaml --plugins target",
            "  pult get " + model + "1 ACTUAL        (in another terminal)"));
  }

  private static void requireFree(Path file) {
    for (Path path = file; path != null; path = path.getParent()) {
      if (Files.exists(path, LinkOption.NOFOLLOW_LINKS)
          && (path.equals(file) || !Files.isDirectory(path))) {
        throw new UsageException(
            path + " exists already, so nothing was written; choose an empty folder");
      }
    }
  }
}
