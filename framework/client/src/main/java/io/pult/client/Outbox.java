package io.pult.client;

import io.pult.proto.internal.FrameWriter;
import io.pult.proto.internal.Protocol;
import io.pult.proto.internal.Wire;
import java.io.IOException;
import java.net.Socket;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The send side of a connection. A thread writes its own request when that cannot block it, which
 * saves a wake-up. All else goes to the writer's thread, where frames gather into few system calls.
 */
final class Outbox {
  static final int MAX_QUEUED_BYTES = 16 << 20;

  /** So many bytes fit any socket's send buffer, even if the controller has stopped reading. */
  private static final int SAFE_BYTES = 8 * 1024;

  private static final int CHUNK_BYTES = 16 * 1024;

  /** A frame, and the request whose reply will prove that the controller has read it. */
  private record Item(Wire.Request frame, @Nullable Pending<?> request) {}

  private final Socket socket;
  private final Consumer<String> onFailure;
  private final Queue<Item> queue = new ArrayDeque<>();
  private final FrameWriter frames = new FrameWriter();
  private long queuedBytes;
  private long writtenBytes;
  private long heartbeatEnd;
  private volatile long confirmedBytes;
  private boolean writing;
  private boolean writerRuns;
  private boolean closed;

  Outbox(Socket socket, Consumer<String> onFailure) {
    this.socket = socket;
    this.onFailure = onFailure;
  }

  synchronized boolean isFull() {
    return queuedBytes >= MAX_QUEUED_BYTES;
  }

  /** Queues a frame, which goes out at the next flush. */
  synchronized void add(Wire.Request frame, @Nullable Pending<?> request) {
    if (!closed) {
      queue.add(new Item(frame, request));
      queuedBytes += Protocol.HEADER_BYTES + frame.getSerializedSize();
    }
  }

  /** Sends what is queued, on this thread if that cannot block. */
  void flush() {
    synchronized (this) {
      if (writing || queue.isEmpty()) {
        return;
      } else if (writtenBytes - confirmedBytes + queuedBytes > SAFE_BYTES) {
        flushLater();
        return;
      }
      take();
    }
    write();
  }

  /** Leaves what is queued to the writer's thread, which begins when it is first needed. */
  synchronized void flushLater() {
    if (!writerRuns) {
      writerRuns = true;
      Callbacks.daemon("pult-client-writer", this::serve).start();
    }
    notifyAll();
  }

  /** Notes that the controller has read so far. For the thread that reads. */
  void confirm(long offset) {
    if (offset > confirmedBytes) {
      confirmedBytes = offset;
    }
  }

  /** Notes that the controller has answered the latest heartbeat. */
  synchronized void confirmHeartbeat() {
    confirm(heartbeatEnd);
  }

  /** After this, a request that has no end offset is never written. */
  synchronized void close() {
    closed = true;
    queue.clear();
    notifyAll();
  }

  private void serve() {
    try {
      while (true) {
        synchronized (this) {
          while (!closed && (writing || queue.isEmpty())) {
            wait();
          }
          if (closed) {
            return;
          }
          take();
        }
        write();
      }
    } catch (InterruptedException e) {
      onFailure.accept("the client's writer was interrupted");
    }
  }

  private void take() {
    writing = true;
    Item item;
    while (frames.size() < CHUNK_BYTES && (item = queue.poll()) != null) {
      queuedBytes -= Protocol.HEADER_BYTES + item.frame().getSerializedSize();
      Pending<?> request = item.request();
      if (request != null && !item.frame().hasBatch() && request.future().isDone()) {
        continue;
      }
      frames.add(item.frame());
      if (request != null) {
        request.endOffset = writtenBytes + frames.size();
      } else if (item.frame().hasHeartbeat()) {
        heartbeatEnd = writtenBytes + frames.size();
      }
    }
    writtenBytes += frames.size();
  }

  private void write() {
    try {
      socket.getOutputStream().write(frames.array(), 0, frames.size());
    } catch (IOException e) {
      onFailure.accept(String.valueOf(e.getMessage()));
    }
    frames.clear();
    synchronized (this) {
      writing = false;
      if (!queue.isEmpty()) {
        flushLater();
      }
    }
  }
}
