package io.pult.runtime.config;

import io.pult.api.Names;
import io.pult.api.PultException;
import io.pult.api.config.DeviceSpec;
import io.pult.api.config.LinkSpec;
import io.pult.api.config.Mistakes;
import io.pult.api.config.Option;
import io.pult.api.config.Options;
import io.pult.api.config.YamlNode;
import io.pult.api.link.LinkType;
import io.pult.runtime.CommonOptions;
import io.pult.runtime.Plugins;
import io.pult.runtime.config.DeviceReader.Placed;
import java.net.URL;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads the links with their devices. A link's type follows from the models on it. */
final class LinkReader {
  private static final Pattern NAME =
      Pattern.compile("[A-Za-z][\\w-]{0," + (Names.MAX_LENGTH - 1) + "}");
  private static final Option<String> URL = Option.text("url");

  private final Plugins plugins;
  private final Mistakes mistakes;
  private final Map<String, YamlNode> serialPorts = new HashMap<>();

  /** A type's check may miss a device that has been dropped for a mistake of its own. */
  private boolean allPlaced = true;

  LinkReader(Plugins plugins, Mistakes mistakes) {
    this.plugins = plugins;
    this.mistakes = mistakes;
  }

  List<LinkSpec> read(YamlNode root) {
    Map<String, YamlNode> links = byName(root.get("links"));
    Map<String, YamlNode> devices = byName(root.get("devices"));
    DeviceReader reader =
        new DeviceReader(plugins, mistakes, links, root.find(TimingReader.KEY).isPresent());
    Map<YamlNode, List<Placed>> placed = new HashMap<>();
    for (YamlNode node : devices.values()) {
      Optional<Placed> device =
          mistakes.attempt(() -> reader.read(node)).flatMap(Function.identity());
      device.ifPresent(
          each -> placed.computeIfAbsent(each.link(), link -> new ArrayList<>()).add(each));
      allPlaced &= device.isPresent();
    }
    List<LinkSpec> specs = new ArrayList<>();
    for (YamlNode node : links.values()) {
      List<Placed> own = placed.getOrDefault(node, List.of());
      mistakes
          .attempt(() -> link(node, own))
          .ifPresent(
              spec -> {
                specs.add(spec);
                if (spec.isSimulated()) {
                  own.forEach(device -> reservePanel(device, devices));
                }
              });
    }
    return specs;
  }

  private static Map<String, YamlNode> byName(YamlNode section) {
    if (section.entries().isEmpty()) {
      throw section.mistake(section.key() + " is empty; its entries must be indented below it");
    }
    Map<String, YamlNode> entries = new LinkedHashMap<>();
    section.entries().forEach(entry -> entries.put(Names.upper(entry.key()), entry));
    return entries;
  }

  private LinkSpec link(YamlNode node, List<Placed> devices) {
    if (!NAME.matcher(node.key()).matches()) {
      throw node.mistake(
          "the link name "
              + Names.quote(node.key())
              + " must be a letter followed by letters, digits, _ or -, "
              + Names.MAX_LENGTH
              + " at most");
    } else if (node.isScalar()) {
      throw node.mistake(
          "a link is written as " + node.key() + ": {url: " + Names.quote(node.text()) + "}");
    } else if (devices.isEmpty()) {
      return unused(node);
    }
    Placed leader = leader(node, devices);
    LinkType<?> type = leader.model().linkType();
    List<DeviceSpec> specs = new ArrayList<>();
    for (Placed device : devices) {
      if (device.model().linkType().equals(type)) {
        device.spec().ifPresent(specs::add);
      } else {
        mistakes.add(
            device
                .node()
                .get("link")
                .mistake(
                    device.node().key()
                        + " needs a link of type "
                        + device.model().linkType().name()
                        + ", but "
                        + node.key()
                        + " is of type "
                        + type.name()
                        + ", for "
                        + leader.node().key()
                        + " (line "
                        + leader.node().line()
                        + ")"));
      }
    }
    Options options =
        node.options(Stream.concat(Stream.of(URL), optionsOf(type).stream()).toList());
    LinkSpec spec = new LinkSpec(node.key(), options.get(URL), options, specs);
    if (allPlaced && specs.size() == devices.size()) {
      check(node, type, spec);
    }
    return spec;
  }

  /**
   * The device that decides the type: the first that suits the simulator, else the first of all.
   */
  private static Placed leader(YamlNode link, List<Placed> devices) {
    String url = link.find(URL.key()).map(YamlNode::toString).orElse("");
    return devices.stream()
        .filter(device -> url.equals("sim:" + device.model().linkType().name()))
        .findFirst()
        .orElse(devices.get(0));
  }

  private void check(YamlNode node, LinkType<?> type, LinkSpec spec) {
    YamlNode url = node.get(URL.key());
    try {
      type.check(spec);
    } catch (IllegalArgumentException | PultException e) {
      throw url.mistake("link " + spec.name() + ": " + e.getMessage());
    }
    YamlNode other =
        spec.url().startsWith("serial:") ? serialPorts.putIfAbsent(spec.url(), node) : null;
    if (other != null) {
      throw url.mistake(
          "link "
              + spec.name()
              + " clashes with "
              + other.key()
              + " (line "
              + other.line()
              + "): both use "
              + spec.url());
    }
  }

  /** A link without devices has no type and is never opened, so any type's keys will do. */
  private LinkSpec unused(YamlNode node) {
    Set<String> keys = new LinkedHashSet<>(List.of(URL.key()));
    plugins.linkTypes().forEach(type -> optionsOf(type).forEach(option -> keys.add(option.key())));
    node.allowKeys(keys);
    return new LinkSpec(node.key(), node.option(URL), Options.NONE, List.of());
  }

  private void reservePanel(Placed device, Map<String, YamlNode> devices) {
    YamlNode other = devices.get(Names.upper(device.node().key()) + CommonOptions.PANEL_SUFFIX);
    if (other != null && device.model().panel().isPresent()) {
      mistakes.add(
          other.mistake(
              "duplicate name: "
                  + other.key()
                  + " is the simulator's front panel of "
                  + device.node().key()
                  + " (line "
                  + device.node().line()
                  + ")"));
    }
  }

  static List<Option<?>> optionsOf(LinkType<?> type) {
    return Stream.concat(type.options().stream(), CommonOptions.LINK.stream()).toList();
  }
}
