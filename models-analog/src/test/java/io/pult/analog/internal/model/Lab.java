package io.pult.analog.internal.model;

import io.pult.api.DeviceState;
import io.pult.testkit.TestController;
import io.pult.testkit.TestDevice;
import java.time.Duration;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** A simulated analog computer with a plain node beside it, as a client works it. */
final class Lab implements AutoCloseable {
  final TestController pult =
      TestController.setup()
          .device("A", new AnalogModel(), 0x41)
          .device("NODE", new TwoWireModel(), 0x31)
          .start();
  final TestDevice machine = pult.device("A");
  final TestDevice panel = pult.device("A_SIM");

  static double worstError(float[] samples, double distance, DoubleUnaryOperator exact) {
    return IntStream.range(0, samples.length)
        .mapToDouble(i -> Math.abs(samples[i] - exact.applyAsDouble(i * distance)))
        .max()
        .orElseThrow();
  }

  void plugIn(String example) {
    panel.set("PATCH", example);
    pult.advance(Duration.ofMillis(200));
  }

  void run() {
    machine.set("SWITCH", "run");
    awaitRest();
  }

  void awaitRest() {
    pult.runUntil(() -> machine.state() != DeviceState.BUSY);
  }

  float[] trace(int channel) {
    return machine.params(channel).get(Properties.TRACE);
  }

  int state() {
    return machine.get(Properties.STATE);
  }

  String errors() {
    return machine.report().toString();
  }

  @Override
  public void close() {
    pult.close();
  }
}
