package io.pult.history.internal;

import io.pult.api.Names;
import io.pult.api.Numbers;
import io.pult.api.PropertyInfo;
import io.pult.api.Selector;
import io.pult.api.Trigger;
import io.pult.api.config.Option;
import io.pult.api.config.Options;
import io.pult.api.config.YamlNode;
import io.pult.api.history.Series;
import io.pult.runtime.CommonOptions;
import io.pult.runtime.ModelType;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One item of {@code archive: properties:}. In its patterns * is any text and ? any character. */
record Rule(YamlNode node, Options options) {
  private static final Option<List<String>> DEVICE = patterns("device");
  private static final Option<List<String>> PROPERTY = patterns("property");
  private static final Option<Duration> EVERY =
      Option.duration("every", Duration.ofMillis(1), Duration.ofHours(1)).optional();
  private static final Option<List<Integer>> VACC =
      Option.integer("vacc", 0, Selector.VACCS - 1).list().optional();
  private static final Option<List<String>> PARAMS = Option.text("params").list().optional();

  static Rule read(YamlNode node) {
    return new Rule(node, node.options(List.of(DEVICE, PROPERTY, EVERY, VACC, PARAMS)));
  }

  /** What it chooses among the devices. A pattern that chooses nothing is a mistake. */
  List<Choice> choose(Map<String, ModelType> devices) {
    Map<String, ModelType> chosen = new LinkedHashMap<>();
    for (String pattern : options.get(DEVICE)) {
      List<String> names =
          devices.keySet().stream()
              .filter(name -> matches(pattern, name))
              .filter(name -> !isWild(pattern) || isPanel(pattern) || !isPanel(name))
              .toList();
      if (names.isEmpty()) {
        throw node.mistake(
            "no device matches "
                + Names.quote(pattern)
                + Names.suggestion(pattern, devices.keySet()));
      }
      names.forEach(name -> chosen.put(name, Objects.requireNonNull(devices.get(name))));
    }
    List<Choice> choices = new ArrayList<>();
    for (String pattern : options.get(PROPERTY)) {
      int before = choices.size();
      chosen.forEach(
          (device, model) -> forms(pattern, model).forEach(form -> add(choices, device, form)));
      if (choices.size() == before) {
        List<String> readable =
            chosen.values().stream().flatMap(Rule::readForms).map(PropertyInfo::name).toList();
        throw node.mistake(
            Names.quote(pattern)
                + " matches no readable property of these devices"
                + (isWild(pattern)
                    ? "; a pattern passes over those that are consuming, ask the hardware or have parameters"
                    : Names.suggestion(pattern, readable)));
      }
    }
    return choices;
  }

  /** As the configuration would have it. */
  String line() {
    return "{device: "
        + quoted(options.get(DEVICE))
        + ", property: "
        + quoted(options.get(PROPERTY))
        + options.find(EVERY).map(period -> ", every: " + Numbers.format(period)).orElse("")
        + options.find(VACC).map(vaccs -> ", vacc: " + vaccs).orElse("")
        + options.find(PARAMS).map(params -> ", params: " + params).orElse("")
        + "}";
  }

  private Stream<PropertyInfo> forms(String pattern, ModelType model) {
    Stream<PropertyInfo> forms = readForms(model).filter(form -> matches(pattern, form.name()));
    return isWild(pattern)
        ? forms.filter(
            form ->
                !form.consuming()
                    && model.readsFromTable(form.name())
                    && form.parameters().isEmpty() == options.find(PARAMS).isEmpty())
        : forms;
  }

  private void add(List<Choice> choices, String device, PropertyInfo form) {
    if (form.consuming()) {
      throw node.mistake(
          form.name()
              + " of "
              + device
              + " is consuming: the archive would take its values away from their owner");
    } else if (choices.size() > ArchiveConfig.MAX_SERIES) {
      throw ArchiveConfig.tooMany(node);
    }
    List<Long> params = node.check(() -> form.parseParams(options.find(PARAMS).orElse(List.of())));
    List<Integer> vaccs =
        form.slave()
            ? options.find(VACC).orElse(IntStream.range(0, Selector.VACCS).boxed().toList())
            : List.of(Selector.NO_VACC);
    Trigger trigger = options.find(EVERY).map(Trigger::every).orElse(Trigger.ON_CHANGE);
    for (int vacc : vaccs) {
      choices.add(new Choice(Series.of(device, form, new Selector(params, vacc)), form, trigger));
    }
  }

  private static Stream<PropertyInfo> readForms(ModelType model) {
    return model.properties().stream().filter(form -> form.propertyClass().isRead());
  }

  private static Option<List<String>> patterns(String key) {
    return Option.of(
            key,
            "a name, in which up to 4 * stand for any text and ? for one character",
            text ->
                Optional.of(Names.upper(text.strip()))
                    .filter(name -> name.matches("[A-Z0-9_*?]{1," + Names.MAX_LENGTH + "}"))
                    .filter(name -> name.chars().filter(c -> c == '*').count() <= 4))
        .list();
  }

  private static boolean matches(String pattern, String name) {
    return isWild(pattern)
        ? name.matches(pattern.replace('?', '.').replace("*", ".*"))
        : name.equals(pattern);
  }

  private static boolean isWild(String pattern) {
    return pattern.contains("*") || pattern.contains("?");
  }

  private static boolean isPanel(String name) {
    return name.endsWith(CommonOptions.PANEL_SUFFIX);
  }

  private static String quoted(List<String> patterns) {
    return patterns.stream()
        .map(each -> isWild(each) ? '"' + each + '"' : each)
        .toList()
        .toString();
  }
}
