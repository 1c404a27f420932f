package io.pult.analog.internal.patch;

import io.pult.analog.internal.operator.UnitParameters;
import io.pult.analog.internal.operator.UnitRegisters;
import io.pult.analog.internal.operator.UnitType;
import io.pult.analog.internal.patch.Patch.UnitSpec;
import io.pult.api.Names;
import io.pult.api.Range;
import io.pult.api.config.Option;
import io.pult.api.config.Options;
import io.pult.api.config.YamlNode;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Reads one entry of a patch's units. Each type of unit takes its own keys. */
final class UnitReader {
  private static final int MAX_POINTS = 257;
  private static final Pattern NAME =
      Pattern.compile("[A-Za-z][A-Za-z0-9_]{0," + (UnitRegisters.NAME_LENGTH - 1) + "}");

  private static final Option<UnitType> TYPE = Option.choice("type", UnitType.class);
  private static final Option<List<Double>> COEFFICIENTS =
      real("coefficients", UnitParameters.COEFFICIENT_RANGE).list().orElse(List.of());
  private static final Option<Double> INITIAL = level("initial");
  private static final Option<Double> THRESHOLD = level("threshold");
  private static final Option<Double> OFFSET = level("offset");
  private static final Option<Double> AMPLITUDE =
      real("amplitude", UnitParameters.INITIAL_RANGE).orElse(1.0);
  private static final Option<Double> OMEGA =
      real("omega", UnitParameters.COEFFICIENT_RANGE).orElse(1.0);
  private static final Option<Double> PHASE =
      real("phase", UnitParameters.COEFFICIENT_RANGE).orElse(0.0);
  private static final Option<List<Double>> POINTS = level("points").list().orElse(List.of());
  private static final Option<List<Double>> VALUES = level("values").list().orElse(List.of());
  private static final Option<Integer> EVERY =
      Option.integer("every", 1, UnitParameters.MAX_EVERY).orElse(1);
  private static final Option<Patch.Shape> SHAPE =
      Option.choice("shape", Patch.Shape.class).orElse(Patch.Shape.SINE);
  private static final Option<Patch.Signal> SIGNAL =
      Option.choice("signal", Patch.Signal.class).orElse(Patch.Signal.NONE);

  private UnitReader() {}

  static Option<Double> real(String key, Range range) {
    return Option.real(key, range.min(), range.max());
  }

  static UnitSpec read(YamlNode node, double step) {
    if (!NAME.matcher(node.key()).matches()) {
      throw node.mistake(
          "the unit name "
              + Names.quote(node.key())
              + " must be a letter followed by letters, digits or _, "
              + UnitRegisters.NAME_LENGTH
              + " at most");
    }
    UnitType type = node.option(TYPE);
    Options options = node.options(keys(type), TYPE.key());
    List<Double> coefficients = options.get(COEFFICIENTS);
    List<Double> values = options.get(VALUES);
    double initial = options.get(type == UnitType.COMPARATOR ? THRESHOLD : INITIAL);
    count(
        node,
        COEFFICIENTS,
        coefficients,
        0,
        type == UnitType.INPUT_CONVERTER ? type.outputs() : type.inputs());
    count(node, VALUES, values, 0, type.outputs());
    if (type == UnitType.FUNCTION_GENERATOR) {
      coefficients = List.of(options.get(AMPLITUDE), options.get(OMEGA), options.get(PHASE));
      initial = options.get(OFFSET);
      values = options.get(POINTS);
      if (options.get(SHAPE) == Patch.Shape.TABLE) {
        count(node, POINTS, values, 2, MAX_POINTS);
      } else if (!values.isEmpty()) {
        throw node.get(POINTS.key()).mistake("points need shape: table");
      }
    }
    List<Integer> parameters = new ArrayList<>();
    for (int i = 0; i < UnitParameters.COEFFICIENTS; i++) {
      parameters.add(UnitParameters.toFixed(i < coefficients.size() ? coefficients.get(i) : 1));
    }
    parameters.addAll(
        List.of(UnitParameters.toFixed(initial), UnitParameters.toFixed(step), options.get(EVERY)));
    return new UnitSpec(
        node.key(), type, parameters, options.get(SIGNAL), options.get(SHAPE), values);
  }

  private static List<Option<?>> keys(UnitType type) {
    return switch (type) {
      case SUMMER, INTEGRATOR, MULTIPLIER -> List.of(COEFFICIENTS, INITIAL);
      case COMPARATOR -> List.of(COEFFICIENTS, THRESHOLD, SIGNAL);
      case FUNCTION_GENERATOR -> List.of(SHAPE, AMPLITUDE, OMEGA, PHASE, OFFSET, POINTS, SIGNAL);
      case INPUT_CONVERTER -> List.of(COEFFICIENTS, VALUES);
      case OUTPUT_CONVERTER -> List.of(EVERY);
    };
  }

  private static Option<Double> level(String key) {
    return real(key, UnitParameters.INITIAL_RANGE).orElse(0.0);
  }

  private static void count(YamlNode unit, Option<?> option, List<Double> list, int min, int max) {
    if (list.size() < min || list.size() > max) {
      throw unit.find(option.key())
          .orElse(unit)
          .mistake(
              unit.key()
                  + " takes "
                  + min
                  + " to "
                  + max
                  + " "
                  + option.key()
                  + ", not "
                  + list.size());
    }
  }
}
