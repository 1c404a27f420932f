package io.pult.links.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class SimulatedLineTest {
  private final Bench bench = new Bench("sim:stream");
  // Ten bits at 10,000 baud: one millisecond a byte.
  private final SimulatedLine line = new SimulatedLine(bench.clock(), LineSettings.of(10_000));
  private final ByteStream stream = line.stream(bench);
  private final List<Long> arrivals = new ArrayList<>();

  @BeforeEach
  void open() throws IOException {
    line.connect(value -> arrivals.add(line.nanos() / 1_000_000));
    stream.open();
  }

  @Test
  void bytesArriveAtTheBaudRateHoweverLateAnybodyLooks() throws IOException {
    stream.write(new byte[3], 0);
    bench.clock().sleepUntil(50_000_000);
    line.catchUp();
    assertThat(arrivals).containsExactly(1L, 2L, 3L);
  }

  @Test
  void parityAndStopBitsTakeTheirTime() {
    assertThat(
            new LineSettings(1000, 7, LineSettings.Parity.EVEN, 2, LineSettings.FlowControl.NONE)
                .characterNanos())
        .isEqualTo(11_000_000);
  }

  @Test
  void aReadEndsWithTheFirstByteOrAtItsDeadline() throws IOException {
    line.after(Duration.ofMillis(20), () -> line.send((byte) 7));
    byte[] into = new byte[4];
    assertThat(stream.read(into, 10_000_000)).isZero();
    assertThat(stream.read(into, 90_000_000)).isOne();
    assertThat(bench.clock().nanos()).isEqualTo(21_000_000);
  }

  @Test
  void anAnswerInTimeCountsHoweverLongTheSimulatorTookToComputeIt() throws IOException {
    line.connect(
        value -> {
          bench.clock().sleepUntil(500_000_000);
          line.send((byte) 7);
        });
    stream.write(new byte[1], 0);
    assertThat(stream.read(new byte[1], 10_000_000)).isOne();
  }

  @Test
  void unaskedBytesAreAnnounced() throws IOException {
    AtomicBoolean told = new AtomicBoolean();
    stream.onInput(() -> told.set(true));
    line.send((byte) 7);
    bench.idle(Duration.ofMillis(5));
    assertThat(told).isTrue();
    assertThat(bench.read(stream, 1)).containsExactly(7);
  }

  @Test
  void unpluggingLosesTheRestOfAFrameAndFailsTheLinkUntilItIsPluggedIn() throws IOException {
    stream.write(new byte[5], 0);
    bench.idle(Duration.ofMillis(2));
    line.setPlugged(false);
    bench.idle(Duration.ofMillis(10));
    assertThat(bench.failures).hasSize(1);
    assertThatThrownBy(stream::open).hasMessageContaining("unplugged");
    line.setPlugged(true);
    stream.open();
    assertThat(arrivals).containsExactly(1L, 2L);
  }

  @Test
  void nothingIsSentWhileCtsIsLowNorAfterwards() throws IOException {
    line.setClearToSend(false);
    assertThat(stream.write(new byte[2], 5_000_000)).isFalse();
    line.setClearToSend(true);
    bench.idle(Duration.ofMillis(10));
    assertThat(arrivals).isEmpty();
  }

  @Test
  void inputThatNobodyReadsFailsTheLinkInsteadOfGrowing() {
    line.send(new byte[ByteStream.BUFFER_SIZE]);
    bench.idle(Duration.ofSeconds(70));
    assertThat(bench.failures).isEmpty();
    line.send((byte) 1);
    bench.idle(Duration.ofSeconds(1));
    assertThat(bench.failures).singleElement().asString().contains("65536 bytes");
  }
}
