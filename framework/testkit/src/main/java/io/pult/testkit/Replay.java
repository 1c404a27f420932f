package io.pult.testkit;

import io.pult.api.Names;
import io.pult.api.TraceEntry;
import io.pult.api.TraceEntry.Kind;
import io.pult.api.config.ConfigException;
import io.pult.api.config.Option;
import io.pult.api.config.Options;
import io.pult.api.link.LinkType;
import io.pult.api.model.DeviceModel;
import io.pult.runtime.CommonOptions;
import io.pult.runtime.ModelType;
import io.pult.runtime.Plugins;
import io.pult.runtime.TraceFile;
import io.pult.runtime.internal.trace.Facts;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Runs models against a file from {@code pult trace}, with no hardware. The file says which EQM
 * runs when, and what the link answers; the models must send the same bytes and set the same
 * values.
 *
 * <pre>{@code
 * Replay.of(Path.of("src/test/traces/fault.trace"), new Heater()).verify();
 * }</pre>
 */
public final class Replay {
  private final Path file;
  private final List<DeviceModel<?>> models;
  private final List<LinkType<?>> linkTypes = new ArrayList<>();
  private final Map<String, UnaryOperator<Options>> overrides = new HashMap<>();
  private Predicate<TraceEntry> compared = value -> true;
  private boolean fromReset;
  private int lastLine = Integer.MAX_VALUE;

  private Replay(Path file, List<DeviceModel<?>> models) {
    this.file = file;
    this.models = models;
  }

  /** The trace's devices of these models are replayed, and its others are passed over. */
  public static Replay of(Path file, DeviceModel<?>... models) {
    return new Replay(file, List.of(models));
  }

  /** Takes each device up at its first INIT or RESET, for a model that keeps state on the heap. */
  public Replay fromReset() {
    fromReset = true;
    return this;
  }

  /** Ends after a line of the file. */
  public Replay upTo(int line) {
    lastLine = line;
    return this;
  }

  /** Lets these properties take other values than in the trace; if none is named, all. */
  public Replay ignoreValues(String... properties) {
    Set<String> names = Stream.of(properties).map(Names::upper).collect(Collectors.toSet());
    compared =
        compared.and(
            value ->
                !names.isEmpty()
                    && Stream.of(value.text().split(" ")).skip(1).noneMatch(names::contains));
    return this;
  }

  /** Sets an option of the link or of the devices, in place of what the trace says. */
  public <T> Replay option(Option<T> option, T value) {
    overrides.put(option.key(), options -> options.with(option, value));
    return this;
  }

  /** Adds a link type that is not on the class path as a service. */
  public Replay linkType(LinkType<?> type) {
    linkTypes.add(type);
    return this;
  }

  /**
   * Replays the file.
   *
   * @throws AssertionError at the first difference, with its line
   * @throws ConfigException if the file is damaged, or cannot be replayed with these models
   */
  public void verify() {
    run().close();
  }

  /** As {@link #verify}, and returns the controller as the trace leaves it, to read its table. */
  public TestController run() {
    List<Mark> marks = read();
    Mark link = marks.get(0);
    TestSetup setup = TestController.setup();
    Set<String> devices = configure(setup, marks);
    boolean mil = link.facts().is("type", "mil");

    Player player =
        new Player(
            marks.stream()
                .filter(mark -> !mark.is(Kind.NOTE))
                .filter(
                    mark ->
                        !mark.is(Kind.VALUE)
                            || (devices.contains(mark.device()) && compared.test(mark.entry())))
                .toList(),
            compared,
            devices,
            fromReset);
    TestController pult =
        at(link, () -> new TestController(setup.standIn(new Recorded(player, mil)), false));
    try {
      Optional<Player.Difference> difference = at(link, () -> player.play(pult));
      if (difference.isPresent()) {
        throw new AssertionError(report(difference.get()) + hint(marks, devices));
      } else if (player.played() == 0) {
        throw mistake(
            0,
            "the trace has no "
                + (fromReset ? "INIT or RESET" : "EQM")
                + " of "
                + String.join(", ", devices));
      }
      return pult;
    } catch (RuntimeException | AssertionError e) {
      pult.close();
      throw e;
    }
  }

  /** The lines from the link's state on. Those before it belong to work that had begun. */
  private List<Mark> read() {
    List<Mark> marks =
        TraceFile.read(file).stream()
            .filter(line -> line.number() <= lastLine)
            .map(line -> Mark.of(line.number(), line.entry()))
            .dropWhile(mark -> !mark.facts().is("state", "link"))
            .toList();
    if (marks.isEmpty()) {
      throw mistake(0, "the trace has no STATE line of its link: no work began while it was taken");
    }
    for (Mark mark : marks.subList(1, marks.size())) {
      if (mark.facts().find("lost").isPresent() || mark.facts().is("state", "link")) {
        throw mistake(
            mark.number(),
            "entries are missing here, so the rest cannot be replayed; end before it with upTo("
                + (mark.number() - 1)
                + ")");
      } else if (mark.isCause()) {
        at(mark, () -> mark.facts().number("at"));
      }
    }
    return marks;
  }

