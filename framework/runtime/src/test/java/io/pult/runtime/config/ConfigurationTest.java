package io.pult.runtime.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pult.api.config.Addressing;
import io.pult.api.config.ConfigException;
import io.pult.api.config.LinkSpec;
import io.pult.api.config.Option;
import io.pult.api.config.YamlNode;
import io.pult.api.link.LinkContext;
import io.pult.api.link.LinkDriver;
import io.pult.api.link.LinkType;
import io.pult.api.model.DeviceModel;
import io.pult.api.model.Model;
import io.pult.runtime.CommonOptions;
import io.pult.runtime.ControllerConfig;
import io.pult.runtime.Plugins;
import io.pult.runtime.TimingConfig;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConfigurationTest {
  private static final Option<Integer> BAUD = Option.integer("baud", 300, 115_200).orElse(19_200);
  private static final Option<Integer> STEPS = Option.integer("steps", 14, 128).orElse(28);
  static final String HALL =
      """
      controller: hall-a
      links:
        bus:   {url: "sim:bus"}
        track: {url: "serial:/dev/ttyS0", baud: 9600}
      devices:
        Box1: {model: box, link: BUS, address: 0x1C}
        LOK1: {model: ENGINE, link: track, address: 010, steps: 128}
      """;

  private record Wire<L>(String name, Class<L> api) implements LinkType<L> {
    @Override
    public List<Option<?>> options() {
      return name.equals("rails") ? List.of(BAUD) : List.of();
    }

    @Override
    public void check(LinkSpec link) {
      if (!link.url().equals("sim:" + name) && !link.url().startsWith("serial:")) {
        throw new IllegalArgumentException("the url must be sim:" + name + " or serial:PATH");
      }
    }

    @Override
    public LinkDriver<L> create(LinkContext context) {
      throw new AssertionError("reading a configuration must touch no hardware");
    }
  }

  private static final class Box implements DeviceModel<Runnable> {
    @Override
    public void define(Model<Runnable> model) {
      model.name("BOX");
      model.address(Addressing.of("card", 1, 254).alsoAt(1));
      model.simulator(Object.class, (bus, spec) -> bus, panel -> panel.name("BOX_PANEL"));
    }
  }

  private static final class Engine implements DeviceModel<Readable> {
    @Override
    public void define(Model<Readable> model) {
      model.name("ENGINE");
      model.address(Addressing.of("loco", 1, 10_000));
      model.options(STEPS);
      model.validate(
          spec -> {
            if (spec.option(STEPS) == 100) {
              throw new IllegalArgumentException("no decoder has 100 steps");
            }
          });
    }
  }

  private static final Plugins PLUGINS =
      Plugins.of(
          List.of(new Wire<>("bus", Runnable.class), new Wire<>("rails", Readable.class)),
          List.of(new Box(), new Engine()));

  static Configuration read(String text, Section<?>... sections) {
    return Configuration.read(YamlNode.parse("hall.yaml", text), PLUGINS, List.of(sections));
  }

  @Test
  void theFileIsPrintedAsUnderstoodWithItsDefaults() {
    assertThat(read(HALL).lines())
        .containsExactly(
            "controller: hall-a",
            "lease: 5s",
            "links:",
            "  bus: {url: \"sim:bus\", hang-timeout: 5s}  # type bus",
            "  track: {url: \"serial:/dev/ttyS0\", baud: 9600, hang-timeout: 5s}  # type rails",
            "devices:",
            "  BOX1: {model: BOX, link: bus, address: 28}  # at 0x1C, with BOX1_SIM",
            "  LOK1: {model: ENGINE, link: track, address: 10, steps: 128}  # at 0x0A");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      devices:      | devcies:                 | 5 | unknown key 'devcies'; did you mean devices?
      baud:         | bauds:                   | 4 | unknown key 'bauds' in track; did you mean baud?
      "sim:bus"     | "sim:bus", baud: 9600    | 3 | unknown key 'baud' in bus
      "sim:bus"     | "sim:buss"               | 3 | link bus: the url must be sim:bus or serial:PATH
      "sim:bus"     | "serial:/dev/ttyS0"      | 4 | clashes with bus (line 3)
      {url: "sim:bus"} | sim:bus               | 3 | a link is written as bus: {url: 'sim:bus'}
      model: ENGINE | modle: ENGINE            | 7 | did you mean model?
      ENGINE        | ENGIN                    | 7 | unknown model 'ENGIN'; did you mean ENGINE?
      ENGINE        | TOASTER                  | 7 | the models are BOX, ENGINE
      link: track   | link: trak               | 7 | unknown link 'trak'; did you mean track?
      link: track   | link: bus                | 7 | LOK1 needs a link of type rails, but bus is of type bus
      address: 010  | adress: 010              | 7 | did you mean address?
      address: 010, | ``                       | 7 | LOK1 lacks the key address
      0x1C          | 0x1FF                    | 6 | address must be a whole number from 1 to 254, not '0x1FF'
      steps: 128    | steps: 100               | 7 | LOK1: no decoder has 100 steps
      steps: 128    | mode: event              | 7 | needs a timing section
      steps: 128    | active: [1, 16]          | 7 | from 0 to 15
      LOK1          | BOX1                     | 7 | duplicate key 'BOX1': line 6
      LOK1          | box1_sim                 | 7 | front panel of Box1 (line 6)
      LOK1          | LOK 1                    | 7 | must be a letter followed by
      controller: hall-a | lease: 5            | 1 | lease must be a time with its unit
      controller: hall-a | timing: {supercycle: [1], pulse: 9ms, events: [{code: 16, at: 9ms}]} | 1 | within the pulse of 9ms
      """)
  void oneMistakeGivesOneLineWithItsPlaceAndCause(
      String right, String wrong, int line, String cause) {
    assertThatThrownBy(() -> read(HALL.replace(right, wrong)))
        .isInstanceOf(ConfigException.class)
        .hasMessageStartingWith("hall.yaml:" + line + ": ")
        .hasMessageContaining(cause)
        .hasMessageNotContaining("\n");
  }

  @Test
  void severalMistakesComeAtOnceInTheOrderOfTheFile() {
    assertThatThrownBy(
            () ->
                read(
                    HALL.replace("9600", "fast").replace("0x1C", "0").replace("steps", "step")
                        + "leese: 1s\n"))
        .isInstanceOfSatisfying(
            ConfigException.class,
            e ->
                assertThat(e.mistakes())
                    .extracting(ConfigException.Mistake::line)
                    .containsExactly(4, 6, 7, 8));
  }

  @Test
  void aSecondCardClashesTooButAnotherLinkDoesNot() {
    assertThatThrownBy(() -> read(HALL + "  BOX2: {model: BOX, link: bus, address: 0x1D}\n"))
        .hasMessageStartingWith(
            "hall.yaml:8: BOX2 clashes with Box1 (line 6): both take the card address 29 (0x1D) on link bus");
    assertThat(read(HALL.replace("010", "0x1C")).controller().links()).hasSize(2);
  }

  @Test
  void timingAndLeaseAreRead() {
    ControllerConfig config =
        read(HALL
                + "lease: 1.5s\ntiming: {supercycle: [2, 0], pulse: 100ms, events: [{code: 0xFF, at: 80ms}, {code: 16, at: 0}]}")
            .controller();
    assertThat(config.limits().lease()).hasMillis(1500);
    assertThat(config.timing())
        .contains(
            new TimingConfig(
                List.of(2, 0),
                Duration.ofMillis(100),
                List.of(
                    new TimingConfig.Event(16, Duration.ZERO),
                    new TimingConfig.Event(255, Duration.ofMillis(80))),
                Duration.ofMillis(5)));
  }

  @Test
  void aControllerWithoutANameIsNamedAfterItsFile() {
    assertThat(read(HALL.replace("controller: hall-a", "")).controller().name()).isEqualTo("hall");
  }

  @Test
  void aServiceAddsASectionOfItsOwn() {
    Option<Integer> days = Option.integer("days", 1, 99);
    Section<Integer> archive =
        new Section<>(
            "archive",
            (node, config) -> node.options(List.of(days)).get(days),
            kept -> List.of("days: " + kept));
    Configuration configuration = read(HALL + "archive: {days: 07}", archive);
    assertThat(configuration.section(archive)).contains(7);
    assertThat(configuration.lines()).endsWith("archive:", "  days: 7");
    assertThat(read(HALL, archive).section(archive)).isEmpty();
    assertThatThrownBy(() -> read(HALL + "archiv: {}", archive))
        .hasMessageContaining("did you mean archive?");
  }

  @Test
  void tenThousandDevicesMayShareAnAnchor() {
    StringBuilder text =
        new StringBuilder(
            "links: {t: {url: 'sim:rails'}}\ndevices:\n  L1: &loco {model: ENGINE, link: t, address: 1}\n");
    IntStream.rangeClosed(2, 10_000)
        .forEach(i -> text.append("  L" + i + ": {<<: *loco, address: " + i + "}\n"));
    assertThat(read(text.toString()).controller().links().get(0).devices())
        .hasSize(10_000)
        .last()
        .satisfies(last -> assertThat(last.address()).hasValue(10_000));
  }

  @Property(seed = "1", tries = 200)
  void whatIsPrintedReadsBackTheSame(@ForAll @StringLength(max = 20) String description) {
    String escaped =
        description
            .codePoints()
            .mapToObj(c -> String.format("\\U%08x", c))
            .collect(Collectors.joining());
    List<String> printed =
        read(HALL.replace("steps: 128", "active: [3], description: \"" + escaped + "\"")
                + "timing: {supercycle: 1, pulse: 1ms}")
            .lines();
    assertThat(
            read(String.join("\n", printed))
                .controller()
                .links()
                .get(1)
                .devices()
                .get(0)
                .option(CommonOptions.DESCRIPTION))
        .isEqualTo(description);
    assertThat(read(String.join("\n", printed)).lines()).isEqualTo(printed);
  }

  @Property(seed = "2", tries = 500)
  void aFileWithAPieceCutOutIsReadOrRefusedByLine(
      @ForAll @IntRange(max = 190) int start, @ForAll @IntRange(min = 1, max = 40) int length) {
    try {
      assertThat(
              read(new StringBuilder(HALL).delete(start, start + length).toString())
                  .controller()
                  .links())
          .isNotEmpty();
    } catch (ConfigException e) {
      assertThat(e.mistakes()).allMatch(mistake -> mistake.line() >= 1 && mistake.line() <= 7);
    }
  }
}
