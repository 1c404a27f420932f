package io.pult.links.stream;

import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Offers a simulated line to other programs in real time, on a thread of its own. The line must run
 * on {@link Clock#SYSTEM}, and from then on be touched only through {@link #call}.
 */
public final class Bridge implements Closeable {
  private static final long IDLE_MILLIS = 20;

  private final SimulatedLine line;
  private final Outlet outlet;
  private final String url;
  private final ByteArrayOutputStream output = new ByteArrayOutputStream();
  private final CompletableFuture<@Nullable Void> ended = new CompletableFuture<>();
  private volatile boolean closing;

  private Bridge(SimulatedLine line, Outlet outlet) {
    this.line = line;
    this.outlet = outlet;
    this.url = outlet.url();
  }

  /** Listens on a loopback port, for one client at a time. Port 0 takes a free one. */
  public static Bridge tcp(SimulatedLine line, int port) throws IOException {
    return new Bridge(line, new TcpOutlet(port)).start();
  }

  public static Bridge pseudoTerminal(SimulatedLine line) throws IOException {
    return new Bridge(line, new Outlet.Terminal(PseudoTerminal.open())).start();
  }

  /** The URL by which a link reaches the simulator. */
  public String url() {
    return url;
  }

  /** Looks at the simulated hardware, or changes it, from any thread. */
  public synchronized <T> T call(Supplier<T> action) {
    line.catchUp();
    return action.get();
  }

  /** Completes when the bridge is closed or has failed. */
  public CompletableFuture<?> ended() {
    return ended.copy();
  }

  /** Ends the bridge; throws if it had failed. */
  @Override
  public void close() throws IOException {
    closing = true;
    try {
      ended.join();
    } catch (CompletionException e) {
      throw new IOException("the simulator on " + url + " failed: " + e.getCause(), e);
    }
  }

  private Bridge start() {
    line.connectNearEnd(output::write, () -> {});
    Thread thread = new Thread(this::run, "pult-bridge " + url);
    thread.setDaemon(true);
    thread.setUncaughtExceptionHandler((failed, cause) -> ended.completeExceptionally(cause));
    thread.start();
    return this;
  }

  private void run() {
    try (outlet) {
      byte[] bytes = new byte[256];
      int count = 0;
      while (!closing) {
        Duration wait = exchange(Arrays.copyOf(bytes, count));
        if (call(() -> line.hasRoomFor(bytes.length))) {
          count = outlet.read(bytes, wait);
        } else {
          // The program writes faster than the baud rate, so it must wait as at a real port.
          count = 0;
          LockSupport.parkNanos(wait.toNanos());
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    ended.complete(null);
  }

  /** Moves bytes both ways, and returns how long nothing is due. */
  private synchronized Duration exchange(byte[] received) throws IOException {
    line.catchUp();
    line.write(received);
    if (output.size() > 0) {
      outlet.write(output.toByteArray());
      output.reset();
    }
    long millis = TimeUnit.NANOSECONDS.toMillis(line.nextEvent() - line.nanos());
    return Duration.ofMillis(Math.max(1, Math.min(millis, IDLE_MILLIS)));
  }
}
