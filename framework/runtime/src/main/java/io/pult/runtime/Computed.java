package io.pult.runtime;

import io.pult.api.PultException;
import io.pult.api.Quality;
import io.pult.api.Reading;
import java.lang.invoke.VarHandle;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** The outcome of a read USR, with the cells that it looked at. */
record Computed(@Nullable Reading reading, @Nullable PultException failure, long seen) {
  private static final int ATTEMPTS_WITHOUT_LOCK = 3;

  /**
   * Runs a read USR on one state of the table. It locks only if it consumes, or writers keep coming
   * between.
   */
  static Computed of(Target target, Session session) {
    Cells cells = target.unit.cells;
    for (int attempt = 0; !target.info.consuming() && attempt < ATTEMPTS_WITHOUT_LOCK; attempt++) {
      long version = cells.version();
      if (version % 2 == 0) {
        Access access = new Access(target, session);
        try {
          Reading reading = access.stamp(target.form.readUsr().read(access), target.info);
          VarHandle.acquireFence();
          if (version == cells.version()) {
            return new Computed(reading, null, access.seen);
          }
        } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError e) {
          // It may have seen half a change, so only a failure under the lock counts.
          break;
        }
      }
    }
    AtomicReference<Computed> result = new AtomicReference<>();
    cells.atomically(() -> result.set(locked(target, session)));
    return Objects.requireNonNull(result.get());
  }

  private static Computed locked(Target target, Session session) {
    Access access = new Access(target, session);
    try {
      Reading reading = access.stamp(target.form.readUsr().read(access), target.info);
      if (target.info.consuming() && reading.value().count() > 0) {
        target.unit.link.traces.usr("take", target, session, reading.value());
      } else if (target.info.consuming() && !target.unit.health.isOnline()) {
        // "Nothing new" cannot be known of a device that does not answer.
        reading = reading.withQuality(Quality.INVALID);
      }
      return new Computed(reading, null, access.seen);
    } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError e) {
      return new Computed(null, Failures.of(target, e), access.seen);
    }
  }
}
