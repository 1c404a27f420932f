package io.pult.links.stream;

import io.pult.api.Clock;
import java.io.IOException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The stream of a real port: one {@link PortSession} for each time that it is open. */
final class PortStream implements ByteStream {
  private static final long CTS_POLL_NANOS = 1_000_000;

  private final Port.Opener opener;
  private final Clock clock;
  private final Consumer<IOException> onFailure;
  private volatile Runnable listener = () -> {};
  private volatile @Nullable PortSession session;

  PortStream(Port.Opener opener, Clock clock, Consumer<IOException> onFailure) {
    this.opener = opener;
    this.clock = clock;
    this.onFailure = onFailure;
  }

  @Override
  public void open() throws IOException {
    close();
    PortSession opened = new PortSession(opener.open(), () -> listener.run(), onFailure);
    session = opened;
    opened.start();
  }

  @Override
  public boolean write(byte[] bytes, long deadline) throws IOException {
    PortSession open = current();
    while (!open.isClearToSend()) {
      if (clock.nanos() >= deadline) {
        return false;
      }
      clock.sleepUntil(Math.min(deadline, clock.nanos() + CTS_POLL_NANOS));
    }
    open.write(bytes, deadline - clock.nanos());
    return true;
  }

  @Override
  public int read(byte[] into, long deadline) throws IOException {
    int count = current().read(into, deadline - clock.nanos());
    if (count == 0) {
      // The wait was in real time, which a virtual clock has not seen.
      clock.sleepUntil(deadline);
    }
    return count;
  }

  @Override
  public void onInput(Runnable changed) {
    listener = changed;
  }

  @Override
  public void close() {
    PortSession open = session;
    session = null;
    if (open != null) {
      open.close();
    }
  }

  @Override
  public void abort() {
    PortSession open = session;
    if (open != null) {
      open.abort();
    }
  }

  private PortSession current() throws IOException {
    PortSession open = session;
    if (open == null) {
      throw new IOException("the link is closed");
    }
    return open;
  }
}
