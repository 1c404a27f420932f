package io.pult.models.railway;

import static io.pult.models.railway.Paper.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import io.pult.api.Clock;
import io.pult.api.ErrorCode;
import io.pult.api.config.Options;
import io.pult.links.stream.Bridge;
import io.pult.links.stream.LineSettings;
import io.pult.links.stream.PseudoTerminal;
import io.pult.links.stream.SimulatedLine;
import io.pult.models.railway.internal.driver.RailOptions;
import io.pult.models.railway.internal.sim.SimulatedInterface;
import io.pult.models.railway.internal.sim.SimulatedStation;
import io.pult.testkit.TestController;
import io.pult.testkit.TestTrace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The whole driver through jSerialComm on a pseudo-terminal, and through TCP. */
class PortTest {
  private static final Options PATIENT =
      Options.NONE.with(RailOptions.ANSWER_TIMEOUT, Duration.ofSeconds(3));
  private static final Duration MINUTE = Duration.ofMinutes(1);

  private final SimulatedLine line = new SimulatedLine(Clock.SYSTEM, LineSettings.of(115_200));
  private final SimulatedStation station = new SimulatedInterface(line).station();

  private static TestController start(String url, Options link) {
    return TestController.setup()
        .link("track", url, link)
        .device("LOK1", new Loco(), 1)
        .device(
            "EK1", new Uncoupler(), 7, Options.NONE.with(Uncoupler.PULSE, Duration.ofSeconds(10)))
        .start();
  }

  @Test
  void aLocoRunsOverTcp() throws IOException {
    try (Bridge bridge = Bridge.tcp(line, 0);
        TestController pult = start(bridge.url(), PATIENT)) {
      TestTrace trace = pult.trace();
      pult.device("LOK1").timeout(MINUTE).set(Loco.SPEED, 12);
      assertThat(Paper.commands(trace)).containsOnly("FF FE E4 13 00 01 8D 7B");
      assertThat(bridge.call(() -> station.loco(1).step())).isEqualTo(12);
    }
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void anAdapterPulledInMidPulseGetsTheOwedOffAndNoOldSpeedWhenItIsBack(@TempDir Path folder)
      throws IOException {
    Bridge first = Bridge.pseudoTerminal(line);
    Path port = Files.createSymbolicLink(folder.resolve("ttyUSB0"), path(first));
    try (TestController pult = start("serial:" + port, PATIENT)) {
      pult.device("LOK1").timeout(MINUTE).set(Loco.SPEED, 12);
      CompletableFuture<Boolean> raise = pult.device("EK1").timeout(MINUTE).startCall("RAISE");
      pult.runUntil(() -> first.call(station::coilsOn) == 1);
      first.close();
      Files.delete(port);
      assertFails(ErrorCode.OFFLINE, "unplugged", () -> pult.await(raise));

      TestTrace trace = pult.trace();
      try (Bridge second = Bridge.pseudoTerminal(line)) {
        Files.createSymbolicLink(port, path(second));
        pult.runUntil(() -> second.call(station::coilsOn) == 0);
        assertThat(Paper.commands(trace)).containsOnly("52 01 84 D7");
      }
    }
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void oldAcknowledgementsInThePortConfirmNothing() throws IOException {
    Options hasty =
        Options.NONE
            .with(RailOptions.ANSWER_TIMEOUT, Duration.ofMillis(50))
            .with(RailOptions.REPEATS, 0);
    try (PseudoTerminal terminal = PseudoTerminal.open()) {
      terminal.write(Paper.HEX.parseHex("01 04 05 01 04 05 01 04 05"));
      try (TestController pult = start("serial:" + terminal.path(), hasty)) {
        assertFails(
            ErrorCode.TIMEOUT,
            "no answer",
            () -> pult.device("LOK1").timeout(MINUTE).set(Loco.SPEED, 12));
      }
    }
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void withCtsLowOnARealPortTheCallerIsToldAndCloseReturns() throws IOException {
    Options handshake =
        Options.NONE
            .with(RailOptions.ANSWER_TIMEOUT, Duration.ofMillis(50))
            .with(LineSettings.FLOW_CONTROL, LineSettings.FlowControl.RTS_CTS);
    try (PseudoTerminal terminal = PseudoTerminal.open()) {
      try (TestController pult = start("serial:" + terminal.path(), handshake)) {
        assertFails(
            ErrorCode.TIMEOUT, "CTS stays low", () -> pult.device("LOK1").set(Loco.SPEED, 12));
      }
      assertThat(terminal.read(new byte[1], Duration.ZERO)).isZero();
    }
  }

  private static Path path(Bridge bridge) {
    return Path.of(bridge.url().substring("serial:".length()));
  }
}
