package io.pult.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.pult.api.config.Option;
import io.pult.api.config.Options;
import io.pult.links.stream.LineSettings;
import io.pult.links.stream.SerialPorts;
import io.pult.links.stream.SimulatedLine;
import io.pult.links.stream.Simulator;
import java.io.IOException;
import java.net.Socket;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

public class SimCommandTest {
  /** Answers each byte with that byte plus a number. */
  public static final class Adder implements Simulator {
    private static final Option<Integer> PLUS = Option.integer("plus", 0, 9).orElse(1);

    @Override
    public String name() {
      return "adder";
    }

    @Override
    public String description() {
      return "Adds";
    }

    @Override
    public LineSettings line() {
      return LineSettings.of(9600);
    }

    @Override
    public List<Option<?>> options() {
      return List.of(PLUS);
    }

    @Override
    public void connect(SimulatedLine line, Options options) {
      line.connect(value -> line.send((byte) (value + options.get(PLUS))));
    }
  }

  @Test
  void aSimulatorIsOfferedOnTcpWithItsSettings() throws IOException {
    Run sim = Run.of("sim", "adder", "plus=3", "--port", "0").awaitOutput("url: tcp://127.0.0.1:");
    int port =
        Integer.parseInt(
            sim.out.toString().replaceFirst("(?s).*listening on 127.0.0.1:(\\d+).*", "$1"));
    try (Socket socket = new Socket(java.net.InetAddress.getLoopbackAddress(), port)) {
      socket.getOutputStream().write(4);
      assertThat(socket.getInputStream().read()).isEqualTo(7);
    } finally {
      assertThat(sim.interrupt().status()).isZero();
    }
  }

  @Test
  void withoutANameTheSimulatorsAreListedWithTheirKeys() {
    assertThat(String.join("\n", Run.of("sim").lines())).contains("adder", "baud=9600", "plus=1");
  }

  @Test
  void mistakesAreNamed() {
    Map.of(
            "sim ader", "did you mean adder?",
            "sim adder pluss=1", "did you mean plus?",
            "sim adder plus", "write plus=VALUE",
            "sim adder plus=10", "from 0 to 9",
            "sim adder --pty --port 0", "not both")
        .forEach(
            (command, words) -> {
              Run run = Run.of(command.split(" ", -1));
              assertThat(run.errors()).contains(words);
              assertThat(run.status()).isEqualTo(Dispatcher.WRONG_USAGE);
            });
  }

  @Test
  void portsAreListedByTheUrlThatALinkTakes() {
    assertThat(PortsCommand.table(List.of(new SerialPorts.Entry("/dev/ttyUSB0", "FT232R", ""))))
        .containsExactly("URL                  DESCRIPTION", "serial:/dev/ttyUSB0  FT232R");
    assertThat(Run.of("ports", "--json").lines())
        .singleElement()
        .asString()
        .startsWith("{\"ports\":[");
  }
}
