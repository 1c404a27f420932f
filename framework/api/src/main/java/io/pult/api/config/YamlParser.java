package io.pult.api.config;

import io.pult.api.Names;
import io.pult.api.config.YamlNode.Kind;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Parse;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.CollectionStartEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.MappingStartEvent;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;

/** Builds the tree from the parser's events, which lets it stop at a limit before harm is done. */
final class YamlParser {
  private static final String MERGE_KEY = "<<";
  private static final Set<String> NULLS = Set.of("", "~", "null", "Null", "NULL");

  /** What an anchor names, and what an alias of it adds to the size and depth of the tree. */
  private record Anchored(YamlNode node, int size, int height) {}

  private final Path file;
  private final Iterator<Event> events;
  private final Map<String, Anchored> anchors = new HashMap<>();
  private final Mistakes mistakes = new Mistakes();
  private int size;
  private int deepest;

  private YamlParser(Path file, String text) {
    this.file = file;
    // One buffer for all: the reader copies what it holds at every refill.
    LoadSettings settings =
        LoadSettings.builder()
            .setCodePointLimit(Integer.MAX_VALUE)
            .setBufferSize(text.length() + 2)
            .build();
    this.events = new Parse(settings).parseString(text).iterator();
  }

  static YamlNode parse(Path file, String raw) {
    String text = YamlText.clean(file.toString(), raw);
    try {
      return new YamlParser(file, text).document();
    } catch (MarkedYamlEngineException e) {
      throw syntaxError(file, text, e);
    } catch (YamlEngineException | NumberFormatException e) {
      throw new ConfigException(file.toString(), 0, "this is not valid YAML: " + e.getMessage());
    }
  }

  private static ConfigException syntaxError(Path file, String text, MarkedYamlEngineException e) {
    int last = (int) Math.max(1, text.lines().count());
    int line = Math.min(last, line(e.getProblemMark()));
    int begun = line(e.getContextMark());
    String problem = String.valueOf(e.getProblem());
    String context =
        e.getContext() == null || e.getContext().contains("block") ? "" : " " + e.getContext();
    // An open bracket or quote is noticed lines later; the mistake is where it began.
    if (begun > 0 && begun < line && !context.isEmpty()) {
      context += " that begins here (noticed in line " + line + ")";
      line = begun;
    }
    String source = text.lines().skip(Math.max(0, line - 1)).findFirst().orElse("");
    return new ConfigException(
        file.toString(),
        line,
        "this is not valid YAML: " + problem + context + YamlText.hint(source, problem));
  }

  private static int line(Optional<Mark> mark) {
    return mark.map(at -> at.getLine() + 1).orElse(0);
  }

  private YamlNode document() {
    YamlNode root = new YamlNode(file, 1, "", Kind.EMPTY, "", List.of());
    while (events.hasNext()) {
      Event event = events.next();
      if (event instanceof NodeEvent start) {
        YamlNode document = node(start, 1);
        if (root.isEmpty()) {
          root = document;
        } else if (!document.isEmpty()) {
          mistakes.add(document.mistake("a second document begins here; remove the --- before it"));
        }
      }
    }
    mistakes.throwIfAny();
    return root;
  }

  private YamlNode node(NodeEvent event, int depth) {
    if (event instanceof AliasEvent alias) {
      return alias(alias, depth);
    }
    int sizeBefore = size;
    int deepestBefore = deepest;
    deepest = 0;
    grow(event, 1, depth);
    YamlNode node = event instanceof ScalarEvent scalar ? scalar(scalar) : collection(event, depth);
    Anchored anchored = new Anchored(node, size - sizeBefore, deepest - depth);
    event.getAnchor().ifPresent(anchor -> anchors.put(anchor.getValue(), anchored));
    deepest = Math.max(deepest, deepestBefore);
    return node;
  }

