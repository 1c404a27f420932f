package io.pult.runtime.config;

import io.pult.api.Names;
import io.pult.api.PultException;
import io.pult.api.config.Addressing;
import io.pult.api.config.ConfigException;
import io.pult.api.config.DeviceSpec;
import io.pult.api.config.Mistakes;
import io.pult.api.config.Option;
import io.pult.api.config.Options;
import io.pult.api.config.YamlNode;
import io.pult.runtime.CommonOptions;
import io.pult.runtime.ModelType;
import io.pult.runtime.Plugins;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Stream;

/** Reads one device at a time, and remembers the addresses that are taken. */
final class DeviceReader {
  /** A device whose model and link are known; its spec is absent if it has another mistake. */
  record Placed(YamlNode node, ModelType model, YamlNode link, Optional<DeviceSpec> spec) {}

  private record Address(String link, String space, int number) {}

  private static final int MAX_CHOICES_LISTED = 20;

  private final Plugins plugins;
  private final Mistakes mistakes;
  private final Map<String, YamlNode> links;
  private final boolean timed;
  private final Map<Address, YamlNode> taken = new HashMap<>();

  /** The links are keyed by their names in upper case. */
  DeviceReader(Plugins plugins, Mistakes mistakes, Map<String, YamlNode> links, boolean timed) {
    this.plugins = plugins;
    this.mistakes = mistakes;
    this.links = links;
    this.timed = timed;
  }

  Optional<Placed> read(YamlNode node) {
    if (node.find("model").isEmpty() || node.find("link").isEmpty()) {
      // A misspelling explains a missing key better than its absence does.
      node.allowKeys(keysOfAnyModel());
    }
    Optional<String> name =
        mistakes.attempt(() -> node.check(() -> Names.require("the device", node.key())));
    Optional<YamlNode> link = mistakes.attempt(() -> link(node.get("link")));
    ModelType model = model(node.get("model"));
    Optional<Option<Integer>> address = addressOption(model.addressing());
    List<Option<?>> accepted = new ArrayList<>(address.stream().toList());
    accepted.addAll(model.options());
    accepted.addAll(CommonOptions.DEVICE);
    Optional<Options> options = mistakes.attempt(() -> node.options(accepted, "model", "link"));
    if (link.isEmpty()) {
      return Optional.empty();
    }
    Optional<DeviceSpec> spec = Optional.empty();
    if (name.isPresent() && options.isPresent()) {
      OptionalInt number = address.stream().mapToInt(options.get()::get).findFirst();
      spec =
          Optional.of(
                  new DeviceSpec(name.get(), model.name(), link.get().key(), number, options.get()))
              .filter(device -> mistakes.check(() -> check(node, model, device)));
    }
    return Optional.of(new Placed(node, model, link.get(), spec));
  }

  private void check(YamlNode node, ModelType model, DeviceSpec device) {
    device.address().ifPresent(address -> take(node, device.link(), model.addressing(), address));
    if (!timed
        && device
            .options()
            .find(CommonOptions.MODE)
            .equals(Optional.of(CommonOptions.Mode.EVENT))) {
      throw node.get("mode")
          .mistake("mode: event needs a timing section, or no command would ever run");
    }
    try {
      model.check(device);
    } catch (IllegalArgumentException | PultException e) {
      throw node.mistake(device.name() + ": " + e.getMessage());
    }
  }

  private void take(YamlNode node, String link, Addressing addressing, int address) {
    for (int offset : addressing.offsets()) {
      YamlNode other =
          taken.putIfAbsent(new Address(link, addressing.space(), address + offset), node);
      if (other != null) {
        throw node.get("address")
            .mistake(
                node.key()
                    + " clashes with "
                    + other.key()
                    + " (line "
                    + other.line()
                    + "): both take the "
                    + addressing.space()
                    + " address "
                    + number(address + offset)
                    + " on link "
                    + link
                    + (addressing.offsets().size() > 1
                        ? "; this model takes its address plus each of " + addressing.offsets()
                        : ""));
      }
    }
  }

  private ModelType model(YamlNode node) {
    return plugins
        .model(node.text())
        .orElseThrow(
            () -> unknown(node, "model", plugins.models().stream().map(ModelType::name).toList()));
  }

  private YamlNode link(YamlNode node) {
    YamlNode link = links.get(Names.upper(node.text()));
    if (link == null) {
      throw unknown(node, "link", links.values().stream().map(YamlNode::key).toList());
    }
    return link;
  }

  private Set<String> keysOfAnyModel() {
    Set<String> keys = new LinkedHashSet<>(List.of("model", "link", "address"));
    Stream.concat(
            CommonOptions.DEVICE.stream(),
            plugins.models().stream().flatMap(model -> model.options().stream()))
        .forEach(option -> keys.add(option.key()));
    return keys;
  }

  private static ConfigException unknown(YamlNode node, String kind, List<String> choices) {
    String advice = Names.suggestion(node.text(), choices);
    if (advice.isEmpty() && !choices.isEmpty() && choices.size() <= MAX_CHOICES_LISTED) {
      advice = "; the " + kind + "s are " + String.join(", ", choices);
    }
    return node.mistake("unknown " + kind + " " + Names.quote(node.text()) + advice);
  }

  private static Optional<Option<Integer>> addressOption(Addressing addressing) {
    return addressing.isNone()
        ? Optional.empty()
        : Optional.of(Option.integer("address", addressing.min(), addressing.max()));
  }

  private static String number(int address) {
    return String.format(Locale.ROOT, "%d (0x%02X)", address, address);
  }
}
