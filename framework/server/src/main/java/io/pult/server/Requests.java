package io.pult.server;

import io.pult.api.Action;
import io.pult.api.Clock;
import io.pult.api.ErrorCode;
import io.pult.api.PultException;
import io.pult.api.Reading;
import io.pult.api.Selector;
import io.pult.api.Value;
import io.pult.api.history.HistoryPage;
import io.pult.proto.internal.Descriptions;
import io.pult.proto.internal.Histories;
import io.pult.proto.internal.PlainRead;
import io.pult.proto.internal.Protocol;
import io.pult.proto.internal.Reports;
import io.pult.proto.internal.Scalars;
import io.pult.proto.internal.Values;
import io.pult.proto.internal.Wire;
import io.pult.runtime.Catalog;
import io.pult.runtime.Endpoint;
import io.pult.runtime.Limits;
import io.pult.runtime.Reply;
import io.pult.runtime.Session;
import io.pult.server.internal.Mailbox;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Serves the requests of a connection that have one answer. A table read never leaves its thread.
 */
final class Requests {
  private final Catalog catalog;
  private final Handles handles;
  private final Session session;
  private final Sender sender;
  private final Mailbox mailbox;

  /** The answer whose request is being begun, if any. */
  private @Nullable Answer current;

  Requests(Shared shared, Session session, Sender sender, Mailbox mailbox) {
    catalog = session.catalog();
    handles = shared.handles();
    this.session = session;
    this.sender = sender;
    this.mailbox = mailbox;
  }

  /**
   * Clients set this against their own clocks, so it is real time also under a stepped controller.
   */
  static long clockNanos() {
    return Clock.SYSTEM.nanos();
  }

  void serve(Wire.Request request, long arrival, long now) {
    int id = request.getId();
    try {
      switch (request.getKindCase()) {
        case READ -> access(id, Action.READ, request.getRead(), arrival, now);
        case WRITE -> access(id, Action.WRITE, request.getWrite(), arrival, now);
        case CALL -> access(id, Action.CALL, request.getCall(), arrival, now);
        case HISTORY -> history(id, request.getHistory());
        case LIST -> sender.send(reply(id).setDevices(Descriptions.encode(catalog.devices())));
        case DESCRIBE ->
            sender.send(
                reply(id)
                    .setDescription(Descriptions.encode(catalog.describe(request.getDescribe()))));
        case INSPECT_DEVICE ->
            sender.send(
                reply(id)
                    .setDeviceReport(Reports.encode(catalog.report(request.getInspectDevice()))));
        case INSPECT_CONTROLLER ->
            sender.send(reply(id).setControllerReport(Reports.encode(catalog.report())));
        default ->
            throw ErrorCode.BAD_DATA.because(
                "this controller does not know the kind of this request");
      }
    } catch (PultException refusal) {
      sender.error(id, refusal);
    }
  }

  void serve(PlainRead read, long arrival, long now) {
    Answer answer = new Answer(read.id(), 0);
    try {
      begin(
          answer,
          handles.endpoint(read.handle()),
          Action.READ,
          read.selector(),
          Value.NONE,
          read.timeoutMicros(),
          read.notAfterMicros(),
          arrival,
          now);
    } catch (PultException refusal) {
      sender.error(read.id(), refusal);
    }
  }

  private void access(int id, Action action, Wire.Access access, long arrival, long now) {
    int handle = handles.of(access, catalog, action);
    begin(
        new Answer(id, access.getHandle() == 0 ? handle : 0),
        handles.endpoint(handle),
        action,
        Values.selector(access),
        action == Action.WRITE ? Values.decode(access.getValue()) : Value.NONE,
        access.getTimeoutMicros(),
        access.getNotAfterMicros(),
        arrival,
        now);
  }

