package io.pult.cli.internal;

import io.pult.api.DeviceInfo;
import io.pult.api.ErrorCode;
import io.pult.api.Names;
import io.pult.api.config.YamlNode;
import io.pult.client.PultClient;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Save the settings to a file, compare them with one, or restore them.")
final class SnapshotCommand extends ClientCommand {
  private static final List<String> VERBS = List.of("save", "diff", "restore");

  @Parameters(
      index = "0",
      paramLabel = "save|diff|restore",
      description = "Restore checks the whole file, then writes the values that differ.")
  String verb = "";

  @Parameters(index = "1", paramLabel = "FILE", description = "The snapshot, in YAML.")
  Path file = Path.of("");

  @Parameters(
      index = "2..*",
      paramLabel = "DEVICE",
      description = "Only these devices; * stands for any text. Default: all.")
  List<String> patterns = new ArrayList<>();

  @Option(
      names = "--force",
      description =
          "Save: replace a file that is no snapshot, or with an incomplete one. Restore: take another controller's snapshot.")
  boolean force;

  @Option(names = "--exit-code", description = "Diff: exit with status 1 if anything differs.")
  boolean exitCode;

  private @Nullable YamlNode root;
  private int status = Dispatcher.DONE;

  static String count(long number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }

  @Override
  void checkUsage(CliSession session) {
    if (Names.indexOf(VERBS, verb) < 0) {
      throw new UsageException(
          "snapshot takes save, diff or restore, not "
              + Names.quote(verb)
              + Names.suggestion(verb, VERBS));
    } else if (options.vacc != null || options.params != null) {
      throw new UsageException(
          "snapshot takes neither --vacc nor --params; to restore a part, name devices or delete lines from the file");
    }
    verb = VERBS.get(Names.indexOf(VERBS, verb));
    root = verb.equals("save") ? null : SnapshotReader.checkFrame(YamlNode.read(file));
  }

  @Override
  void run(CliSession session, PultClient client) throws IOException {
    String controller = client.inspect().name();
    if (root == null) {
      List<String> devices =
          chosen(client.list().stream().map(DeviceInfo::name).toList(), "the controller");
      status =
          SnapshotSave.run(session, client, file, devices, controller, force)
              ? Dispatcher.DONE
              : Dispatcher.FAILED;
      return;
    }
    Optional<YamlNode> origin =
        root.find("controller").filter(name -> !name.text().equalsIgnoreCase(controller));
    if (origin.isPresent()) {
      String mismatch =
          "this is a snapshot of "
              + Names.quote(origin.get().text())
              + ", and the controller is "
              + Names.quote(controller);
      if (verb.equals("restore") && !force) {
        throw origin.get().mistake(mismatch + "; add --force if that is meant");
      }
      session.note("pult: " + mismatch);
    }
    Set<String> devices = new HashSet<>(chosen(SnapshotReader.deviceNames(root), file.toString()));
    SnapshotChanges changes =
        new SnapshotChanges(client, SnapshotReader.read(root, devices, client::describe));
    if (verb.equals("restore")) {
      status = changes.restore(session);
    } else {
      changes.show(session);
      status = exitCode && !changes.isEmpty() ? Dispatcher.FAILED : Dispatcher.DONE;
    }
  }

  @Override
  int status() {
    return status;
  }

  private List<String> chosen(List<String> names, String source) {
    Set<String> chosen = new LinkedHashSet<>(patterns.isEmpty() ? names : List.of());
    for (String pattern : patterns) {
      Pattern regex =
          Pattern.compile(
              Stream.of(pattern.split("\\*+", -1))
                  .map(Pattern::quote)
                  .collect(Collectors.joining(".*")),
              Pattern.CASE_INSENSITIVE);
      List<String> matches = names.stream().filter(regex.asMatchPredicate()).toList();
      if (matches.isEmpty()) {
        throw ErrorCode.NO_DEVICE.because(
            source + " has no device " + Names.quote(pattern) + Names.suggestion(pattern, names));
      }
      chosen.addAll(matches);
    }
    return List.copyOf(chosen);
  }
}
