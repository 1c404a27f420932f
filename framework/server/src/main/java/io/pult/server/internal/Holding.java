package io.pult.server.internal;

import io.netty.channel.Channel;
import io.pult.api.PultException;
import io.pult.runtime.Budget;
import io.pult.runtime.Limits;
import java.time.Duration;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What one connection holds of the memory that all clients share. A little is free, so that small
 * requests are served whatever others hold. For the connection's thread.
 */
public final class Holding {
  private static final Logger LOG = LoggerFactory.getLogger(Holding.class);
  private static final long NEVER = Long.MIN_VALUE;
  private static final int FREE_BYTES = 8 * 1024;

  private final Budget memory;
  private long taken;

  /** When it last did not hold scarce memory for replies that its client leaves unread. */
  private long harmlessNanos = NEVER;

  public Holding(Budget memory) {
    this.memory = memory;
  }

  /**
   * Holds a connection's backlog and unsent replies. If they do not fit, or its client has left
   * them unread for too long while memory is scarce, this ends the connection and returns false.
   */
  @SuppressWarnings("FutureReturnValueIgnored") // Nothing is left to do when closing fails.
  public boolean keep(
      Channel channel, long backlogBytes, Duration patience, Consumer<PultException> end) {
    long unsent =
        channel.isWritable() || !channel.isActive()
            ? 0
            : channel.bytesBeforeWritable() + channel.config().getWriteBufferLowWaterMark();
    boolean fits = set(unsent + backlogBytes);
    if (fits && taken == 0) {
      harmlessNanos = NEVER;
      return true;
    }
    long now = System.nanoTime();
    if (unsent == 0 || !isBurden() || harmlessNanos == NEVER) {
      harmlessNanos = now;
    }
    if (fits && now - harmlessNanos <= patience.toNanos()) {
      return true;
    }
    LOG.warn("closing the connection of {}: {}", channel.remoteAddress(), refusal().getMessage());
    end.accept(refusal());
    if (unsent > 0) {
      // Past TLS, which would wait to say goodbye to a client that does not read.
      channel.pipeline().firstContext().close();
    }
    return false;
  }

  /** Says what it holds now; false if that is more than before, and there is no room. */
  public boolean set(long bytes) {
    long due = Math.max(0, bytes - FREE_BYTES);
    if (due < taken) {
      memory.give(taken - due);
    } else if (due > taken && !memory.take(due - taken)) {
      return false;
    }
    taken = due;
    return true;
  }

  /** Whether it holds some of the memory while that is more than half used. */
  public boolean isBurden() {
    return taken > 0 && memory.used() > memory.limit() / 2;
  }

  public PultException refusal() {
    return Limits.outOfMemory(memory);
  }
}