  private void begin(
      Answer answer,
      Endpoint endpoint,
      Action action,
      Selector selector,
      Value value,
      long timeoutMicros,
      long notAfterMicros,
      long arrival,
      long now) {
    current = answer;
    try {
      long timeout =
          timeLeft(answer.id, endpoint, action, timeoutMicros, notAfterMicros, arrival, now);
      switch (action) {
        case READ -> session.read(endpoint, selector, timeout, answer);
        case WRITE -> session.write(endpoint, selector, value, timeout, answer);
        case CALL -> session.call(endpoint, selector, timeout, answer);
      }
    } catch (PultException refusal) {
      session.refuse(endpoint, action, selector, refusal, answer);
    }
    current = null;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Success and failure both end in the reply.
  private void history(int id, Wire.HistoryRequest request) {
    Wire.Access access = request.getProperty();
    CompletableFuture<HistoryPage> asked =
        session.history(
            handles.endpoint(handles.of(access, catalog, Action.READ)),
            Values.selector(access),
            Histories.decode(request));
    asked.whenComplete(
        (page, failure) -> {
          Wire.Reply.Builder reply =
              failure instanceof PultException refusal
                  ? reply(id).setError(Values.encode(refusal))
                  : reply(id).setHistory(Histories.encode(page));
          mailbox.post(() -> sender.send(reply));
        });
  }

  /** What the backlog and the way here have left of a request's time; throws TIMEOUT if nothing. */
  private long timeLeft(
      int id,
      Endpoint endpoint,
      Action action,
      long timeoutMicros,
      long notAfterMicros,
      long arrival,
      long now) {
    boolean own = timeoutMicros == 0;
    long timeout =
        own
            ? endpoint.timeoutNanos(action)
            : Math.min(nanos(timeoutMicros), Limits.MAX_TIMEOUT.toNanos());
    long left = timeout - (now - arrival);
    if (notAfterMicros != 0) {
      long untilVoid = nanos(notAfterMicros) - now;
      if (own && timeout > 1000 * Protocol.DEFAULT_TIMEOUT_MICROS && untilVoid > 0 && left > 0) {
        sender.send(reply(id).setExtendedMicros(left / 1000 + 1));
      } else {
        left = Math.min(left, untilVoid);
      }
    }
    if (left <= 0) {
      throw ErrorCode.TIMEOUT.because(
          endpoint + " was not begun, since its deadline passed on the way");
    }
    return left;
  }

  /** From the wire's unsigned microseconds, without overflow. */
  private static long nanos(long micros) {
    return micros < 0 ? Long.MAX_VALUE : TimeUnit.MICROSECONDS.toNanos(micros);
  }

  private static Wire.Reply.Builder reply(int id) {
    return Wire.Reply.newBuilder().setId(id);
  }

  /** The end of one request, from any thread. */
  private final class Answer implements Reply {
    private final int id;
    private final int handle;

    Answer(int id, int handle) {
      this.id = id;
      this.handle = handle;
    }

    @Override
    public void value(Reading reading) {
      if (handle == 0 && Scalars.isScalar(reading) && isBeingBegun()) {
        sender.scalar(id, reading);
      } else {
        send(reply(id).setReading(Values.encode(reading)));
      }
    }

    @Override
    public void done(boolean superseded) {
      send(
          reply(id)
              .setDone(
                  superseded
                      ? Wire.Done.newBuilder().setSuperseded(true).build()
                      : Wire.Done.getDefaultInstance()));
    }

    @Override
    public void failed(PultException failure) {
      send(reply(id).setError(Values.encode(failure)));
    }

    /**
     * Another connection of the same thread may end this request too, and then no flush would
     * follow.
     */
    private boolean isBeingBegun() {
      return mailbox.isOwnThread() && equals(current);
    }

    private void send(Wire.Reply.Builder reply) {
      reply.setHandle(handle);
      if (isBeingBegun()) {
        sender.send(reply);
      } else {
        mailbox.post(() -> sender.send(reply));
      }
    }
  }
}