  private YamlNode alias(AliasEvent alias, int depth) {
    String name = alias.getAlias().getValue();
    Anchored anchored = anchors.get(name);
    if (anchored == null) {
      throw mistake(
          alias,
          "the alias "
              + Names.quote("*" + name)
              + " has no complete anchor before it"
              + Names.suggestion(name, anchors.keySet()));
    }
    grow(alias, anchored.size(), depth + anchored.height());
    return anchored.node().at("", line(alias.getStartMark()));
  }

  private void grow(Event event, int nodes, int depth) {
    size += nodes;
    deepest = Math.max(deepest, depth);
    if (size > YamlNode.MAX_NODES) {
      throw mistake(
          event,
          "the file holds more than "
              + YamlNode.MAX_NODES
              + " keys and values, counting what its aliases repeat");
    } else if (depth > YamlNode.MAX_DEPTH) {
      throw mistake(event, "the file is nested more than " + YamlNode.MAX_DEPTH + " levels deep");
    }
  }

  private YamlNode scalar(ScalarEvent event) {
    String text = event.getValue();
    if (event.isPlain()) {
      YamlText.typography(text).ifPresent(cause -> mistakes.add(mistake(event, cause)));
    }
    refuseTag(event, event.getTag());
    Kind kind = event.isPlain() && NULLS.contains(text) ? Kind.EMPTY : Kind.SCALAR;
    return new YamlNode(file, line(event.getStartMark()), "", kind, text, List.of());
  }

  private YamlNode collection(NodeEvent start, int depth) {
    refuseTag(start, ((CollectionStartEvent) start).getTag());
    List<YamlNode> children = new ArrayList<>();
    while (events.next() instanceof NodeEvent child) {
      children.add(node(child, depth + 1));
    }
    int line = line(start.getStartMark());
    return start instanceof MappingStartEvent
        ? new YamlNode(file, line, "", Kind.MAP, "", entries(children))
        : new YamlNode(file, line, "", Kind.LIST, "", children);
  }

  /** Pairs keys with values. A key of the map itself wins over one that {@code <<} brings in. */
  private List<YamlNode> entries(List<YamlNode> keysAndValues) {
    Map<String, YamlNode> entries = new LinkedHashMap<>();
    List<YamlNode> merged = new ArrayList<>();
    for (int i = 0; i < keysAndValues.size(); i += 2) {
      YamlNode key = keysAndValues.get(i);
      YamlNode entry = keysAndValues.get(i + 1).at(key.spelling(), key.line());
      if (key.isMap() || key.isList()) {
        mistakes.add(key.mistake("a key must be a word, not a list or a map"));
      } else if (entry.key().equals(MERGE_KEY)) {
        entry.items().forEach(map -> mistakes.check(() -> merged.addAll(map.entries())));
      } else {
        YamlNode first = entries.putIfAbsent(Names.upper(entry.key()), entry);
        if (first != null) {
          mistakes.add(
              entry.mistake(
                  "duplicate key "
                      + Names.quote(entry.key())
                      + ": line "
                      + first.line()
                      + " has it already"
                      + (first.key().equals(entry.key())
                          ? ""
                          : " as " + Names.quote(first.key()) + ", and case is ignored")));
        }
      }
    }
    merged.forEach(entry -> entries.putIfAbsent(Names.upper(entry.key()), entry));
    return List.copyOf(entries.values());
  }

  /**
   * YAML would drop "!hot" from "!hot surface" without a word. Its own tags change nothing here.
   */
  private void refuseTag(Event event, Optional<String> tag) {
    if (tag.isPresent() && !tag.get().startsWith("tag:yaml.org,2002:")) {
      mistakes.add(
          mistake(
              event,
              "the tag "
                  + Names.quote(tag.get())
                  + " means nothing here; put text that begins with ! in quotes"));
    }
  }

  private ConfigException mistake(Event event, String cause) {
    return new ConfigException(file.toString(), line(event.getStartMark()), cause);
  }
}
