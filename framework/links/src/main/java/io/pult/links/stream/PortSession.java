package io.pult.links.stream;

import io.pult.api.link.LinkTask;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * An open port with a thread that reads it and one that writes it. Neither jSerialComm nor a socket
 * can give up a blocked write, so the caller never enters the port itself.
 */
final class PortSession {
  /** A write that is merely late on a loaded machine must not count as stuck. */
  private static final long LEAST_WRITE_NANOS = TimeUnit.SECONDS.toNanos(1);

  /** Closing drops unsent bytes, so a last write that nothing has answered gets this long. */
  private static final long LINGER_NANOS = TimeUnit.MILLISECONDS.toNanos(250);

  private final Port port;
  private final Runnable onInput;
  private final Consumer<IOException> onFailure;
  private final ByteBuffer input = ByteBuffer.allocate(ByteStream.BUFFER_SIZE);
  private byte @Nullable [] output;
  private @Nullable IOException failure;
  private boolean awaited;
  private boolean unanswered;
  private long writtenAt;

  PortSession(Port port, Runnable onInput, Consumer<IOException> onFailure) {
    this.port = port;
    this.onInput = onInput;
    this.onFailure = onFailure;
  }

  void start() {
    start("read", this::readPort);
    start("write", this::writePort);
  }

  boolean isClearToSend() throws IOException {
    requireSound();
    return port.isClearToSend();
  }

  synchronized void write(byte[] bytes, long nanos) throws IOException {
    requireSound();
    output = bytes.clone();
    unanswered = true;
    writtenAt = System.nanoTime();
    notifyAll();
    if (!await(() -> output == null, Math.max(nanos, LEAST_WRITE_NANOS))) {
      // The rest of the bytes could still go out at any time, so the port is given up.
      end(new IOException(port.name() + " takes no more bytes: a write is blocked"));
      requireSound();
    }
  }

  synchronized int read(byte[] into, long nanos) throws IOException {
    awaited = true;
    try {
      if (!await(() -> input.position() > 0, nanos)) {
        requireSound();
        return 0;
      }
    } finally {
      awaited = false;
    }
    int count = Math.min(into.length, input.position());
    input.flip().get(into, 0, count).compact();
    if (input.position() > 0) {
      onInput.run();
    }
    return count;
  }

  void abort() {
    end(new IOException(port.name() + " was given up"));
  }

  void close() {
    linger();
    abort();
    port.close();
  }

  private synchronized void linger() {
    try {
      await(() -> !unanswered, writtenAt + LINGER_NANOS - System.nanoTime());
    } catch (IOException interrupted) {
      end(interrupted);
    }
  }

  private void start(String name, LinkTask.Work work) {
    Runnable guarded =
        () -> {
          try {
            work.run();
          } catch (IOException e) {
            fail(e);
          }
        };
    Thread thread = new Thread(guarded, "pult-" + name + " " + port.name());
    thread.setDaemon(true);
    thread.start();
  }

  private void readPort() throws IOException {
    byte[] bytes = new byte[4096];
    while (true) {
      if (store(bytes, port.read(bytes))) {
        onInput.run();
      }
    }
  }

  /** Returns whether bytes came that no read waits for. */
  private synchronized boolean store(byte[] bytes, int count) throws IOException {
    requireSound();
    if (count > input.remaining()) {
      throw new IOException(
          port.name() + " sent more than " + input.capacity() + " bytes that were not read");
    }
    input.put(bytes, 0, count);
    unanswered &= count == 0;
    notifyAll();
    return count > 0 && !awaited;
  }

  private void writePort() throws IOException {
    while (true) {
      port.write(nextOutput());
      synchronized (this) {
        output = null;
        notifyAll();
      }
    }
  }

  private synchronized byte[] nextOutput() throws IOException {
    await(() -> output != null, Long.MAX_VALUE);
    requireSound();
    return Objects.requireNonNull(output);
  }

  /** Waits for a condition; false if the time passed or the session ended first. */
  private synchronized boolean await(BooleanSupplier condition, long nanos) throws IOException {
    long start = System.nanoTime();
    while (!condition.getAsBoolean()) {
      long left = nanos - (System.nanoTime() - start);
      if (failure != null || left <= 0) {
        return false;
      }
      try {
        TimeUnit.NANOSECONDS.timedWait(this, left);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new InterruptedIOException("interrupted while waiting for " + port.name());
      }
    }
    return true;
  }

  private synchronized void requireSound() throws IOException {
    if (failure != null) {
      throw new IOException(failure.getMessage(), failure);
    }
  }

  /** Reports under the lock, so that no report comes after close and fails the next session. */
  private synchronized void fail(IOException cause) {
    if (failure == null) {
      end(cause);
      onFailure.accept(cause);
    }
  }

  private synchronized void end(IOException cause) {
    if (failure == null) {
      failure = cause;
      notifyAll();
    }
  }
}
