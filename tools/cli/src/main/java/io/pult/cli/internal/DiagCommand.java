package io.pult.cli.internal;

import io.pult.api.DataInfo;
import io.pult.api.DeviceInfo;
import io.pult.api.ErrorCode;
import io.pult.api.Names;
import io.pult.api.PropertyClass;
import io.pult.api.PropertyInfo;
import io.pult.api.PultException;
import io.pult.api.Restore;
import io.pult.api.Selector;
import io.pult.runtime.CommonOptions;
import io.pult.runtime.ModelType;
import io.pult.runtime.ModelType.DisplayType;
import io.pult.runtime.Plugins;
import io.pult.runtime.TableFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Show an on-site display from the table file, even of a hung or killed controller.",
      "",
      "  diag                         the controller, its devices and their displays",
      "  diag dpr VACC DEVICE         a device's values",
      "  diag errors VACC DEVICE      its errors",
      "  diag NAME DEVICE NUMBER...   a model's own display, such as: diag group 1C 0",
      "",
      "Numbers are hex. DEVICE is a name or an address.",
      ""
    })
final class DiagCommand extends Subcommand {
  private static final Pattern HEX = Pattern.compile("(?:0[xX])?([0-9a-fA-F]{1,7})");

  @Parameters(
      index = "0",
      arity = "0..1",
      paramLabel = "DISPLAY",
      description = "dpr, errors, or a display of a model.")
  @Nullable String display;

  @Parameters(index = "1..*", arity = "0..*", paramLabel = "ARGUMENT", description = "As above.")
  List<String> words = new ArrayList<>();

  @Option(
      names = "--state",
      paramLabel = "DIR",
      description = "The controller's state folder, or a table file.")
  @Nullable Path state;

  @Option(
      names = "--vacc",
      paramLabel = "N",
      description = "The accelerator that a model's display shows. Default: 0.")
  String vacc = "0";

  @Option(names = "--json", description = "Print one line of JSON.")
  boolean json;

  @Mixin PluginOptions pluginOptions = new PluginOptions();

  @Override
  void run(CliSession session) throws IOException {
    Plugins plugins = pluginOptions.load(session);
    try (TableFile table = TableFile.open(state != null ? state : StateFolders.only(session))) {
      DiagDisplays displays = new DiagDisplays(session, table, plugins);
      String name = display == null ? "" : display.toLowerCase(Locale.ROOT);
      switch (name) {
        case "" -> displays.overview();
        case "dpr", "errors" -> {
          if (words.size() != 2) {
            throw new UsageException("usage: pult diag " + name + " VACC DEVICE --state DIR");
          }
          int accelerator = accelerator(words.get(0));
          DeviceInfo device = device(table, words.get(1), each -> true);
          if (name.equals("dpr")) {
            displays.values(device, accelerator);
          } else {
            displays.errors(device, accelerator);
          }
        }
        default -> modelDisplay(table, plugins, displays, name);
      }
    }
  }

  private void modelDisplay(TableFile table, Plugins plugins, DiagDisplays displays, String name) {
    Map<String, DisplayType> byModel = new HashMap<>();
    Set<String> names = new TreeSet<>(List.of("dpr", "errors"));
    for (ModelType model : plugins.models()) {
      for (DisplayType type : model.displays()) {
        names.add(type.name());
        if (type.name().equalsIgnoreCase(name)) {
          byModel.put(model.name(), type);
        }
      }
    }
    if (byModel.isEmpty()) {
      throw new UsageException(
          "there is no display "
              + Names.quote(name)
              + "; the displays are "
              + String.join(", ", names));
    } else if (words.isEmpty()) {
      throw new UsageException(
          "usage: pult diag "
              + DiagDisplays.synopsis(byModel.values().iterator().next())
              + " --state DIR");
    }
    DeviceInfo device = device(table, words.get(0), each -> byModel.containsKey(each.model()));
    DisplayType type = byModel.get(device.model());
    if (type == null) {
      throw new UsageException(
          device.name() + " is of the model " + device.model() + ", which has no display " + name);
    }
    displays.ofModel(
        device, accelerator(vacc), type, parameters(type, words.subList(1, words.size())));
  }

  /** A display's parameters obey the rules of a property's, but their numbers are hex. */
  private static int[] parameters(DisplayType type, List<String> given) {
    PropertyInfo rules =
        new PropertyInfo(
            type.name(),
            PropertyClass.R,
            false,
            type.parameters(),
            DataInfo.NONE,
            false,
            Restore.NEVER,
            "");
    List<String> names =
        type.parameters().stream().flatMap(field -> field.names().stream()).toList();
    List<String> decimal =
        given.stream()
            .map(
                word ->
                    Names.indexOf(names, word) >= 0
                        ? word
                        : hex(word).map(String::valueOf).orElse(word))
            .toList();
    try {
      return rules.checkParams(rules.parseParams(decimal));
    } catch (PultException e) {
      throw new UsageException(e.getMessage());
    }
  }

  private static int accelerator(String word) {
    return hex(word)
        .filter(number -> number < Selector.VACCS)
        .orElseThrow(
            () ->
                new UsageException(
                    "the virtual accelerator is given in hex, 0 to F, not " + Names.quote(word)));
  }

  /** A name wins over an address that is spelt alike, such as A1. */
  private static DeviceInfo device(TableFile table, String word, Predicate<DeviceInfo> suits) {
    List<DeviceInfo> all = table.devices();
    Optional<Integer> address = hex(word);
    if (address.isEmpty()
        || all.stream().anyMatch(device -> device.name().equalsIgnoreCase(word))) {
      return table.report(word).device();
    }
    List<DeviceInfo> found =
        all.stream()
            .filter(
                device ->
                    device.address().equals(OptionalInt.of(address.get()))
                        && !device.name().endsWith(CommonOptions.PANEL_SUFFIX))
            .filter(suits)
            .toList();
    if (found.isEmpty()) {
      throw ErrorCode.NO_DEVICE.because(
          "no device with this display has the name or the hex address " + Names.quote(word));
    } else if (found.size() > 1) {
      throw new UsageException(
          found.size()
              + " devices have the address "
              + word
              + "; name one, such as "
              + found.get(0).name()
              + " or "
              + found.get(1).name());
    }
    return found.get(0);
  }

  private static Optional<Integer> hex(String word) {
    Matcher match = HEX.matcher(word);
    return match.matches() ? Optional.of(Integer.parseInt(match.group(1), 16)) : Optional.empty();
  }
}
