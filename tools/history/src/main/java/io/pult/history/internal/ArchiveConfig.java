package io.pult.history.internal;

import io.pult.api.Numbers;
import io.pult.api.config.ConfigException;
import io.pult.api.config.DeviceSpec;
import io.pult.api.config.LinkSpec;
import io.pult.api.config.Mistakes;
import io.pult.api.config.Option;
import io.pult.api.config.Options;
import io.pult.api.config.YamlNode;
import io.pult.api.history.Series;
import io.pult.runtime.CommonOptions;
import io.pult.runtime.ControllerConfig;
import io.pult.runtime.Limits;
import io.pult.runtime.ModelType;
import io.pult.runtime.Plugins;
import io.pult.runtime.config.Section;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The section {@code archive} of a configuration. */
public final class ArchiveConfig {
  public static final Section<ArchiveConfig> SECTION =
      new Section<>("archive", (node, controller) -> new ArchiveConfig(node), ArchiveConfig::lines);

  /** The subscriptions that one session may have. */
  static final int MAX_SERIES = Limits.DEFAULT.subscriptions();

  private static final Option<Boolean> LOCAL = Option.flag("local").orElse(true);
  private static final Option<Long> BUFFER =
      Option.bytes("buffer", 10_000, 4_000_000_000L).orElse(32_000_000L);
  private static final String RULES = "properties";

  private final YamlNode node;
  private final Options options;
  private final List<Rule> rules = new ArrayList<>();

  private ArchiveConfig(YamlNode node) {
    this.node = node;
    options = node.options(List.of(LOCAL, Retention.AGE, Retention.SIZE, BUFFER), RULES);
    Mistakes mistakes = new Mistakes();
    node.get(RULES).items().forEach(item -> mistakes.check(() -> rules.add(Rule.read(item))));
    mistakes.throwIfAny();
  }

  /** Whether the values go to the state folder, beside any other place. */
  public boolean isLocal() {
    return options.get(LOCAL);
  }

  public Retention retention() {
    return new Retention(options.get(Retention.AGE), options.get(Retention.SIZE));
  }

  public long bufferBytes() {
    return options.get(BUFFER);
  }

  public ConfigException mistake(String cause) {
    return node.mistake(cause);
  }

  /**
   * The series that the rules choose; the first rule for a series counts. Throws ConfigException.
   */
  public List<Choice> choose(ControllerConfig controller, Plugins plugins) {
    Map<String, ModelType> devices = new LinkedHashMap<>();
    for (LinkSpec link : controller.links()) {
      for (DeviceSpec device : link.devices()) {
        ModelType model = plugins.model(device.model()).orElseThrow();
        devices.put(device.name(), model);
        model
            .panel()
            .filter(panel -> link.isSimulated())
            .ifPresent(panel -> devices.put(device.name() + CommonOptions.PANEL_SUFFIX, panel));
      }
    }
    Map<Series, Choice> choices = new LinkedHashMap<>();
    Mistakes mistakes = new Mistakes();
    for (Rule rule : rules) {
      mistakes.check(
          () ->
              rule.choose(devices).forEach(choice -> choices.putIfAbsent(choice.series(), choice)));
    }
    mistakes.throwIfAny();
    int allowed =
        Math.min(controller.limits().subscriptions(), controller.limits().totals().subscriptions());
    if (choices.size() > MAX_SERIES) {
      throw tooMany(node);
    } else if (choices.size() > allowed) {
      throw node.mistake(
          "this chooses "
              + choices.size()
              + " series, each of which is a subscription, and the limits allow "
              + allowed);
    }
    return List.copyOf(choices.values());
  }

  static ConfigException tooMany(YamlNode where) {
    return where.mistake(
        "this chooses more than "
            + MAX_SERIES
            + " series, which is the limit; a slave property counts once for each vacc");
  }

  private List<String> lines() {
    List<String> lines =
        new ArrayList<>(
            List.of(
                LOCAL.key() + ": " + isLocal(),
                Retention.AGE.key() + ": " + Numbers.format(retention().age()),
                Retention.SIZE.key() + ": " + Numbers.formatBytes(retention().bytes()),
                BUFFER.key() + ": " + Numbers.formatBytes(bufferBytes()),
                RULES + ":"));
    rules.forEach(rule -> lines.add("  - " + rule.line()));
    return lines;
  }
}
