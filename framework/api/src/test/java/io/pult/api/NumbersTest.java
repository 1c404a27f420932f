package io.pult.api;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class NumbersTest {
  @Test
  void aMegabyteIsNotAMebibyte() {
    assertThat(Numbers.parseBytes("64MB")).contains(64_000_000L);
    assertThat(Numbers.parseBytes("64 MiB")).contains(67_108_864L);
    assertThat(Numbers.parseBytes("64")).isEmpty();
  }

  @Test
  void aSizeIsPrintedAsItWasWritten() {
    for (String size : List.of("10kB", "1500MB", "8MiB", "500MiB", "2GiB", "100TB")) {
      assertThat(Numbers.formatBytes(Numbers.parseBytes(size).orElseThrow())).isEqualTo(size);
    }
  }
}
