package io.pult.links.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.sun.jna.NativeLibrary;
import io.pult.api.config.Options;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** jSerialComm itself, on a pseudo-terminal. */
@EnabledOnOs(OS.LINUX)
class SerialStreamTest {
  private static final LineSettings LINE =
      LineSettings.of(19_200).with(LineSettings.FlowControl.RTS_CTS);

  @TempDir Path folder;
  private PseudoTerminal terminal;
  private Path port;
  private Bench bench;
  private ByteStream stream;

  @BeforeEach
  void plugIn() throws IOException {
    terminal = PseudoTerminal.open();
    port = Files.createSymbolicLink(folder.resolve("ttyUSB0"), terminal.path());
    use(Options.NONE);
  }

  @AfterEach
  void close() {
    stream.close();
    terminal.close();
  }

  private void use(Options options) {
    bench = new Bench("serial:" + port, options);
    stream = Streams.create(bench, LINE);
  }

  @Test
  void everyByteValuePassesBothWays() throws IOException {
    byte[] all = new byte[256];
    IntStream.range(0, 256).forEach(i -> all[i] = (byte) i);
    stream.open();
    assertThat(stream.write(all, bench.after(Bench.PATIENCE))).isTrue();
    for (int echoed = 0; echoed < all.length; ) {
      byte[] part = new byte[256];
      echoed += terminal.write(Arrays.copyOf(part, terminal.read(part, Bench.PATIENCE)));
    }
    assertThat(bench.read(stream, 256)).isEqualTo(all);
  }

  @Test
  void oldBytesAreGoneWhenThePortOpensAndNewOnesAreAnnounced() throws IOException {
    AtomicBoolean told = new AtomicBoolean();
    stream.onInput(() -> told.set(true));
    terminal.write(new byte[] {1, 4, 5});
    stream.open();
    terminal.write((byte) 9);
    await().atMost(Bench.PATIENCE).untilTrue(told);
    assertThat(bench.read(stream, 1)).containsExactly(9);
  }

  @Test
  void anUnplugIsReportedUnaskedAndThePortOpensAgainUnderItsName() throws IOException {
    stream.open();
    terminal.close();
    Files.delete(port);
    await().atMost(Bench.PATIENCE).until(() -> !bench.failures.isEmpty());
    assertThatThrownBy(() -> stream.write(new byte[1], 0)).hasMessageContaining("unplugged");
    assertThatThrownBy(stream::open).hasMessageContaining("does not exist");
    terminal = PseudoTerminal.open();
    Files.createSymbolicLink(port, terminal.path());
    stream.open();
    terminal.write((byte) 9);
    assertThat(bench.read(stream, 1)).containsExactly(9);
    assertThat(bench.failures).hasSize(1);
  }

  @Test
  void aPortInUseIsBusyUntilItIsClosed() throws IOException {
    stream.open();
    assertThatThrownBy(() -> SerialPorts.open(port.toString(), LINE))
        .hasMessageContaining("is busy");
    stream.close();
    SerialPorts.close(SerialPorts.open(port.toString(), LINE));
  }

  @Test
  void aPortThatAnotherProgramHasLockedIsBusy() {
    NativeLibrary libc = NativeLibrary.getInstance("c");
    int descriptor = libc.getFunction("open").invokeInt(new Object[] {port.toString(), 0x102});
    libc.getFunction("flock").invokeInt(new Object[] {descriptor, 2});
    assertThatThrownBy(stream::open).hasMessageContaining("is busy");
    libc.getFunction("close").invokeInt(new Object[] {descriptor});
  }

  @Test
  void aFileIsNoPortAndAMissingOneIsNotLookedForInDev() throws IOException {
    Path file = Files.createFile(folder.resolve("notes"));
    assertThatThrownBy(() -> SerialPorts.open(file.toString(), LINE))
        .hasMessageContaining("is not a serial port");
    assertThatThrownBy(() -> SerialPorts.open(folder.resolve("null").toString(), LINE))
        .hasMessageContaining("does not exist");
  }

  @Test
  void withCtsLowTheWriteTimesOutWithNothingSent() throws IOException {
    use(Options.NONE.with(LineSettings.FLOW_CONTROL, LineSettings.FlowControl.RTS_CTS));
    stream.open();
    assertThat(stream.write(new byte[] {1}, bench.after(Duration.ofMillis(20)))).isFalse();
    assertThat(terminal.read(new byte[1], Duration.ZERO)).isZero();
  }

  @Test
  void aBlockedWriteFailsAndCloseReturns() throws IOException {
    stream.open();
    assertThatThrownBy(() -> stream.write(new byte[1 << 20], 0))
        .hasMessageContaining("a write is blocked");
    stream.close();
    assertThatThrownBy(() -> stream.read(new byte[1], 0)).hasMessage("the link is closed");
  }

  @Test
  void aTerminalOpensTwiceWithParitySet() throws IOException {
    use(Options.NONE.with(LineSettings.PARITY, LineSettings.Parity.EVEN));
    stream.open();
    stream.open();
    terminal.write((byte) 9);
    assertThat(bench.read(stream, 1)).containsExactly(9);
  }
}
