package org.example.magnet;

import static org.assertj.core.api.Assertions.assertThat;

import io.pult.api.config.Options;
import io.pult.runtime.CommonOptions;
import io.pult.runtime.TimingConfig;
import io.pult.testkit.TestController;
import io.pult.testkit.TestDevice;
import io.pult.testkit.TestTrace;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * Each value carries its accelerator in its low four bits, and the two halves of a ramp add up to a
 * constant, so the words on the bus show whose they are and whether they belong together.
 */
class PulseToPulseTest {
  private static final int PULSES = 10_000;
  private static final int RAMP_SUM = 4095;
  private static final Duration PULSE = Duration.ofMillis(20);
  private static final List<Integer> ALL = IntStream.range(0, 16).boxed().toList();

  private final AtomicInteger pulsing = new AtomicInteger();

  /** Paces the writers' threads by the pulses. */
  private final Semaphore turns = new Semaphore(0);

  private void stopWriters() {
    pulsing.set(-1);
    turns.release(2);
  }

  private static void write(TestDevice magnet, int vacc, Random random) {
    int delay = 16 * random.nextInt(256) + vacc;
    float amperes = (16 * random.nextInt(3000) + vacc) / 100f;
    magnet.vacc(vacc).startSet(Magnet.RAMP, new int[] {delay, RAMP_SUM - delay}).join();
    magnet.vacc(vacc).startSet(Magnet.CURRENTS, amperes).join();
  }

  @Test
  void theMagnetNeverGetsAnotherAcceleratorsValueOrHalfASetting() throws Exception {
    ExecutorService threads = Executors.newFixedThreadPool(2);
    try (TestController pult =
        TestController.setup()
            .timing(TimingConfig.of(ALL, PULSE))
            .device("MAGNET1", new Magnet(), 0x20, Options.NONE.with(CommonOptions.ACTIVE, ALL))
            .start()) {
      TestDevice magnet = pult.device();
      Random random = new Random(0);
      ALL.forEach(vacc -> write(magnet, vacc, random));
      // To 1 ms before the next supercycle; the beam comes 8 ms into a pulse.
      pult.runUntil(() -> magnet.vacc(15).startRead("CURRENTI").join().quality().isValid());
      pult.advance(PULSE.minusMillis(9));
      List<Future<?>> writers = new ArrayList<>();
      for (int i = 1; i <= 2; i++) {
        TestDevice client = pult.client("writer" + i).device("MAGNET1");
        Random own = new Random(i);
        writers.add(threads.submit(() -> keepWriting(client, own)));
      }

      TestTrace trace = pult.trace();
      Set<Integer> currents = new HashSet<>();
      for (int pulse = 0; pulse < PULSES; pulse++) {
        int vacc = pulse % 16;
        pulsing.set(vacc);
        turns.release(16);
        // However the threads are scheduled, a write comes between any two steps up to the beam.
        long end = pult.clock().nanos() + PULSE.toNanos();
        pult.runUntil(
            () -> {
              write(magnet, vacc, random);
              return magnet.vacc(vacc).startRead("CURRENTI").join().timeMicros()
                  >= pult.clock().wallMicros();
            });
        pult.advance(Duration.ofNanos(end - pult.clock().nanos()));
        currents.add(checkPulse(trace, magnet, vacc));
      }
      stopWriters();
      for (Future<?> writer : writers) {
        writer.get();
      }
      assertThat(currents).hasSizeGreaterThan(PULSES / 2);
      assertThat(magnet.report().ring()).isEmpty();
    } finally {
      stopWriters();
      threads.shutdown();
    }
  }

  /** Writes to the accelerator whose pulse is running, and to any other. */
  private void keepWriting(TestDevice magnet, Random random) {
    for (int vacc = pulsing.get(); vacc >= 0; vacc = pulsing.get()) {
      write(magnet, random.nextBoolean() ? vacc : random.nextInt(16), random);
      turns.acquireUninterruptibly();
    }
  }

  private static int checkPulse(TestTrace trace, TestDevice magnet, int vacc) {
    int[] writes =
        trace.takeSent().stream()
            .map(word -> word.replace(" ", ""))
            .filter(word -> word.length() == 8)
            .mapToInt(HexFormat::fromHexDigits)
            .toArray();
    assertThat(IntStream.of(writes).map(word -> word >> 16).toArray())
        .containsExactly(0x0720, 0x0820, 0x0620);
    int delay = writes[0] & 0xFFFF;
    int current = writes[2] & 0xFFFF;
    assertThat(delay + (writes[1] & 0xFFFF)).isEqualTo(RAMP_SUM);
    assertThat(new int[] {delay % 16, current % 16}).containsOnly(vacc);
    assertThat(magnet.vacc(vacc).get(Magnet.CURRENTI)).isEqualTo(current / 100f);
    return current;
  }
}
