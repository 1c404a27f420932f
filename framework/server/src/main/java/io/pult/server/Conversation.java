package io.pult.server;

import io.pult.api.ErrorCode;
import io.pult.proto.internal.PlainRead;
import io.pult.proto.internal.Protocol;
import io.pult.proto.internal.Wire;
import io.pult.runtime.Session;
import io.pult.server.internal.Mailbox;
import io.pult.server.internal.Streams;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;

/**
 * What a client asks after its hello, and the order in which that is served.
 *
 * <p>Heartbeat, cancel and credit take effect as they are read. All else goes through a bounded
 * backlog, which moves only while the send side has room: so a client that does not read costs no
 * more memory than that. A turn serves the backlog and the streams alternately, and is short, so
 * that neither starves the other and no connection its neighbours.
 */
final class Conversation {
  static final int BACKLOG_REQUESTS = 4096;
  static final int BACKLOG_BYTES = 256 * 1024;

  /** Once the client has half closed, Netty reads all that the kernel holds, asked or not. */
  private static final int HOPELESS_REQUESTS = 8 * BACKLOG_REQUESTS;

  private static final int TURN_STEPS = 1024;
  private static final int TURN_BYTES = 256 * 1024;
  private static final long TURN_NANOS = 2_000_000;

  /**
   * About what a request takes once it is decoded: its objects, and a long for each byte at worst.
   */
  private static final int DECODED_BYTES = 128;

  /** A request is a {@link Wire.Request} or a {@link PlainRead}. */
  private record Waiting(Object request, int bytes, long arrivalNanos) {}

  private final Session session;
  private final Sender sender;
  private final Mailbox mailbox;
  private final Requests requests;
  private final Feeds feeds;
  private final Streams streams;
  private final Queue<Waiting> backlog = new ArrayDeque<>();
  private int backlogBytes;

  Conversation(Shared shared, Session session, Sender sender, Mailbox mailbox) {
    this.session = session;
    this.sender = sender;
    this.mailbox = mailbox;
    requests = new Requests(shared, session, sender, mailbox);
    feeds = new Feeds(shared, session.catalog(), sender);
    streams = new Streams(session, feeds, mailbox);
  }

  /** Takes a frame; throws if it breaks the protocol, which ends the connection. */
  void receive(Wire.Request request) {
    heard();
    switch (request.getKindCase()) {
      case HEARTBEAT -> {
        if (sender.hasRoom()) {
          sender.send(
              Wire.Reply.newBuilder()
                  .setId(request.getId())
                  .setHeartbeat(
                      Wire.Heartbeat.newBuilder()
                          .setEcho(request.getHeartbeat().getEcho())
                          .setClockMicros(Requests.clockNanos() / 1000)));
        }
      }
      case CANCEL -> streams.cancel(request.getId());
      case CREDIT -> streams.credit(request.getId(), Integer.toUnsignedLong(request.getCredit()));
      case HELLO -> throw ErrorCode.BAD_DATA.because("only the first frame may be a hello");
      case BATCH -> receive(request.getBatch());
      default -> enqueue(request, Requests.clockNanos());
    }
  }

  void receive(List<PlainRead> reads) {
    heard();
    long now = Requests.clockNanos();
    for (PlainRead read : reads) {
      admit(read.id());
      backlog.add(new Waiting(read, 0, now));
    }
  }

  boolean isBacklogFull() {
    return backlog.size() >= BACKLOG_REQUESTS || backlogBytes >= BACKLOG_BYTES;
  }

  long backlogMemory() {
    return (long) DECODED_BYTES * backlog.size() + (long) Long.BYTES * backlogBytes;
  }

  /** One turn. */
  void serve() {
    long lastByte = sender.total() + TURN_BYTES;
    long began = Requests.clockNanos();
    long now = began;
    for (int step = 0; !backlog.isEmpty() || streams.isAnyReady(); step++) {
      if (!sender.hasRoom()) {
        streams.stall();
        return;
      } else if (step == TURN_STEPS || sender.total() >= lastByte || now - began > TURN_NANOS) {
        mailbox.wake();
        return;
      }
      Waiting next = backlog.poll();
      if (next != null) {
        backlogBytes -= next.bytes();
        serve(next, now);
        now = Requests.clockNanos();
      }
      streams.sendNext();
    }
  }

  void close() {
    session.close();
  }

  private void serve(Waiting next, long now) {
    if (next.request() instanceof Wire.Request request) {
      if (opensStream(request)) {
        feeds.open(streams, request);
      } else {
        requests.serve(request, next.arrivalNanos(), now);
      }
    } else {
      requests.serve((PlainRead) next.request(), next.arrivalNanos(), now);
    }
  }

  private void heard() {
    if (session.isClosed()) {
      throw ErrorCode.OFFLINE.because("the controller has stopped, or the lease has ended");
    }
    session.touch();
  }

  private void receive(Wire.Batch batch) {
    if (batch.getRequestsCount() > Protocol.MAX_BATCH) {
      throw ErrorCode.OVERLOADED.because(
          "a batch of "
              + batch.getRequestsCount()
              + " requests is over the limit of "
              + Protocol.MAX_BATCH);
    }
    long now = Requests.clockNanos();
    for (Wire.Request request : batch.getRequestsList()) {
      if (!request.hasRead() && !request.hasWrite() && !request.hasCall()) {
        throw ErrorCode.BAD_DATA.because("a batch holds only reads, writes and calls");
      }
      enqueue(request, now);
    }
  }

  private void enqueue(Wire.Request request, long now) {
    admit(request.getId());
    if (opensStream(request)) {
      streams.announce(request.getId());
    }
    backlog.add(new Waiting(request, request.getSerializedSize(), now));
    backlogBytes += request.getSerializedSize();
  }

  private void admit(int id) {
    if (id == 0) {
      throw ErrorCode.BAD_DATA.because("a request needs an id that is not 0");
    } else if (streams.has(id)) {
      throw ErrorCode.BAD_DATA.because(
          "the id " + Integer.toUnsignedString(id) + " is that of an open stream");
    } else if (backlog.size() >= HOPELESS_REQUESTS) {
      throw ErrorCode.OVERLOADED.because(
          "the client has sent " + HOPELESS_REQUESTS + " requests, and reads no replies");
    }
  }

  private static boolean opensStream(Wire.Request request) {
    return request.hasSubscribe() || request.hasTrace();
  }
}
