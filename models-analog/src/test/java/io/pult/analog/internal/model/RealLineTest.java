package io.pult.analog.internal.model;

import static org.assertj.core.api.Assertions.assertThat;

import io.pult.analog.internal.bus.BusOptions;
import io.pult.analog.internal.node.TwoWireSimulator;
import io.pult.api.Clock;
import io.pult.api.DeviceState;
import io.pult.api.config.Options;
import io.pult.links.stream.Bridge;
import io.pult.links.stream.SimulatedLine;
import io.pult.testkit.TestController;
import io.pult.testkit.TestDevice;
import java.io.IOException;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

class RealLineTest {
  private static final Options PATIENT =
      Options.NONE
          .with(BusOptions.TIMEOUT, Duration.ofSeconds(20))
          .with(BusOptions.TENURE, Duration.ofSeconds(60));

  private static SimulatedLine simulator() {
    SimulatedLine line = new SimulatedLine(Clock.SYSTEM, BusOptions.LINE);
    new TwoWireSimulator().connect(line, Options.NONE);
    return line;
  }

  private static TestController connect(Bridge bridge) {
    return TestController.setup()
        .link("bus", bridge.url(), PATIENT)
        .device("A", new AnalogModel(), 0x41)
        .device("NODE", new TwoWireModel(), 0x31)
        .start();
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void theOscillatorRunsThroughASerialPort() throws IOException {
    try (Bridge bridge = Bridge.pseudoTerminal(simulator());
        TestController pult = connect(bridge)) {
      TestDevice machine = pult.device("A");
      machine.set("SWITCH", "run");
      pult.runUntil(() -> machine.get(Properties.REQUEST) == Cause.CYCLE_DONE);

      float[] trace = machine.params(0).get(Properties.TRACE);
      assertThat(trace).hasSize(501);
      assertThat(Lab.worstError(trace, 10 * Math.PI / 500, t -> 0.8 * Math.cos(t)))
          .isLessThan(0.005);
    }
  }

  @Test
  void aControllerThatStartsOverTcpTakesTheMachineAsItIs() throws IOException {
    try (Bridge bridge = Bridge.tcp(simulator(), 0)) {
      try (TestController first = connect(bridge)) {
        first.device("A").set("CYCLELIMIT", "77");
        first.device("A").call("STEP");
        first.device("NODE").set("TEXT", "kept");
      }
      try (TestController second = connect(bridge)) {
        TestDevice machine = second.device("A");
        second.runUntil(() -> machine.state() == DeviceState.READY);
        assertThat(machine.get(Properties.CYCLELIMIT)).isEqualTo(77);
        assertThat(machine.get(Properties.STATE)).isEqualTo(9);
        assertThat(machine.get(Properties.TRACE)).hasSize(1);
        assertThat(second.device("NODE").read("TEXT").value().asText()).isEqualTo("kept");
      }
    }
  }
}
