package io.pult.workcell.internal.serial;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mockito.ArgumentMatchers.any;
import static org.mockito.ArgumentMatchers.anyInt;
import static org.mockito.ArgumentMatchers.eq;
import static org.mockito.Mockito.clearInvocations;
import static org.mockito.Mockito.inOrder;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.never;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.when;

import com.fazecast.jSerialComm.SerialPort;
import io.pult.api.Clock;
import io.pult.workcell.internal.bus.Line;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.mockito.InOrder;

/** A pseudo-terminal has neither parity nor modem inputs, so the port is a mock. */
class NineBitPortTest {
  private final SerialPort port = mock(SerialPort.class);
  private final Queue<Integer> arriving = new ArrayDeque<>();
  private long now;

  private final Clock clock =
      new Clock() {
        @Override
        public long nanos() {
          return now;
        }

        @Override
        public long wallMicros() {
          return 0;
        }

        @Override
        public void sleepUntil(long nanos) {
          now = nanos;
        }
      };

  @BeforeEach
  void makeThePortWork() {
    when(port.setComPortTimeouts(anyInt(), anyInt(), anyInt())).thenReturn(true);
    when(port.setParity(anyInt())).thenReturn(true);
    when(port.writeBytes(any(), eq(1))).thenReturn(1);
    when(port.bytesAvailable()).thenAnswer(call -> arriving.size());
    when(port.readBytes(any(), eq(1)))
        .thenAnswer(
            call -> {
              call.<byte[]>getArgument(0)[0] = arriving.remove().byteValue();
              return 1;
            });
  }

  private NineBitPort open(boolean halfDuplex) throws IOException {
    NineBitPort line = new NineBitPort("/dev/ttyS0", () -> port, halfDuplex, clock);
    line.open();
    return line;
  }

  @Test
  void parityChangesOnlyBetweenWritesThatDrain() throws IOException {
    NineBitPort line = open(false);
    verify(port)
        .setComPortTimeouts(
            eq(SerialPort.TIMEOUT_READ_SEMI_BLOCKING | SerialPort.TIMEOUT_WRITE_BLOCKING),
            anyInt(),
            anyInt());
    clearInvocations(port);

    for (int word : new int[] {0x146, 0x0A5, 0x0FF, 0x100}) {
      line.send(word);
    }

    InOrder calls = inOrder(port);
    calls.verify(port).setParity(SerialPort.MARK_PARITY);
    calls.verify(port).writeBytes(new byte[] {0x46}, 1);
    calls.verify(port).setParity(SerialPort.SPACE_PARITY);
    calls.verify(port).writeBytes(new byte[] {(byte) 0xA5}, 1);
    calls.verify(port).writeBytes(new byte[] {(byte) 0xFF}, 1);
    calls.verify(port).setParity(SerialPort.MARK_PARITY);
    calls.verify(port).writeBytes(new byte[] {0}, 1);
    calls.verify(port).setParity(SerialPort.SPACE_PARITY);
    calls.verifyNoMoreInteractions();
  }

  @Test
  void onlyTheReflectionOfAnAddressHasTheNinthBit() throws IOException {
    NineBitPort half = open(true);
    half.send(0x1C6);
    arriving.addAll(List.of(0xC6, 0xC6));
    assertThat(List.of(half.receive(1), half.receive(1))).containsExactly(0x1C6, 0x0C6);

    NineBitPort full = open(false);
    full.send(0x1C6);
    arriving.add(0xC6);
    assertThat(full.receive(1)).isEqualTo(0x0C6);
  }

  @Test
  void silenceEndsAtTheTimeOutWithoutABlockingRead() throws IOException {
    assertThat(open(false).receive(3_100_000)).isEqualTo(Line.SILENCE);
    assertThat(now).isEqualTo(3_100_000);
    verify(port, never()).readBytes(any(), anyInt());
  }

  @Test
  void theModemInputsAreGroupsZeroToThree() throws IOException {
    NineBitPort line = open(false);
    when(port.getCTS()).thenReturn(true, false);
    when(port.getDSR()).thenReturn(false, true, false);
    when(port.getDCD()).thenReturn(false, false, true, false);
    when(port.getRI()).thenReturn(false, false, false, true);
    assertThat(List.of(line.requests(), line.requests(), line.requests(), line.requests()))
        .containsExactly(1, 2, 4, 8);
  }

  @Test
  void aPortWithoutStickParityDoesNotOpen() {
    when(port.setParity(SerialPort.MARK_PARITY)).thenReturn(false);
    assertThatThrownBy(() -> open(false)).hasMessageContaining("mark and space parity");
    verify(port, never()).writeBytes(any(), anyInt());
  }

  @Test
  void anUnpluggedAdapterFailsEveryCall() throws IOException {
    NineBitPort line = open(false);
    when(port.writeBytes(any(), eq(1))).thenReturn(0);
    when(port.bytesAvailable()).thenReturn(-1);
    assertThatThrownBy(() -> line.send(0)).hasMessageContaining("/dev/ttyS0 is gone");
    assertThatThrownBy(() -> line.receive(1)).hasMessageContaining("is gone");
    assertThatThrownBy(line::requests).hasMessageContaining("is gone");
    line.abort();
    assertThatThrownBy(() -> line.send(0)).hasMessageContaining("is closed");
  }
}
