package io.pult.links.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.pult.api.Clock;
import java.io.IOException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class TcpStreamTest {
  private final SimulatedLine line = new SimulatedLine(Clock.SYSTEM, LineSettings.of(115_200));
  private Bridge bridge;
  private Bench bench;
  private ByteStream stream;

  @BeforeEach
  void connect() throws IOException {
    line.connect(value -> line.send((byte) (value + 1)));
    bridge = Bridge.tcp(line, 0);
    bench = new Bench(bridge.url());
    stream = Streams.create(bench, LineSettings.of(9600));
    stream.open();
    assertAnswered();
  }

  @AfterEach
  void close() throws IOException {
    stream.close();
    bridge.close();
  }

  private void assertAnswered() throws IOException {
    stream.write(new byte[] {1, 2}, bench.after(Bench.PATIENCE));
    assertThat(bench.read(stream, 2)).containsExactly(2, 3);
  }

  @Test
  void theBridgeServesOneClientAfterAnother() throws IOException {
    for (int i = 0; i < 100; i++) {
      stream.open();
      assertAnswered();
    }
    assertThat(bench.failures).isEmpty();
  }

  @Test
  void aSecondClientIsTurnedAwayAndTheFirstGoesOn() throws IOException {
    ByteStream second = Streams.create(bench, LineSettings.of(9600));
    second.open();
    assertThatThrownBy(() -> bench.read(second, 1)).hasMessageContaining("closed the connection");
    second.close();
    assertAnswered();
  }

  @Test
  void aServerThatGoesIsReportedUnasked() throws IOException {
    bridge.close();
    await().atMost(Bench.PATIENCE).until(() -> !bench.failures.isEmpty());
    assertThatThrownBy(stream::open).hasMessageContaining("cannot connect to 127.0.0.1:");
  }

  @Test
  void abortEndsAWaitingRead() {
    new Thread(stream::abort).start();
    assertThatThrownBy(() -> bench.read(stream, 1)).hasMessageContaining("given up");
  }

  @Test
  void aPortInUseIsNamed() {
    int port = ((StreamUrl.Tcp) StreamUrl.parse(bridge.url(), "x")).port();
    assertThatThrownBy(() -> Bridge.tcp(line, port))
        .hasMessageContaining("cannot listen on 127.0.0.1:" + port);
  }
}
