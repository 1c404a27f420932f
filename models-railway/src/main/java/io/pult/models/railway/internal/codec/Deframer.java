package io.pult.models.railway.internal.codec;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Finds the messages in the bytes from an interface, with or without the prefix of the USB models.
 *
 * <p>Frames have no start marker. After bytes that are no frame the search slides on by one byte,
 * and it starts inside the frame before them: that may have been noise which passed the XOR by
 * taking in a good frame or its first bytes. Every byte is handed to the listener exactly once.
 */
public final class Deframer {
  /** Takes what was found, with the bytes that it was found in. */
  public interface Listener {
    /** {@code unprompted} is true only where a prefix says so. */
    void message(Message message, boolean unprompted, byte[] bytes);

    void noise(byte[] bytes);
  }

  private record Found(Message message, boolean unprompted, int start, int header, int end) {}

  private final Listener listener;

  /** The last frame behind its header, then from {@link #fresh} on what is not yet handed on. */
  private byte[] bytes = new byte[0];

  private int fresh;

  private boolean afterNoise;

  public Deframer(Listener listener) {
    this.listener = listener;
  }

  /** Takes more bytes. */
  public void accept(byte[] more, int count) {
    bytes = ByteBuffer.allocate(bytes.length + count).put(bytes).put(more, 0, count).array();
    scan(false);
  }

  /** Whether bytes are held back because they may be the start of a frame. */
  public boolean isWaiting() {
    return fresh < bytes.length;
  }

  /** The line has paused: a whole frame counts now, though noise before it announced more bytes. */
  public void pause() {
    scan(true);
  }

  /** The line has fallen silent: what is still held back is noise. */
  public void flush() {
    scan(true);
    discard(bytes.length);
  }

  /** Forgets everything, as when the line was cut. */
  public void reset() {
    bytes = new byte[0];
    fresh = 0;
  }

  private void scan(boolean paused) {
    while (isWaiting()) {
      Optional<Found> next = find(fresh);
      if (next.isEmpty() && isUnfinished(fresh) && !paused) {
        return;
      }
      for (int start = 0; next.isEmpty() && start < bytes.length; start++) {
        if (isUnfinished(start) && !paused) {
          if (start > fresh) {
            discard(start);
          }
          if (start >= fresh || !hasFrameFrom(fresh)) {
            return;
          }
        }
        next = find(start);
      }
      if (next.isEmpty()) {
        if (!paused) {
          discard(bytes.length);
        }
        return;
      }
      deliver(next.get());
    }
  }

  private boolean hasFrameFrom(int index) {
    return IntStream.range(index, bytes.length).anyMatch(start -> find(start).isPresent());
  }

  private void deliver(Found found) {
    boolean suspect = afterNoise || found.start() > fresh;
    if (found.start() > fresh) {
      listener.noise(Arrays.copyOfRange(bytes, fresh, found.start()));
    }
    int end = Math.max(fresh, found.end());
    byte[] own = Arrays.copyOfRange(bytes, Math.max(fresh, found.start()), end);
    bytes = Arrays.copyOfRange(bytes, found.header() + 1, bytes.length);
    fresh = end - found.header() - 1;
    afterNoise = false;
    listener.message(found.message(), found.unprompted(), own);
    if (suspect) {
      IntStream.range(0, fresh)
          .mapToObj(this::find)
          .flatMap(Optional::stream)
          .filter(inner -> inner.end() <= fresh)
          .findFirst()
          .ifPresent(this::deliver);
    }
  }

  private void discard(int end) {
    byte[] noise = Arrays.copyOfRange(bytes, fresh, end);
    bytes = Arrays.copyOfRange(bytes, end, bytes.length);
    fresh = 0;
    if (noise.length > 0) {
      afterNoise = true;
      listener.noise(noise);
    }
  }

  private Optional<Found> find(int start) {
    int header = headerIndex(start);
    if (header >= bytes.length || header + Frame.length(at(header)) > bytes.length) {
      return Optional.empty();
    }
    int end = header + Frame.length(at(header));
    boolean unprompted = header > start && at(start + 1) == Frame.UNPROMPTED;
    return Frame.parse(Arrays.copyOfRange(bytes, header, end))
        .flatMap(Messages::decode)
        .map(message -> new Found(message, unprompted, start, header, end));
  }

  /** Whether more bytes could make a frame that starts here. */
  private boolean isUnfinished(int start) {
    int header = headerIndex(start);
    return header >= bytes.length
        || (Messages.isHeader(at(header)) && header + Frame.length(at(header)) > bytes.length);
  }

  private int headerIndex(int start) {
    boolean prefixed =
        at(start) == Frame.PREFIX
            && (start + 1 == bytes.length
                || at(start + 1) == Frame.PROMPTED
                || at(start + 1) == Frame.UNPROMPTED);
    return prefixed ? start + 2 : start;
  }

  private int at(int index) {
    return bytes[index] & 0xFF;
  }
}
