package io.pult.links.stream;

import io.pult.api.link.LinkContext;
import io.pult.api.link.LinkTask;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.BooleanSupplier;

/** The near end of a simulated line. Waiting moves the clock from event to event. */
final class SimulatedStream implements ByteStream {
  private final SimulatedLine line;
  private final LinkContext context;
  private final LinkTask task;
  private final Deque<Byte> input = new ArrayDeque<>();
  private Runnable listener = () -> {};
  private boolean open;
  private boolean overrun;
  private boolean news;
  private int connection;

  SimulatedStream(SimulatedLine line, LinkContext context) {
    this.line = line;
    this.context = context;
    task = context.simulatorTask("line", this::advance);
    line.connectNearEnd(this::store, this::arm);
  }

  @Override
  public void open() throws IOException {
    close();
    line.catchUp();
    connection = line.unplugs();
    if (!line.isPlugged()) {
      throw unplugged();
    }
    open = true;
    arm();
  }

  @Override
  public boolean write(byte[] bytes, long deadline) throws IOException {
    boolean clear = await(() -> line.isClearToSend() && line.hasRoomFor(bytes.length), deadline);
    if (clear) {
      line.write(bytes);
    }
    arm();
    return clear;
  }

  @Override
  public int read(byte[] into, long deadline) throws IOException {
    await(() -> !input.isEmpty(), deadline);
    int count = 0;
    while (count < into.length && !input.isEmpty()) {
      into[count++] = input.remove();
    }
    news = !input.isEmpty();
    arm();
    return count;
  }

  @Override
  public void onInput(Runnable changed) {
    listener = changed;
  }

  @Override
  public void close() {
    open = false;
    overrun = false;
    news = false;
    input.clear();
  }

  private boolean await(BooleanSupplier condition, long deadline) throws IOException {
    while (true) {
      // Read before the events run: what falls due while they do has not missed the deadline.
      long looked = context.clock().nanos();
      line.catchUp();
      requireSound();
      if (condition.getAsBoolean()) {
        return true;
      } else if (looked >= deadline || Thread.currentThread().isInterrupted()) {
        return false;
      }
      context.clock().sleepUntil(Math.min(deadline, line.nextEvent()));
    }
  }

  private void store(int value) {
    if (open) {
      overrun |= input.size() == BUFFER_SIZE;
      if (!overrun) {
        input.add((byte) value);
      }
      news = true;
    }
  }

  private void advance() {
    line.catchUp();
    if (open) {
      try {
        requireSound();
      } catch (IOException e) {
        close();
        context.failed(e);
      }
    }
    if (news) {
      news = false;
      listener.run();
    }
    arm();
  }

  private void arm() {
    if (news || (open && connection != line.unplugs())) {
      task.trigger();
    } else if (line.nextEvent() != Long.MAX_VALUE) {
      task.triggerAt(line.nextEvent());
    }
  }

  private void requireSound() throws IOException {
    if (!open || connection != line.unplugs()) {
      throw open || !line.isPlugged() ? unplugged() : new IOException("the link is closed");
    } else if (overrun) {
      throw new IOException(
          "the simulator sent more than " + BUFFER_SIZE + " bytes that were not read");
    }
  }

  private static IOException unplugged() {
    return new IOException("the simulated adapter is unplugged");
  }
}
