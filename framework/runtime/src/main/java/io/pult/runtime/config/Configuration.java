package io.pult.runtime.config;

import io.pult.api.Names;
import io.pult.api.config.Mistakes;
import io.pult.api.config.Option;
import io.pult.api.config.YamlNode;
import io.pult.runtime.ControllerConfig;
import io.pult.runtime.Limits;
import io.pult.runtime.Plugins;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A configuration file that has been read and checked. Reading touches no hardware. */
public final class Configuration {
  private static final int MAX_NAME = 64;

  static final Option<String> NAME =
      Option.of(
          "controller",
          "a name of 1 to " + MAX_NAME + " printable characters",
          text ->
              Optional.of(text.strip())
                  .filter(
                      name ->
                          !name.isEmpty()
                              && name.length() <= MAX_NAME
                              && name.equals(Names.printable(name))));
  static final Option<Duration> LEASE =
      Option.duration("lease", Duration.ofMillis(500), Duration.ofHours(1))
          .orElse(Limits.DEFAULT.lease());

  private final ControllerConfig controller;
  private final Plugins plugins;
  private final Map<Section<?>, Object> sections = new LinkedHashMap<>();

  private Configuration(ControllerConfig controller, Plugins plugins) {
    this.controller = controller;
    this.plugins = plugins;
  }

  /**
   * Reads a file that may hold the given sections beside the runtime's own keys.
   *
   * @throws ConfigException with every mistake that was found
   */
  public static Configuration read(Path file, Plugins plugins, List<Section<?>> sections) {
    return read(YamlNode.read(file), plugins, sections);
  }

  /** As {@link #read(Path, Plugins, List)}, from a tree. */
  public static Configuration read(YamlNode root, Plugins plugins, List<Section<?>> sections) {
    if (!root.isMap()) {
      throw root.mistake(
          (root.isEmpty() ? "the file is empty" : "this is no configuration")
              + ": it needs the keys controller, links and devices, each with a colon and a space after it");
    }
    List<String> keys =
        new ArrayList<>(List.of(NAME.key(), LEASE.key(), TimingReader.KEY, "links", "devices"));
    keys.add(LimitsReader.KEY);
    keys.addAll(SecurityReader.KEYS);
    sections.forEach(section -> keys.add(section.key()));
    Mistakes mistakes = new Mistakes();
    // Without its links every device would be a mistake, and all for one misspelt key.
    if (!mistakes.check(() -> root.allowKeys(keys))
        && (root.find("links").isEmpty() || root.find("devices").isEmpty())) {
      mistakes.throwIfAny();
    }
    ControllerConfig controller =
        new ControllerConfig(
            mistakes.attempt(() -> root.option(NAME.orElse(nameOf(root.file())))).orElse(""),
            mistakes.attempt(() -> new LinkReader(plugins, mistakes).read(root)).orElse(List.of()),
            root.find(TimingReader.KEY)
                .flatMap(node -> mistakes.attempt(() -> TimingReader.read(node))),
            mistakes
                .attempt(
                    () ->
                        root.find(LimitsReader.KEY)
                            .map(LimitsReader::read)
                            .orElse(Limits.DEFAULT)
                            .withLease(root.option(LEASE)))
                .orElse(Limits.DEFAULT));
    // A section may name devices, so it is judged only against a controller without mistakes.
    mistakes.throwIfAny();
    Configuration configuration =
        new Configuration(
            mistakes
                .attempt(
                    () -> controller.withSecurity(SecurityReader.read(root, controller, plugins)))
                .orElse(controller),
            plugins);
    for (Section<?> section : sections) {
      root.find(section.key())
          .ifPresent(
              node ->
                  mistakes.check(
                      () ->
                          configuration.sections.put(
                              section, section.reader().apply(node, controller))));
    }
    mistakes.throwIfAny();
    return configuration;
  }

  public ControllerConfig controller() {
    return controller;
  }

  /** What a section's reader made of it; empty if the file does not have it. */
  @SuppressWarnings("unchecked") // Each value came from its own section's reader.
  public <T> Optional<T> section(Section<T> section) {
    return Optional.ofNullable((T) sections.get(section));
  }

  /** The configuration as YAML, with every default filled in. */
  public List<String> lines() {
    List<String> lines = ConfigPrinter.lines(controller, plugins);
    for (Section<?> section : sections.keySet()) {
      lines.add(section.key() + ":");
      print(section).forEach(line -> lines.add("  " + line));
    }
    return lines;
  }

  private <T> List<String> print(Section<T> section) {
    return section(section).map(section.printer()).orElseThrow();
  }

  private static String nameOf(Path file) {
    String stem =
        Names.printable(String.valueOf(file.getFileName()).replaceFirst("(?<=.)\\.\\w+$", ""));
    return stem.substring(0, Math.min(stem.length(), MAX_NAME));
  }
}
