package io.pult.history.internal;

import io.pult.api.config.Option;
import java.time.Duration;

/** How much an archive file keeps: the oldest entries go when either limit is reached. */
public record Retention(Duration age, long bytes) {
  public static final Option<Duration> AGE =
      Option.duration("keep", Duration.ofHours(2), Duration.ofDays(36_500))
          .orElse(Duration.ofDays(30));
  public static final Option<Long> SIZE =
      Option.bytes("size", 1_000_000, 100_000_000_000_000L).orElse(1_000_000_000L);
}
