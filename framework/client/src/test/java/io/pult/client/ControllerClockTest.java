package io.pult.client;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ControllerClockTest {
  private static final long SECOND = 1_000_000_000;

  /** The controller is 100 s ahead, and the hello took 50 ms to reach it. */
  private final ControllerClock clock = new ControllerClock(0, 100_050_000);

  @Test
  void aQuickHeartbeatSharpensItAndAHeldUpOneDoesNotBlurIt() {
    clock.refine(SECOND, 101_000_100, SECOND + 200_000);
    assertThat(clock.micros(2 * SECOND)).isEqualTo(102_000_100);
    clock.refine(2 * SECOND, 105_000_000, 5 * SECOND);
    assertThat(clock.micros(6 * SECOND)).isEqualTo(106_001_100);
  }

  @Test
  void itFollowsWhenOurOwnClockHasStoodStill() {
    clock.refine(SECOND, 104_000_000, SECOND);
    assertThat(clock.micros(SECOND)).isEqualTo(104_000_000);
  }
}