  /** The URL is always a simulator's, so that no replay can reach the hardware that it names. */
  private Set<String> configure(TestSetup setup, List<Mark> marks) {
    Mark link = marks.get(0);
    Plugins plugins = Plugins.of(linkTypes, models);
    linkTypes.forEach(setup::linkType);
    if (link.facts().flag("timing")) {
      setup.manualTiming();
    }
    Set<String> devices = new LinkedHashSet<>();
    Set<String> present = new TreeSet<>();
    for (Mark device : marks.stream().filter(mark -> mark.facts().is("state", "device")).toList()) {
      String name = at(device, () -> device.facts().text("model"));
      present.add(name);
      ModelType type = plugins.model(name).orElse(null);
      if (type == null) {
        continue;
      } else if (devices.isEmpty()) {
        setup.link(
            link.entry().text(),
            "sim:" + type.linkType().name(),
            options(link, type.linkType().options()));
      }
      DeviceModel<?> model =
          models.stream()
              .filter(each -> each.getClass().equals(type.implementation()))
              .findFirst()
              .orElseThrow();
      Options options =
          options(
              device,
              Stream.concat(type.options().stream(), CommonOptions.DEVICE.stream()).toList());
      if (device.facts().find("address").isPresent()) {
        setup.device(
            device.device(),
            model,
            at(device, () -> (int) device.facts().number("address")),
            options);
      } else {
        setup.device(device.device(), model, options);
      }
      devices.add(device.device());
    }
    if (devices.isEmpty()) {
      throw mistake(
          link.number(),
          "the trace has devices of the models "
              + present
              + ", and none of "
              + plugins.models().stream().map(ModelType::name).toList());
    }
    return devices;
  }

  private Options options(Mark mark, List<Option<?>> declared) {
    Options options = Options.NONE;
    for (Option<?> option : declared) {
      Options before = options;
      options =
          overrides
              .getOrDefault(
                  option.key(), same -> at(mark, () -> recorded(before, option, mark.facts())))
              .apply(before);
    }
    return options;
  }

  private static <T> Options recorded(Options options, Option<T> option, Facts facts) {
    String text = facts.find("option." + option.key()).orElse(null);
    if (text == null || option.fallback().map(Option::format).filter(text::equals).isPresent()) {
      return options;
    }
    boolean list =
        text.startsWith("[") && text.endsWith("]") && option.allowed().startsWith("a list");
    List<String> words =
        list
            ? Stream.of(text.substring(1, text.length() - 1).split(", "))
                .filter(word -> !word.isEmpty())
                .toList()
            : List.of(text);
    try {
      return options.with(option, option.parse(words, Path.of("")));
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(e.getMessage() + "; give it with option(...)", e);
    }
  }

  private String report(Player.Difference difference) {
    Mark work = difference.work();
    return file
        + ":"
        + difference.line()
        + ": the model differs from the trace"
        + "\n  trace: "
        + difference.expected()
        + "\n  model: "
        + Names.printable(difference.actual())
        + (work == null || work.number() == difference.line()
            ? ""
            : "\n  in line " + work.number() + ": " + work);
  }

  private String hint(List<Mark> marks, Set<String> devices) {
    Facts link = marks.get(0).facts();
    List<String> heap =
        marks.stream()
            .filter(mark -> mark.facts().is("state", "device") && mark.facts().flag("heap"))
            .map(Mark::device)
            .filter(devices::contains)
            .toList();
    boolean plainDriver = link.is("type", "mil") || link.is("type", "stream");
    if (link.is("link", "opening") || (heap.isEmpty() && plainDriver)) {
      return "";
    }
    return "\nThe trace begins in the middle of a run, and lacks what "
        + (heap.isEmpty() ? "the driver" : String.join(", ", heap))
        + " kept on the heap. If the model is unchanged, "
        + (fromReset ? "" : "call INIT or RESET while tracing and replay with fromReset(), or ")
        + "trace from start-up with pult serve --trace LINK=FILE.";
  }

  private <T> T at(Mark mark, Supplier<T> action) {
    try {
      return action.get();
    } catch (IllegalArgumentException e) {
      throw mistake(mark.number(), String.valueOf(e.getMessage()));
    }
  }

  private ConfigException mistake(int line, String cause) {
    return new ConfigException(file.toString(), line, cause);
  }
}
