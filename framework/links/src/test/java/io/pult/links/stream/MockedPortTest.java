package io.pult.links.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.ArgumentMatchers.any;
import static org.mockito.ArgumentMatchers.anyInt;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.when;

import com.fazecast.jSerialComm.SerialPort;
import io.pult.api.Clock;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** What a pseudo-terminal cannot show: parity, CTS rising, a close that hangs, and permissions. */
class MockedPortTest {
  private final SerialPort port = mock(SerialPort.class);
  private final CompletableFuture<Boolean> testOver = new CompletableFuture<>();

  @AfterEach
  void release() {
    testOver.complete(true);
  }

  @Test
  void theSettingsReachThePort() {
    SerialPorts.configure(
        port,
        new LineSettings(57_600, 7, LineSettings.Parity.EVEN, 2, LineSettings.FlowControl.RTS_CTS));
    verify(port).setComPortParameters(57_600, 7, SerialPort.TWO_STOP_BITS, SerialPort.EVEN_PARITY);
    verify(port)
        .setFlowControl(SerialPort.FLOW_CONTROL_RTS_ENABLED | SerialPort.FLOW_CONTROL_CTS_ENABLED);
  }

  @Test
  void aWriteWaitsForCtsAndGoesOnWhereThePortTookOnlyAPart() throws IOException {
    when(port.getCTS()).thenReturn(false, false, true);
    when(port.readBytes(any(), anyInt())).thenAnswer(call -> testOver.join() ? -1 : 0);
    when(port.writeBytes(any(), anyInt(), anyInt())).thenReturn(2, 1);
    ByteStream stream =
        new PortStream(
            () -> new SerialLinePort("mock", port, LineSettings.FlowControl.RTS_CTS),
            Clock.SYSTEM,
            cause -> {});
    stream.open();
    assertThat(stream.write(new byte[] {1, 2, 3}, Clock.SYSTEM.nanos() + Bench.PATIENCE.toNanos()))
        .isTrue();
    verify(port).writeBytes(new byte[] {1, 2, 3}, 1, 2);
    stream.close();
  }

  @Test
  void closeReturnsWhileThePortHangs() {
    when(port.closePort()).thenAnswer(call -> testOver.join());
    assertThat(CompletableFuture.runAsync(() -> SerialPorts.close(port)))
        .succeedsWithin(Bench.PATIENCE);
  }

  @Test
  void accessDeniedByTheSystemIsCalledForbidden() {
    assertThat(SerialPorts.explain(13)).contains("forbidden", "dialout");
  }
}
