package io.pult.cli.internal;

import io.pult.api.Action;
import io.pult.api.ControllerReport;
import io.pult.api.DataInfo;
import io.pult.api.DeviceDescription;
import io.pult.api.Names;
import io.pult.api.PropertyClass;
import io.pult.api.PropertyInfo;
import io.pult.api.PultException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jline.reader.Candidate;
import org.jline.reader.Completer;
import org.jline.reader.LineReader;
import org.jline.reader.ParsedLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Completes commands, options, devices, the properties that suit the command, and enum values. */
final class ShellCompleter implements Completer {
  private final Controllers controllers;

  ShellCompleter(Controllers controllers) {
    this.controllers = controllers;
  }

  @Override
  public void complete(LineReader reader, ParsedLine line, List<Candidate> candidates) {
    // The editor extends a begun word to what several names share only if the case agrees.
    boolean lowerCase = line.word().chars().anyMatch(Character::isLowerCase);
    for (String choice : choices(line.words().subList(0, line.wordIndex()), line.word())) {
      candidates.add(
          new Candidate(Names.printable(lowerCase ? choice.toLowerCase(Locale.ROOT) : choice)));
    }
  }

  /** All that could stand after the given words; the editor picks what matches the begun one. */
  List<String> choices(List<String> before, String begun) {
    if (before.isEmpty()) {
      return commands();
    }
    Optional<Commands.Entry> entry = Commands.find(before.get(0), true);
    if (entry.isEmpty()) {
      return List.of();
    }
    CommandSpec command = Commands.parser(entry.get(), true).getCommandSpec();
    if (begun.startsWith("-")) {
      return command.options().stream().map(OptionSpec::longestName).toList();
    }
    List<String> given = new ArrayList<>();
    boolean wantsValue = false;
    for (String word : before.subList(1, before.size())) {
      OptionSpec option = command.optionsMap().get(word);
      if (!wantsValue && !word.startsWith("--")) {
        given.add(word);
      }
      wantsValue = option != null && option.arity().min() > 0;
    }
    String label =
        command.positionalParameters().stream()
            .filter(each -> each.index().contains(given.size()))
            .map(each -> each.paramLabel())
            .findFirst()
            .orElse("");
    try {
      return wantsValue ? List.of() : arguments(entry.get().name(), label, given);
    } catch (PultException | UsageException e) {
      // A wrong name or a lost connection is reported when the line is run.
      return List.of();
    }
  }

  private List<String> arguments(String command, String label, List<String> given) {
    return switch (label) {
      case "COMMAND" -> commands();
      case "DEVICE" -> controllers.deviceNames();
      case "LINK" ->
          controllers.only().inspect().links().stream()
              .map(ControllerReport.LinkInfo::name)
              .toList();
      case "PROPERTY" ->
          describe(given.get(given.size() - 1)).properties().stream()
              .filter(form -> suits(command, form))
              .map(PropertyInfo::name)
              .distinct()
              .toList();
      case "VALUE" ->
          valueNames(
              describe(given.get(0)).form(given.get(1), Action.WRITE).data(), given.size() - 2);
      default -> List.of();
    };
  }

  private DeviceDescription describe(String device) {
    return controllers.of(device).describe(device);
  }

  private static List<String> commands() {
    return Commands.available(true).stream().map(Commands.Entry::name).toList();
  }

  private static List<String> valueNames(DataInfo data, int index) {
    if (index >= data.maxCount()) {
      return List.of();
    }
    return data.elements().isEmpty() ? data.names() : data.elements().get(index).names();
  }

  private static boolean suits(String command, PropertyInfo form) {
    return switch (command) {
      case "describe" -> true;
      case "set" -> form.propertyClass().isWrite();
      case "call" -> form.propertyClass() == PropertyClass.N;
      default -> form.propertyClass().isRead();
    };
  }
}
