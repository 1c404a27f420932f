package io.pult.analog.internal.host;

import io.pult.analog.internal.bus.BusOptions;
import io.pult.analog.internal.bus.Control;
import io.pult.api.Clock;
import io.pult.api.ErrorCode;
import io.pult.api.Numbers;
import io.pult.api.TraceEntry;
import io.pult.api.link.LinkContext;
import io.pult.api.link.Tracer;
import io.pult.links.stream.ByteStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;

/** The host's send line and the return line, in blocks, with time limits and a trace. */
final class Lines {
  private static final int BURST = 16;
  private static final long MAX_NAP_NANOS = 1_500_000;

  private final ByteStream stream;
  private final Clock clock;
  private final Tracer tracer;
  private final long timeout;
  private final long characterNanos;
  private final byte[] input = new byte[256];
  private int next;
  private int end;

  /** When the last character that was written will have left. */
  private long sentAt;

  Lines(ByteStream stream, LinkContext context) {
    this.stream = stream;
    clock = context.clock();
    tracer = context.tracer();
    timeout = context.spec().option(BusOptions.TIMEOUT).toNanos();
    characterNanos = BusOptions.LINE.overriddenBy(context.spec().options()).characterNanos();
  }

  void send(String characters) throws IOException {
    trace(TraceEntry.Kind.OUT, characters);
    if (!stream.write(characters.getBytes(StandardCharsets.ISO_8859_1), clock.nanos() + timeout)) {
      throw new IOException("CTS stays low, so nothing can be sent on the two-wire bus");
    }
    sentAt = Math.max(sentAt, clock.nanos()) + characters.length() * characterNanos;
  }

  /**
   * Reads up to the next reserved character.
   *
   * @param awaited what is to come, for the message of a time-out
   * @param limit the time at which even a node that keeps sending has taken too long
   */
  Block receive(String awaited, long limit) throws IOException {
    StringBuilder taken = new StringBuilder();
    try {
      while (taken.length() <= Control.MAX_BLOCK) {
        if (next == end && !awaitInput(taken.isEmpty() ? 1 : BURST, limit)) {
          throw ErrorCode.TIMEOUT.because(
              clock.nanos() >= limit && limit < Long.MAX_VALUE && !taken.isEmpty()
                  ? "it kept the bus for longer than the link's tenure"
                  : awaited + " did not come within " + Numbers.format(Duration.ofNanos(timeout)));
        }
        char character = (char) Byte.toUnsignedInt(input[next++]);
        taken.append(character);
        if (Control.isReserved(character)) {
          // An answer shows that the send line is free, whatever its baud rate was thought to be.
          sentAt = 0;
          return new Block(taken.substring(0, taken.length() - 1), character);
        }
      }
      throw ErrorCode.HARDWARE.because(
          "it sent a block of more than " + Control.MAX_BLOCK + " characters");
    } finally {
      trace(TraceEntry.Kind.IN, taken.toString());
    }
  }

  /** The time from which an answer can be expected. */
  long sent() {
    return Math.max(sentAt, clock.nanos());
  }

  long timeout() {
    return timeout;
  }

  /** Drops what has come unasked, and tells whether there was any. */
  boolean dropInput() throws IOException {
    return drop(0, 0);
  }

  /** Drops all input until the return line has been quiet for a quarter of the time limit. */
  void awaitQuiet() throws IOException {
    drop(timeout / 4, sent() + timeout);
  }

  void note(String text) {
    if (tracer.isOn()) {
      tracer.record(TraceEntry.Kind.NOTE, new byte[0], text);
    }
  }

  /** Sleeps through the time that some characters need on the line, to be woken once for all. */
  private boolean awaitInput(int characters, long limit) throws IOException {
    long deadline = Math.min(limit, sent() + timeout);
    if (fill(0)) {
      return true;
    }
    clock.sleepUntil(
        Math.min(deadline, sent() + Math.min(characters * characterNanos, MAX_NAP_NANOS)));
    return fill(deadline);
  }

  private boolean drop(long quiet, long limit) throws IOException {
    StringBuilder dropped = new StringBuilder();
    do {
      dropped.append(new String(input, next, end - next, StandardCharsets.ISO_8859_1));
      next = end;
    } while (dropped.length() < ByteStream.BUFFER_SIZE && fill(Math.min(limit, sent() + quiet)));
    next = end;
    trace(TraceEntry.Kind.IN, dropped.toString());
    return !dropped.isEmpty();
  }

  private boolean fill(long deadline) throws IOException {
    next = 0;
    end = 0;
    end = stream.read(input, deadline);
    return end > 0;
  }

  private void trace(TraceEntry.Kind kind, String characters) {
    if (!characters.isEmpty() && tracer.isOn()) {
      tracer.record(
          kind, characters.getBytes(StandardCharsets.ISO_8859_1), Control.show(characters));
    }
  }
}
