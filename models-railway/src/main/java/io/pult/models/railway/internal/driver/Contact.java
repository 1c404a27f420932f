package io.pult.models.railway.internal.driver;

import io.pult.api.Clock;
import io.pult.api.Numbers;
import io.pult.models.railway.internal.codec.Instruction.Topic;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** Judges from the traffic whether the interface is still there. An open port proves nothing. */
final class Contact {
  private static final int SILENCES_TO_LOSE = 3;
  private static final Duration REOPEN_AFTER = Duration.ofSeconds(20);
  private static final long SLOT_GRACE = TimeUnit.SECONDS.toNanos(1);

  private final Railway railway;
  private final Clock clock;
  private int silences;
  private long lostAt;
  private long locosBlindAt = Long.MAX_VALUE;

  Contact(Railway railway, Clock clock) {
    this.railway = railway;
    this.clock = clock;
  }

  boolean isLost() {
    return silences >= SILENCES_TO_LOSE;
  }

  /** On a line just opened, an interface that was silent stays so until it is heard. */
  void opened() {
    lostAt = clock.nanos();
    locosBlindAt = Long.MAX_VALUE;
  }

  void heard() {
    boolean wasLost = isLost();
    silences = 0;
    if (wasLost) {
      railway.regained();
    }
  }

  void unanswered() {
    // The USB interfaces hold their answer for as long as the station programs.
    if (!isLost() && !railway.isProgramming() && ++silences == SILENCES_TO_LOSE) {
      lostAt = clock.nanos();
      railway.layout().forgetAll();
      railway.incident(Health.NO_ANSWER, "the interface does not answer");
    }
  }

  void slotChanged(boolean present) {
    locosBlindAt = present ? Long.MAX_VALUE : clock.nanos() + SLOT_GRACE;
  }

  /** Lets time tell. Without a slot broadcasts still come, but locos cannot be read. */
  void check() throws IOException {
    if (clock.nanos() >= locosBlindAt) {
      locosBlindAt = Long.MAX_VALUE;
      railway.layout().locos().forEach(loco -> railway.layout().forget(loco.question(Topic.INFO)));
    }
    if (isLost() && clock.nanos() - lostAt >= REOPEN_AFTER.toNanos()) {
      throw new IOException(
          "the interface has not answered for "
              + Numbers.format(REOPEN_AFTER)
              + "; check its power, and the options interface, baud and flow-control");
    }
  }
}
