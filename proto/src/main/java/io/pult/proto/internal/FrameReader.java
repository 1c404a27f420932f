package io.pult.proto.internal;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Parser;
import io.pult.api.PultException;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a byte stream into messages. A read that times out loses nothing, and memory grows only with
 * bytes that have come, not with what a header claims. For one thread at a time.
 */
public final class FrameReader<T> {
  private static final int USUAL_BYTES = 32 * 1024;

  private final Parser<T> parser;
  private final int limit;
  private byte[] bytes = new byte[USUAL_BYTES];
  private int start;
  private int end;

  public FrameReader(Parser<T> parser, int limit) {
    this.parser = parser;
    this.limit = limit;
  }

  /** Reads once from the stream. Call it when {@link #next} has given null. */
  public void fill(InputStream in) throws IOException {
    if (start > 0) {
      System.arraycopy(bytes, start, bytes, 0, end - start);
      end -= start;
      start = 0;
    }
    if (end == bytes.length) {
      bytes = Arrays.copyOf(bytes, Math.min(2 * end, limit + Protocol.HEADER_BYTES));
    }
    int count = in.read(bytes, end, bytes.length - end);
    if (count < 0) {
      throw new EOFException("the other side closed the connection");
    }
    end += count;
  }

  /**
   * The next message, or null if it has not come whole.
   *
   * @throws PultException OVERLOADED for a frame over the limit, BAD_DATA for a malformed one
   */
  public @Nullable T next() {
    int length = wholeLength();
    if (length < 0) {
      return null;
    }
    int body = start + Protocol.HEADER_BYTES;
    start = body + length;
    try {
      return parser.parseFrom(bytes, body, length);
    } catch (InvalidProtocolBufferException e) {
      throw Protocol.malformed(e);
    }
  }

  /**
   * Hands on the replies that come next for as long as they are plain scalars. Then call {@link
   * #next}.
   */
  public void nextScalars(Scalars.Sink sink) {
    for (int length = wholeLength(); length >= 0; length = wholeLength()) {
      int frame = start;
      // Before the sink runs, since it may read on.
      start += Protocol.HEADER_BYTES + length;
      try {
        if (!Scalars.read(CodedInputStream.newInstance(bytes, start - length, length), sink)) {
          start = frame;
          return;
        }
      } catch (IOException e) {
        throw Protocol.malformed(e);
      }
    }
  }

  /** Whether a frame has come whole; throws OVERLOADED for one over the limit. */
  public boolean hasNext() {
    return wholeLength() >= 0;
  }

  private int wholeLength() {
    int body = start + Protocol.HEADER_BYTES;
    if (end < body) {
      return -1;
    }
    int header = 0;
    for (int i = start; i < body; i++) {
      header = header << 8 | (bytes[i] & 0xFF);
    }
    int length = Protocol.checkLength(header, limit);
    return end - body < length ? -1 : length;
  }
}
