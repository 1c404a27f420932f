package io.pult.soak.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.pult.api.Value;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each part of the soak at a tiny scale. */
class SoakTest {
  @TempDir Path folder;
  private final Findings findings = new Findings("test", System.out);

  @Test
  void killsLoseNoConfirmedSetting() throws IOException {
    new Kills(folder, new Random(1), findings).run(2);
    assertThat(findings.faults()).isEmpty();
    assertThat(findings.get("values checked in the table file")).isEqualTo(8);
    assertThat(findings.get("values checked in the hardware")).isEqualTo(2);
  }

  @Test
  void everyRequestOfACrowdEndsOnce() throws IOException {
    new Crowd(new Random(1), findings).run(folder, 40, Duration.ofSeconds(2));
    assertThat(findings.faults()).isEmpty();
    assertThat(findings.get("requests")).isPositive();
  }

  @Test
  void malformedFramesLeaveItServing() throws IOException {
    new Garbage(new Random(1), findings).run(folder, 120);
    assertThat(findings.faults()).isEmpty();
    assertThat(findings.get("malformed frames")).isEqualTo(120);
  }

  @Test
  void oneElementOfAnotherWriteCountsAsTorn() {
    long[] mixed = Stamped.value(41).asLongs();
    assertThat(Stamped.serial(Value.of(mixed))).isEqualTo(41);
    mixed[2047] = Stamped.value(42).longAt(2047);
    assertThat(Stamped.serial(Value.of(mixed))).isEqualTo(Stamped.TORN);
  }
}
