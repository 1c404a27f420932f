package io.pult.runtime;

import io.pult.api.ErrorCode;
import io.pult.api.Value;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/** What one connection has under way, held against its own limits and the controller's. */
final class Quota {
  /** Smaller values are bounded well enough by the number of requests. */
  private static final int FREE_BYTES = 512;

  /** One connection's waiting values may take this part of the memory for clients. */
  private static final int MEMORY_SHARE = 4;

  private final Core core;
  private final AtomicInteger inFlight = new AtomicInteger();
  private final AtomicLong bytes = new AtomicLong();

  Quota(Core core) {
    this.core = core;
  }

  int inFlight() {
    return inFlight.get();
  }

  /** Counts a request, which must be {@link #ended} even if this throws OVERLOADED. */
  void begin(boolean urgent) {
    int limit = core.limits.inFlight();
    if (inFlight.incrementAndGet() > limit + (urgent ? Limits.URGENT_RESERVE : 0)) {
      throw ErrorCode.OVERLOADED.because(
          "this connection has " + limit + " requests unanswered, which is the limit");
    }
  }

  /** Takes the memory for a value that has to wait, and says how much; throws OVERLOADED. */
  long hold(Value value) {
    long size = value.kind() == Value.Kind.TEXT ? 2L * value.asText().length() : 8L * value.count();
    if (size <= FREE_BYTES) {
      return 0;
    } else if (bytes.get() + size > core.memory.limit() / MEMORY_SHARE) {
      throw ErrorCode.OVERLOADED.because(
          "the values that this connection has waiting would take more than "
              + ((core.memory.limit() / MEMORY_SHARE) >> 20)
              + " MiB, which is the limit");
    } else if (!core.memory.take(size)) {
      throw Limits.outOfMemory(core.memory);
    }
    bytes.addAndGet(size);
    return size;
  }

  void ended(long held) {
    inFlight.decrementAndGet();
    if (held > 0) {
      bytes.addAndGet(-held);
      core.memory.give(held);
    }
  }

  /** Takes a place for a stream beside the connection's {@code open} ones; throws OVERLOADED. */
  void openStream(int open, Budget all, String kind) {
    if (open >= core.limits.subscriptions()) {
      throw ErrorCode.OVERLOADED.because(
          "this connection has "
              + core.limits.subscriptions()
              + " subscriptions, which is the limit");
    } else if (!all.take(1)) {
      throw ErrorCode.OVERLOADED.because(
          "the controller has " + all.limit() + " " + kind + ", which is the limit");
    }
  }
}
