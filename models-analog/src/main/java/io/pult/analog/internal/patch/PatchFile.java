package io.pult.analog.internal.patch;

import io.pult.analog.internal.operator.Registers;
import io.pult.analog.internal.operator.UnitParameters;
import io.pult.analog.internal.operator.UnitRegisters;
import io.pult.analog.internal.operator.UnitType;
import io.pult.analog.internal.patch.Patch.UnitSpec;
import io.pult.api.Names;
import io.pult.api.config.Mistakes;
import io.pult.api.config.Option;
import io.pult.api.config.Options;
import io.pult.api.config.YamlNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Reads a patch. Each mistake is named with its line, in a {@link ConfigException}. */
public final class PatchFile {
  public static final Option<Path> OPTION =
      Option.path("patch")
          .optional()
          .describe("The patch panel of the simulated machine; the default is an oscillator");

  private static final Option<Integer> VERSION =
      Option.of(
              "version",
              "1, the only version of the patch format that this Pult reads",
              text -> Optional.of(1).filter(one -> text.strip().equals("1")))
          .orElse(1);
  private static final Option<Double> STEP =
      UnitReader.real("step", UnitParameters.STEP_RANGE).orElse(0.01);
  private static final Option<Integer> CYCLE_LIMIT =
      Option.integer("cycle-limit", 1, Integer.MAX_VALUE).orElse(1000);
  private static final Option<Integer> LOOP_LIMIT =
      Option.integer("loop-limit", 1, Integer.MAX_VALUE).orElse(1);
  private static final Option<List<Integer>> MODE =
      Option.of(
              "mode",
              "one of " + String.join(", ", Registers.MODE_BITS).replace('_', '-'),
              PatchFile::modeBit)
          .list()
          .orElse(List.of(Registers.SINGLE_CYCLE, Registers.COUNT));

  private PatchFile() {}

  /** The patch that the options name, or else the oscillator. */
  public static Patch of(Options options) {
    return options
        .find(OPTION)
        .map(file -> read(YamlNode.read(file)))
        .orElseGet(Example.OSCILLATOR::patch);
  }

  public static Patch read(YamlNode root) {
    // The other keys of an unknown version would only give misleading mistakes.
    root.option(VERSION);
    Mistakes mistakes = new Mistakes();
    Options options =
        mistakes
            .attempt(
                () ->
                    root.options(
                        List.of(VERSION, STEP, MODE, CYCLE_LIMIT, LOOP_LIMIT), "units", "wires"))
            .orElse(Options.NONE);
    List<UnitSpec> units =
        mistakes.attempt(() -> units(root.get("units"), options.get(STEP))).orElse(List.of());
    List<Patch.Wire> wires =
        root.find("wires")
            .filter(node -> !units.isEmpty())
            .flatMap(node -> mistakes.attempt(() -> new WireReader(units).read(node)))
            .orElse(List.of());
    mistakes.throwIfAny();
    int mode = options.get(MODE).stream().reduce(0, (a, b) -> a | b);
    return new Patch(mode, options.get(CYCLE_LIMIT), options.get(LOOP_LIMIT), units, wires);
  }

  private static List<UnitSpec> units(YamlNode node, double step) {
    List<YamlNode> entries = node.entries();
    if (entries.isEmpty() || entries.size() > UnitRegisters.MAX_UNITS) {
      throw node.mistake(
          "a machine has 1 to " + UnitRegisters.MAX_UNITS + " units, not " + entries.size());
    }
    Mistakes mistakes = new Mistakes();
    List<UnitSpec> units = new ArrayList<>();
    for (YamlNode entry : entries) {
      mistakes.check(
          () -> {
            UnitSpec unit = UnitReader.read(entry, step);
            if (unit.type() == UnitType.OUTPUT_CONVERTER
                && units.stream().anyMatch(other -> other.type() == unit.type())) {
              throw entry.mistake(
                  "a machine has one output converter, with "
                      + UnitRegisters.CHANNELS
                      + " channels");
            }
            units.add(unit);
          });
    }
    mistakes.throwIfAny();
    return units;
  }

  private static Optional<Integer> modeBit(String word) {
    return Optional.of(Names.indexOf(Registers.MODE_BITS, word))
        .filter(bit -> bit >= 0)
        .map(bit -> 1 << bit);
  }
}
