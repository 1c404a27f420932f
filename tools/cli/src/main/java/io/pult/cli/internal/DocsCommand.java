package io.pult.cli.internal;

import io.pult.api.Names;
import io.pult.api.config.ConfigException;
import io.pult.api.config.TextFile;
import io.pult.runtime.ModelType;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Fill the property tables of Markdown pages from the models' declarations.",
    footer = "A table stands between the lines <!-- properties MODEL --> and <!-- end -->.")
final class DocsCommand extends Subcommand {
  private static final Pattern BEGIN = Pattern.compile("<!-- properties (\\S+) -->");
  private static final String END = "<!-- end -->";

  @Parameters(paramLabel = "PATH", arity = "1..*", description = "Pages, or folders of pages.")
  List<Path> paths = List.of();

  @Option(names = "--check", description = "Change nothing, and fail if a table is out of date.")
  boolean check;

  @Mixin PluginOptions pluginOptions = new PluginOptions();

  private boolean outOfDate;

  /** Every page is read before any is written, so a mistake changes none. */
  @Override
  void run(CliSession session) throws IOException {
    Map<String, ModelType> models = new TreeMap<>();
    for (ModelType model : pluginOptions.load(session).models()) {
      models.put(model.name(), model);
      model.panel().ifPresent(panel -> models.put(panel.name(), panel));
    }
    Map<Path, List<String>> changed = new LinkedHashMap<>();
    for (Path page : pages()) {
      List<String> before = TextFile.read(page).lines().toList();
      List<String> after = fill(page, before, models);
      if (!after.equals(before)) {
        changed.put(page, after);
      }
    }
    for (Map.Entry<Path, List<String>> page : changed.entrySet()) {
      if (!check) {
        Files.writeString(page.getKey(), String.join("\n", page.getValue()) + "\n");
      }
      session.print(List.of(page.getKey() + (check ? " is out of date" : " is updated")));
    }
    outOfDate = check && !changed.isEmpty();
  }

  @Override
  int status() {
    return outOfDate ? Dispatcher.FAILED : Dispatcher.DONE;
  }

  private List<Path> pages() throws IOException {
    List<Path> pages = new ArrayList<>();
    for (Path path : paths) {
      try (Stream<Path> files = Files.walk(Files.isSymbolicLink(path) ? path.toRealPath() : path)) {
        files
            .filter(
                file ->
                    Files.isRegularFile(file)
                        && (file.equals(path) || file.toString().endsWith(".md")))
            .sorted()
            .forEach(pages::add);
      }
    }
    return pages;
  }

  private static List<String> fill(Path page, List<String> lines, Map<String, ModelType> models) {
    List<String> filled = new ArrayList<>();
    boolean inCode = false;
    int openedAt = 0;
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i).strip();
      inCode ^= line.startsWith("```");
      Matcher begin = BEGIN.matcher(line);
      if (openedAt != 0 && !line.equals(END) && !line.isEmpty() && !line.startsWith("|")) {
        // Whatever is no table was written by a person, and must not be lost.
        break;
      }
      openedAt = line.equals(END) ? 0 : openedAt;
      if (openedAt == 0) {
        filled.add(lines.get(i));
      }
      if (!inCode && begin.matches()) {
        openedAt = i + 1;
        ModelType model = models.get(Names.upper(begin.group(1)));
        if (model == null) {
          throw new ConfigException(
              page.toString(),
              openedAt,
              "there is no model "
                  + Names.quote(begin.group(1))
                  + Names.suggestion(begin.group(1), models.keySet()));
        }
        filled.add("");
        filled.addAll(ModelTables.of(model));
        filled.add("");
      }
    }
    if (openedAt != 0) {
      throw new ConfigException(
          page.toString(),
          openedAt,
          "the line " + END + " must follow, with nothing but tables before it");
    }
    return filled;
  }
}
