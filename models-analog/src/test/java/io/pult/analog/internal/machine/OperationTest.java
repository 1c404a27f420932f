package io.pult.analog.internal.machine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.pult.analog.internal.operator.Word;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OperationTest {
  /** One last bit of a word, and a little for rounding twice. */
  private static final double BIT = 1.5 / 32_511;

  /** Runs unit u, whose output goes to a converter, beside two constants a.out0 and a.out1. */
  private static Machine run(double step, int steps, String unit, String wires) {
    Machine machine =
        Machines.ready(
            """
            step: %s
            cycle-limit: %d
            mode: [single-cycle, count, stop]
            units:
              scope: {type: output-converter}
              u: {%s}
              a: {type: input-converter, values: [0.5, -0.125], coefficients: [1, 2]}
            wires: [u.out0 -> scope.in0, u.out1 -> scope.in1, %s]
            """
                .formatted(step, steps, unit, wires));
    Machines.run(machine);
    return machine;
  }

  private static double[] samples(Machine machine, int channel) {
    OutputConverter scope = (OutputConverter) machine.units().get(0).operation();
    return IntStream.range(0, scope.count())
        .mapToDouble(i -> Word.toUnits(scope.word(channel, i)))
        .toArray();
  }

  private static double worstError(double[] samples, double step, DoubleUnaryOperator exact) {
    return IntStream.range(0, samples.length)
        .mapToDouble(i -> Math.abs(samples[i] - exact.applyAsDouble(i * step)))
        .max()
        .orElseThrow();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "type: summer, coefficients: [0.5, 1, 1, 1, 1, 1, 1, 3] | a.out0 -> u.in0, a.out1 -> u.in7 | -0.5",
        "type: multiplier, coefficients: [1, 1, 1, 1, 2] | a.out0 -> u.in3, a.out1 -> u.in4 | -0.25",
        "type: comparator, threshold: 0.49 | a.out0 -> u.in0 | 1",
        "type: comparator, threshold: 0.51 | a.out0 -> u.in0 | -1",
        "type: function-generator, shape: table, points: [1, 0, 0.5] | a.out0 -> u.in0 | 0.25"
      })
  void aUnitGivesItsResultOneStepLaterAndItsNegativeToo(String unit, String wires, double result) {
    Machine machine = run(0.1, 2, unit, wires);
    assertThat(samples(machine, 0)[1]).isCloseTo(result, within(2 * BIT));
    assertThat(samples(machine, 1)[1]).isCloseTo(-result, within(2 * BIT));
  }

  @ParameterizedTest
  @CsvSource({
    "sine, 0, 0.5, -0.5",
    "triangle, 0, 0.5, -0.5",
    "square, 0.5, 0.5, -0.5",
    "ramp, -0.5, -0.25, 0.25"
  })
  void theGeneratorsShapesHaveTheirValuesAtEachQuarter(
      String shape, double start, double quarter, double threeQuarters) {
    double[] samples =
        samples(
            run(
                Math.PI / 40,
                40,
                "type: function-generator, omega: 2, amplitude: 0.5, shape: " + shape,
                ""),
            0);
    assertThat(new double[] {samples[0], samples[10], samples[30]})
        .containsExactly(new double[] {start, quarter, threeQuarters}, within(BIT));
  }

  @Test
  void aGeneratorCanEndTheRunAfterOnePeriod() {
    Machine machine = run(0.1, 1000, "type: function-generator, shape: ramp, signal: stop", "");
    assertThat(machine.status().cycleCount()).isEqualTo(63);
  }

  @Test
  void halvingTheStepQuartersTheIntegratorsError() {
    String decay = "type: integrator, initial: 1, coefficients: [-1]";
    double coarse =
        worstError(samples(run(0.2, 20, decay, "u.out0 -> u.in0"), 0), 0.2, t -> Math.exp(-t));
    double fine =
        worstError(samples(run(0.1, 40, decay, "u.out0 -> u.in0"), 0), 0.1, t -> Math.exp(-t));
    assertThat(coarse / fine).isBetween(3.5, 4.5);
  }

  @Test
  void theAccumulatorKeepsWhatIsLessThanABitInEachStep() {
    double[] samples =
        samples(run(0.001, 1001, "type: integrator, coefficients: [0.002]", "a.out0 -> u.in0"), 0);
    assertThat(samples[1]).isZero();
    assertThat(samples[1000]).isCloseTo(0.001, within(BIT));
  }

  @ParameterizedTest
  @ValueSource(strings = {"summer", "integrator"})
  void overloadSaturatesAndCallsTheOperator(String type) {
    Machine machine = run(1, 10, "coefficients: [-100], type: " + type, "a.out0 -> u.in0");
    Unit unit = machine.units().get(1);

    assertThat(unit.variables()).startsWith(0xFEFF, 0x7EFF);
    assertThat(unit.registers()).startsWith(0x02, 0, 3, 0x02);
    assertThat(machine.status().events()).isEqualTo(0x04);
  }

  @Test
  void aFullConverterKeepsItsSamplesAndSaysSo() {
    Machine machine = run(0.1, 5000, "type: summer", "");
    assertThat(samples(machine, 0)).hasSize(4096);
    assertThat(machine.units().get(0).registers()).startsWith(0x02, 0, 3, 0x04);
  }
}
