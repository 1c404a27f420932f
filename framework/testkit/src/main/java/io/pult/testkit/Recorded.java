package io.pult.testkit;

import io.pult.api.TraceEntry.Kind;
import io.pult.api.link.LinkContext;
import io.pult.links.mil.internal.MilBus;
import io.pult.links.stream.ByteStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Predicate;

/**
 * The transports that answer from a trace. What is sent to them is checked by its trace entries.
 */
record Recorded(Player player, boolean mil) implements StandIn {
  @Override
  public Object transport(LinkContext context) {
    return mil ? new Bus(player) : new Bytes(player);
  }

  @Override
  public boolean urgentWaiting(LinkContext context) {
    boolean waits = player.peek().filter(mark -> isRaw(mark, "urgent work waits")).isPresent();
    if (waits) {
      player.pass();
    }
    return waits;
  }

  private static boolean isRaw(Mark mark, String text) {
    return mark.is(Kind.RAW) && mark.entry().text().equals(text);
  }

  private static Optional<Mark> take(Player player, Predicate<Mark> wanted) throws IOException {
    Optional<Mark> mark = player.upcoming().filter(wanted);
    mark.ifPresent(found -> player.pass());
    return mark;
  }

  private record Bus(Player player) implements MilBus {
    @Override
    public void open() throws IOException {
      player.upcoming();
    }

    @Override
    public void close() {}

    @Override
    public void write(int command, int data) throws IOException {
      player.upcoming();
    }

    @Override
    public void function(int command) throws IOException {
      player.upcoming();
    }

    @Override
    public OptionalInt read(int command) throws IOException {
      byte[] word = take(player, mark -> mark.is(Kind.IN)).map(Mark::bytes).orElse(new byte[0]);
      return word.length == 2
          ? OptionalInt.of(ByteBuffer.wrap(word).getChar())
          : OptionalInt.empty();
    }

    @Override
    public int lines() throws IOException {
      return take(player, mark -> mark.is(Kind.IN) && mark.bytes().length == 1)
          .map(mark -> (int) mark.bytes()[0])
          .orElse(0);
    }
  }

  private static final class Bytes implements ByteStream {
    private final Player player;
    private ByteBuffer unread = ByteBuffer.allocate(0);

    Bytes(Player player) {
      this.player = player;
    }

    @Override
    public void open() throws IOException {
      player.upcoming();
    }

    @Override
    public boolean write(byte[] bytes, long deadline) throws IOException {
      return take(player, mark -> isRaw(mark, "not clear to send")).isEmpty();
    }

    /** Bytes that the driver had to wait for must not go to a look at what is there already. */
    @Override
    public int read(byte[] into, long deadline) throws IOException {
      if (!unread.hasRemaining()) {
        unread =
            ByteBuffer.wrap(
                take(
                        player,
                        mark -> isRaw(mark, "found") || (deadline != 0 && isRaw(mark, "awaited")))
                    .map(Mark::bytes)
                    .orElse(new byte[0]));
      }
      int count = Math.min(into.length, unread.remaining());
      unread.get(into, 0, count);
      if (count == 0) {
        player.clock().sleepUntil(deadline);
      }
      return count;
    }

    @Override
    public void onInput(Runnable listener) {}

    @Override
    public void close() {
      unread = ByteBuffer.allocate(0);
    }
  }
}
