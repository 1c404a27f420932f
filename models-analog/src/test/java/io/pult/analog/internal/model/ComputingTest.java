package io.pult.analog.internal.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.pult.analog.internal.bus.BusOptions;
import io.pult.analog.internal.operator.Switch;
import io.pult.analog.internal.patch.PatchFile;
import io.pult.api.config.Options;
import io.pult.testkit.TestController;
import io.pult.testkit.TestDevice;
import io.pult.testkit.TestSubscription;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ComputingTest {
  private final Lab lab = new Lab();
  private final TestDevice machine = lab.machine;

  @AfterEach
  void close() {
    lab.close();
  }

  @Test
  void theOscillatorMakesFivePeriodsAndStops() {
    lab.run();

    assertThat(lab.trace(0)).hasSize(501);
    assertThat(Lab.worstError(lab.trace(0), 10 * Math.PI / 500, t -> 0.8 * Math.cos(t)))
        .isLessThan(0.005);
    assertThat(Lab.worstError(lab.trace(1), 10 * Math.PI / 500, t -> -0.8 * Math.sin(t)))
        .isLessThan(0.005);
    assertThat(lab.trace(2)).isEmpty();
    assertThat(lab.state()).isEqualTo(1);
    assertThat(machine.get(Properties.SWITCH)).isEqualTo(Switch.HALT);
    assertThat(machine.get(Properties.REQUEST)).isEqualTo(Cause.CYCLE_DONE);
    assertThat(machine.get(Properties.CYCLECOUNT)).isEqualTo(2501);
    assertThat(machine.get(Properties.LOOPCOUNT)).isEqualTo(1);
  }

  @Test
  void theDampedOscillatorFollowsItsClosedFormUntilTheCompareStop() {
    lab.plugIn("damped");
    lab.run();

    double omega = Math.sqrt(0.99);
    DoubleUnaryOperator exact =
        t -> 0.8 * Math.exp(-0.1 * t) * (Math.cos(omega * t) + 0.1 / omega * Math.sin(omega * t));
    float[] x = lab.trace(0);
    assertThat(Lab.worstError(x, 0.05, exact)).isLessThan(0.005);
    assertThat(Math.hypot(x[x.length - 1], lab.trace(1)[x.length - 1]))
        .isCloseTo(0.1, within(0.002));
    assertThat(lab.state()).isEqualTo(9);
    assertThat(machine.get(Properties.REQUEST)).isEqualTo(Cause.COMPARE_STOP);
    assertThat(machine.get(Properties.REQUESTUNIT)).isEqualTo(5);
    assertThat(machine.eqm("attention").runs()).isPositive();

    lab.run();
    assertThat(lab.trace(0)).hasSize(801).startsWith(x);
    assertThat(Lab.worstError(lab.trace(0), 0.05, exact)).isLessThan(0.005);
  }

  @Test
  void theSamplesKeepTheirTimeWhenTheNextRunIsSetUp() {
    lab.run();
    machine.set(Properties.SAMPLESTEPS, 10);
    assertThat(machine.get(Properties.TRACESTEP)).isCloseTo(10 * Math.PI / 500, within(1e-6));
    lab.run();
    assertThat(machine.get(Properties.TRACESTEP)).isCloseTo(10 * Math.PI / 250, within(1e-6));
  }

  @Test
  void aCompareStopInTheLastStepOfARunKeepsItsSamples() {
    lab.plugIn("damped");
    lab.run();
    float[] x = lab.trace(0);
    machine.set(Properties.CYCLELIMIT, machine.get(Properties.CYCLECOUNT));
    machine.set(Properties.MODE, 0x10);
    machine.set(Properties.SWITCH, Switch.RESET);

    for (int run = 0; run < 2; run++) {
      lab.run();
      assertThat(machine.get(Properties.REQUEST)).isEqualTo(Cause.COMPARE_STOP);
      assertThat(lab.trace(0)).isEqualTo(x);
      assertThat(lab.state()).isEqualTo(2);
    }
    machine.call("STEP");
    assertThat(machine.get(Properties.CYCLECOUNT)).isEqualTo(1);
  }

  @Test
  void lorenzStartsOnItsTrajectoryAndVisitsBothWingsWithoutOverload() {
    lab.plugIn("lorenz");
    lab.run();

    double[] point = {-7.5, 7.5, 27};
    double step = 1e-5;
    for (int i = 0; i < 20_000; i++) {
      double x = point[0];
      double y = point[1];
      double z = point[2];
      point =
          new double[] {
            x + step * 10 * (y - x), y + step * (x * (28 - z) - y), z + step * (x * y - 8 * z / 3)
          };
    }
    float[] x = lab.trace(0);
    assertThat((double) x[20]).isCloseTo(point[0] / 30, within(0.005));
    assertThat((double) lab.trace(2)[20]).isCloseTo(point[2] / 60, within(0.005));
    assertThat(IntStream.range(1, x.length).filter(i -> x[i] * x[i - 1] < 0).count())
        .isGreaterThan(4);
    assertThat(machine.get(Properties.OVERLOAD)).isZero();
  }

  @Test
  void haltingAndContinuingGivesTheSamplesOfAStraightRun() {
    lab.run();
    float[] straight = lab.trace(0);

    for (int i = 0; i < 4; i++) {
      machine.set("SWITCH", "run");
      lab.pult.advance(Duration.ofMillis(23));
      (i % 2 == 0 ? machine : lab.panel).set("SWITCH", "halt");
      lab.awaitRest();
      assertThat(lab.state()).isEqualTo(9);
      assertThat(straight).startsWith(lab.trace(0));
    }
    lab.run();
    assertThat(lab.trace(0)).isEqualTo(straight);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void steppingGivesTheSamplesOfAStraightRun(boolean singleStepMode) {
    machine.set("CYCLELIMIT", "41");
    machine.set("SAMPLESTEPS", "1");
    lab.run();
    float[] straight = lab.trace(1);

    if (singleStepMode) {
      machine.set("MODE", "0x13");
      lab.run();
      assertThat(machine.get(Properties.REQUEST)).isEqualTo(Cause.STEP_DONE);
    }
    for (int step = 1; step <= 41; step++) {
      machine.call("STEP");
      assertThat(machine.get(Properties.CYCLECOUNT)).isEqualTo(step);
      assertThat(lab.state()).isEqualTo(step == 41 ? 1 : singleStepMode ? 5 : 9);
      assertThat(lab.trace(1)).isEqualTo(Arrays.copyOf(straight, step));
    }
  }

  @Test
  void coefficientsAndInitialValuesChangeTheProblem() {
    machine.params(2, 0).set("COEFFICIENT", "-0.25");
    machine.params(1).set("INITIAL", "-0.5");
    machine.set("STEPSIZE", "0.02");
    machine.set("CYCLELIMIT", "501");
    lab.run();

    assertThat(machine.params(2, 0).get(Properties.COEFFICIENT)).isEqualTo(-0.25f);
    assertThat(Lab.worstError(lab.trace(0), 0.1, t -> -0.5 * Math.cos(t / 2))).isLessThan(0.001);
    assertThat(machine.params(1, 1).get(Properties.OUTPUT))
        .isCloseTo(0.5f * (float) Math.cos(5.01), within(0.001f));
  }

  @Test
  void aPatchFromAFileTakesItsOutsideSignalFromThePanel(@TempDir Path folder) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("own.yaml"),
"""
cycle-limit: 101
units: {adc: {type: input-converter}, sum: {type: integrator}, out: {type: output-converter}}
wires: [adc.out1 -> sum.in0, sum.out0 -> out.in5]
""");
    try (TestController pult =
        TestController.setup()
            .device("A", new AnalogModel(), Options.NONE.with(PatchFile.OPTION, file))
            .start()) {
      pult.panel().params(1, 1).set("INPUT", "-0.5");
      pult.device().set("SWITCH", "run");
      pult.advance(Duration.ofSeconds(1));
      float[] trace = pult.device().params(5).get(Properties.TRACE);
      assertThat(trace).hasSize(101);
      assertThat(Lab.worstError(trace, 0.01, t -> -0.5 * t)).isLessThan(0.0001);
    }
  }

  @Test
  void overloadIsAWarningAndTheRunGoesOn() {
    machine.params(2, 0).set("COEFFICIENT", "-4");
    machine.set("CYCLELIMIT", "200");
    lab.run();
    assertThat(machine.get(Properties.OVERLOAD)).isEqualTo(0b10);
    assertThat(lab.errors()).contains("overload", "unit 2 (v)");
    assertThat(lab.trace(1)).hasSize(40).contains(-1f);

    machine.params(2, 0).set("COEFFICIENT", "-1");
    lab.run();
    assertThat(machine.get(Properties.OVERLOAD)).isZero();
  }

  @Test
  void subscribersLearnOfEachFinishedRunAndNeverSeeHalfATrace() {
    lab.run();
    TestSubscription traces = machine.params(1).subscribe(Properties.TRACE);
    TestSubscription states = machine.subscribe(Properties.STATE);
    List<Integer> lengths = new ArrayList<>();
    List<Integer> seen = new ArrayList<>(states.take(Properties.STATE));
    traces.take(Properties.TRACE).forEach(trace -> lengths.add(trace.length));

    machine.set("SWITCH", "run");
    lab.pult.runUntil(
        () -> {
          traces.take(Properties.TRACE).forEach(trace -> lengths.add(trace.length));
          seen.addAll(states.take(Properties.STATE));
          return lab.state() == 1;
        });

    assertThat(lengths).containsExactly(501, 0, 501);
    assertThat(seen).startsWith(1).endsWith(6, 1);
  }

  /** The machine's and the line's time; what the computer adds to it is not tested here. */
  @Test
  void onTheDemosBusTheTraceIsWholeWithinTwoSimulatedSeconds() {
    try (TestController demo =
        TestController.setup()
            .link(
                "bus",
                "sim:two-wire",
                Options.NONE.with(BusOptions.POLL_PERIOD, Duration.ofMillis(100)))
            .device("A", new AnalogModel(), 0x41)
            .device("NODE1", new TwoWireModel(), 0x31)
            .device("NODE2", new TwoWireModel(), 0x32)
            .start()) {
      demo.device("A").set("SWITCH", "run");
      demo.advance(Duration.ofMillis(1900));
      assertThat(demo.device("A").get(Properties.TRACE)).hasSize(501);
    }
  }
}
