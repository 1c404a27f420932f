package io.pult.server;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.pult.api.ErrorCode;
import io.pult.api.PultException;
import io.pult.api.Reading;
import io.pult.api.Update;
import io.pult.proto.internal.FrameWriter;
import io.pult.proto.internal.Protocol;
import io.pult.proto.internal.Values;
import io.pult.proto.internal.Wire;

/** The send side of a connection: it gathers frames, so that a turn costs one system call. */
@SuppressWarnings("FutureReturnValueIgnored") // A write that fails closes the channel.
final class Sender {
  private static final int CHUNK_BYTES = 16 * 1024;

  private final Channel channel;
  private final FrameWriter frames = new FrameWriter();
  private long handedBytes;
  private boolean unflushed;
  private boolean closed;

  Sender(Channel channel) {
    this.channel = channel;
  }

  /** Whether the client keeps up. Without room, only what is owed already may be sent. */
  boolean hasRoom() {
    return channel.isWritable();
  }

  /** All bytes so far. */
  long total() {
    return handedBytes + frames.size();
  }

  void send(Wire.Reply.Builder builder) {
    Wire.Reply reply = builder.build();
    int size = reply.getSerializedSize();
    if (size > Protocol.MAX_REPLY_BYTES) {
      error(
          reply.getId(),
          ErrorCode.OVERLOADED.because(
              "a reply of " + size + " bytes is over the limit of " + Protocol.MAX_REPLY_BYTES));
    } else {
      frames.add(reply);
      spill();
    }
  }

  void error(int id, PultException failure) {
    send(Wire.Reply.newBuilder().setId(id).setError(Values.encode(failure)));
  }

  void scalar(int id, Reading reading) {
    frames.addScalar(id, reading);
    spill();
  }

  void update(int id, byte[] reading, Update update) {
    frames.addUpdate(id, reading, update.missed(), update.problem());
    spill();
  }

  void flush() {
    if (frames.size() > 0) {
      handOver();
    }
    if (unflushed) {
      unflushed = false;
      channel.flush();
    }
  }

  /** Drops whatever comes after the last frame. */
  void close() {
    closed = true;
  }

  private void spill() {
    if (frames.size() >= CHUNK_BYTES) {
      handOver();
      if (!hasRoom()) {
        flush();
      }
    }
  }

  private void handOver() {
    if (closed) {
      frames.clear();
      return;
    }
    ByteBuf buffer =
        channel.alloc().ioBuffer(frames.size()).writeBytes(frames.array(), 0, frames.size());
    handedBytes += frames.size();
    frames.clear();
    unflushed = true;
    channel.write(buffer, channel.voidPromise());
  }
}
