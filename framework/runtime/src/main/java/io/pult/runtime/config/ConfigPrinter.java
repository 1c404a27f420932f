package io.pult.runtime.config;

import io.pult.api.Names;
import io.pult.api.config.DeviceSpec;
import io.pult.api.config.LinkSpec;
import io.pult.api.config.Option;
import io.pult.api.config.Options;
import io.pult.api.link.LinkType;
import io.pult.runtime.CommonOptions;
import io.pult.runtime.ControllerConfig;
import io.pult.runtime.ModelType;
import io.pult.runtime.Plugins;
import io.pult.runtime.TimingConfig;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Writes a controller's configuration as YAML, with numbers in decimal and every default shown. */
final class ConfigPrinter {
  private static final Pattern PLAIN = Pattern.compile("(?!(?i:null)$)-?[\\w/][\\w./-]*");

  private ConfigPrinter() {}

  static List<String> lines(ControllerConfig config, Plugins plugins) {
    List<String> lines = new ArrayList<>();
    lines.add(entry(Configuration.NAME.key(), config.name()));
    lines.add(entry(Configuration.LEASE.key(), config.limits().lease()));
    lines.addAll(SecurityReader.lines(config.security()));
    lines.addAll(LimitsReader.lines(config.limits()));
    config.timing().ifPresent(timing -> lines.addAll(timing(timing)));
    lines.add("links:");
    config.links().forEach(link -> lines.add("  " + link(link, plugins)));
    lines.add("devices:");
    for (LinkSpec link : config.links()) {
      link.devices()
          .forEach(
              device ->
                  lines.add(
                      "  " + device(link, device, plugins.model(device.model()).orElseThrow())));
    }
    return lines;
  }

  private static List<String> timing(TimingConfig timing) {
    List<String> lines =
        new ArrayList<>(
            List.of(
                TimingReader.KEY + ":",
                "  " + entry(TimingReader.SUPERCYCLE.key(), timing.supercycle()),
                "  " + entry(TimingReader.PULSE.key(), timing.pulse()),
                "  " + entry(TimingReader.LATE_AFTER.key(), timing.lateAfter()),
                "  events:"));
    timing
        .events()
        .forEach(
            event ->
                lines.add(
                    "    - "
                        + map(
                            List.of(
                                entry(TimingReader.CODE.key(), event.code()),
                                entry("at", event.offset())))));
    return lines;
  }

  private static String link(LinkSpec link, Plugins plugins) {
    List<String> entries = new ArrayList<>(List.of(entry("url", link.url())));
    if (link.devices().isEmpty()) {
      return link.name() + ": " + map(entries) + "  # has no device, and is not opened";
    }
    LinkType<?> type = plugins.model(link.devices().get(0).model()).orElseThrow().linkType();
    addOptions(entries, LinkReader.optionsOf(type), link.options());
    return link.name() + ": " + map(entries) + "  # type " + type.name();
  }

  private static String device(LinkSpec link, DeviceSpec device, ModelType model) {
    List<String> entries =
        new ArrayList<>(List.of(entry("model", device.model()), entry("link", device.link())));
    List<String> remarks = new ArrayList<>();
    device
        .address()
        .ifPresent(
            address -> {
              entries.add(entry("address", address));
              remarks.add(String.format("at 0x%02X", address));
            });
    addOptions(entries, model.options(), device.options());
    addOptions(entries, CommonOptions.DEVICE, device.options());
    if (link.isSimulated() && model.panel().isPresent()) {
      remarks.add("with " + device.name() + CommonOptions.PANEL_SUFFIX);
    }
    return device.name()
        + ": "
        + map(entries)
        + (remarks.isEmpty() ? "" : "  # " + String.join(", ", remarks));
  }

  private static void addOptions(List<String> entries, List<Option<?>> options, Options values) {
    for (Option<?> option : options) {
      values
          .find(option)
          .filter(value -> !value.equals(List.of()))
          .ifPresent(value -> entries.add(entry(option.key(), value)));
    }
  }

  static String map(List<String> entries) {
    return "{" + String.join(", ", entries) + "}";
  }

  static String entry(String key, Object value) {
    return key + ": " + value(value);
  }

  private static String value(Object value) {
    if (value instanceof List<?> items) {
      return items.stream().map(ConfigPrinter::value).collect(Collectors.joining(", ", "[", "]"));
    }
    String text = Option.format(value);
    return PLAIN.matcher(text).matches()
        ? text
        : '"' + Names.printable(text.replace("\\", "\\\\").replace("\"", "\\\"")) + '"';
  }
}
