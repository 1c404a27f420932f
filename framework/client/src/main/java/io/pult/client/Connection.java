package io.pult.client;

import io.pult.api.ErrorCode;
import io.pult.api.Names;
import io.pult.api.PultException;
import io.pult.api.Reading;
import io.pult.api.Selector;
import io.pult.api.Update;
import io.pult.proto.internal.Scalars;
import io.pult.proto.internal.Values;
import io.pult.proto.internal.Wire;
import java.net.Socket;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** One TCP connection with its open requests and streams. Once lost it stays so. */
final class Connection implements Scalars.Sink {
  static final int MAX_OPEN_REQUESTS = 65_536;
  private static final long MAX_HEARTBEAT_NANOS = 1_000_000_000;
  private static final AtomicInteger NUMBERS = new AtomicInteger();

  private final int number = NUMBERS.incrementAndGet();
  private final Address address;
  private final Socket socket;
  private final Wire.Welcome welcome;
  private final Callbacks callbacks;
  private final Outbox outbox;
  private final Inbox inbox;
  private final ControllerClock controllerClock;
  private final Map<Integer, Pending<?>> requests = new ConcurrentHashMap<>();
  private final Map<Integer, RemoteStream<?>> streams = new ConcurrentHashMap<>();
  private final Map<String, Integer> handles = new ConcurrentHashMap<>();
  private final AtomicInteger lastId = new AtomicInteger(1);
  private final AtomicReference<@Nullable String> loss = new AtomicReference<>();
  private volatile long heartbeatNanos;

  /** Until the ids have come half way round, none can be in use. */
  private volatile boolean wrapped;

  Connection(Address address, Handshake handshake, Callbacks callbacks) {
    this.address = address;
    this.callbacks = callbacks;
    socket = handshake.socket();
    welcome = handshake.welcome();
    heartbeatNanos = handshake.helloNanos();
    controllerClock = new ControllerClock(handshake.helloNanos(), welcome.getClockMicros());
    outbox = new Outbox(handshake.stream(), this::lose);
    inbox = new Inbox(this, handshake);
  }

  ConnectionInfo info() {
    return new ConnectionInfo(
        welcome.getController(), welcome.getConnection(), Duration.ofNanos(leaseNanos()));
  }

  Inbox inbox() {
    return inbox;
  }

  boolean isOpen() {
    return loss.get() == null;
  }

  /** Why it is not open. */
  String problem() {
    return "lost the connection to " + address + ": " + loss.get();
  }

  boolean awaitsAny() {
    return !requests.isEmpty() || !streams.isEmpty();
  }

  boolean awaitsOnlyOneStream() {
    return requests.isEmpty() && streams.size() == 1;
  }

  int nextId() {
    int id;
    do {
      id = lastId.incrementAndGet();
      if (id < 0) {
        wrapped = true;
      }
    } while (wrapped && (id == 0 || streams.containsKey(id) || requests.containsKey(id)));
    return id;
  }

  Wire.Access.Builder access(Target target, Selector selector) {
    Wire.Access.Builder access = Values.access(selector);
    int handle = target.handle(number);
    if (handle == 0) {
      handle = handles.getOrDefault(target.key(), 0);
      target.remember(number, handle);
    }
    return handle != 0
        ? access.setHandle(handle)
        : access.setDevice(target.device()).setProperty(target.property());
  }

  long controllerMicros(long nanos) {
    return controllerClock.micros(nanos);
  }

  <T> T call(Pending<T> request) {
    request.caller = Thread.currentThread();
    inbox.call(request, request.begin(this, System.nanoTime()));
    if (!request.future().isDone() && requests.remove(request.id, request)) {
      request.fail(unanswered(request));
    }
    return request.result();
  }

  void callAsync(Pending<?> request) {
    boolean alone = requests.isEmpty();
    submit(request, request.begin(this, System.nanoTime()));
    dispatch(alone);
  }

  void sendBatch(List<Pending<?>> batch) {
    long now = System.nanoTime();
    BatchFrames frames = new BatchFrames(welcome.getLimits(), outbox);
    for (Pending<?> request : batch) {
      Wire.Request part = request.begin(this, now);
      // Only a frame's first request learns when it is written, so all may have run from now on.
      request.endOffset = -1;
      if (admit(request, BatchFrames.bytesAlone(part))) {
        frames.add(request, part);
      }
    }
    frames.finish();
    dispatch(true);
  }

  /** Waits for a request whose future users have; the connector's timer ends it if need be. */
  void awaitFuture(Pending<?> request) {
    if (inbox.isOwnTurn()) {
      flush();
      inbox.await(request, true);
    }
    try {
      request.future().get();
    } catch (ExecutionException | CancellationException e) {
      // It has ended, and its future tells how.
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw unanswered(request);
    }
  }

  void submit(Pending<?> request, Wire.Request frame) {
    if (admit(request, frame.getSerializedSize())) {
      outbox.add(frame, request);
    }
  }

  void flush() {
    outbox.flush();
  }

  /** Queues a frame that no request waits for, until the next flush. */
  void queue(Wire.Request frame) {
    outbox.add(frame, null);
    inbox.wake();
  }

  /** Gives a stream the replies with an id; false if the connection is lost. */
  boolean attach(int id, RemoteStream<?> stream) {
    streams.put(id, stream);
    return isOpen() || streams.remove(id) == null;
  }

  void detach(int id) {
    streams.remove(id);
  }

  void receive(Wire.Reply reply) {
    int id = reply.getId();
    if (reply.hasHeartbeat()) {
      Wire.Heartbeat heartbeat = reply.getHeartbeat();
      controllerClock.refine(heartbeat.getEcho(), heartbeat.getClockMicros(), System.nanoTime());
      if (heartbeat.getEcho() == heartbeatNanos) {
        outbox.confirmHeartbeat();
      }
      return;
    } else if (reply.hasExtendedMicros()) {
      Pending<?> request = requests.get(id);
      if (request != null) {
        request.extend(reply.getExtendedMicros());
      }
      return;
    } else if (reply.getKindCase() == Wire.Reply.KindCase.KIND_NOT_SET) {
      // From a later version of the protocol, and ends nothing.
      return;
    } else if (id == 0 && reply.hasError()) {
      lose(reply.getError().getMessage());
      return;
    }
    RemoteStream<?> stream = reply.hasReading() ? null : streams.get(id);
    if (stream != null) {
      stream.receive(this, reply);
    }
    Pending<?> request = reply.hasUpdate() ? null : requests.remove(id);
    if (request != null) {
      if (reply.getHandle() != 0) {
        handles.put(request.subject, reply.getHandle());
      }
      end(request, reply, Pending::complete);
    }
  }

  @Override
  public void reading(int id, Reading reading) {
    Pending<?> request = requests.remove(id);
    if (request != null) {
      end(request, reading, Pending::complete);
    }
  }

  @Override
  public void update(int id, Update update) {
    if (streams.get(id) instanceof UpdateStream stream) {
      stream.accept(this, update);
    }
  }

  /** Keeps heartbeats and deadlines, and returns the earlier of a time and its next duty's. */
  long watch(long now, long latest) {
    if (now - inbox.heardNanos() > leaseNanos()) {
      lose("the controller has been silent for " + leaseNanos() / 1_000_000 + " ms");
      return latest;
    }
    long period = Math.min(leaseNanos() / 4, MAX_HEARTBEAT_NANOS);
    if (now - heartbeatNanos >= period) {
      heartbeatNanos = now;
      queue(
          Wire.Request.newBuilder().setHeartbeat(Wire.Heartbeat.newBuilder().setEcho(now)).build());
      flush();
    }
    long wait = Math.min(latest - now, heartbeatNanos + period - now);
    for (Pending<?> request : List.copyOf(requests.values())) {
      if (request.deadline - now > 0) {
        wait = Math.min(wait, request.deadline - now);
      } else if (request.caller == null && requests.remove(request.id, request)) {
        fail(request, unanswered(request));
      }
    }
    return now + wait;
  }

  /** Ends the connection and all that is open on it. The first reason counts. */
  void lose(String reason) {
    if (loss.compareAndSet(null, reason)) {
      outbox.close();
      Handshake.close(socket);
      requests.values().forEach(this::failAsLost);
      for (Integer id : List.copyOf(streams.keySet())) {
        RemoteStream<?> stream = streams.remove(id);
        if (stream != null) {
          stream.lost(problem());
        }
      }
      inbox.wake();
    }
  }

  private <R> void end(Pending<?> request, R reply, BiConsumer<Pending<?>, R> complete) {
    outbox.confirm(request.endOffset);
    if (request.caller != null) {
      complete.accept(request, reply);
      inbox.wakeCaller(request.caller);
    } else if (Thread.currentThread().equals(request.sender)) {
      complete.accept(request, reply);
    } else if (inbox.onReader()) {
      complete.accept(request, reply);
      if (request.sender != null && !awaitsAny()) {
        inbox.wakeCaller(request.sender);
      }
    } else {
      // This is another request's caller, whose time is not for this future's dependents.
      callbacks.execute(() -> complete.accept(request, reply));
    }
  }

  /** Enters a request in the table, or ends it with the reason why not. */
  private boolean admit(Pending<?> request, int bytes) {
    int limit = welcome.getLimits().getRequestBytes();
    if (bytes > limit) {
      request.fail(
          ErrorCode.BAD_DATA.because(
              "a request of " + bytes + " bytes is over the limit of " + limit));
      return false;
    } else if (requests.size() >= MAX_OPEN_REQUESTS || outbox.isFull()) {
      request.fail(
          ErrorCode.OVERLOADED.because(
              "a client may have "
                  + MAX_OPEN_REQUESTS
                  + " open requests and "
                  + Outbox.MAX_QUEUED_BYTES
                  + " bytes unsent, and "
                  + address
                  + " does not keep up"));
      return false;
    }
    requests.put(request.id, request);
    if (!isOpen()) {
      failAsLost(request);
    }
    return isOpen();
  }

  /** The reader sends what its futures' dependents ask for after each run of replies. */
  private void dispatch(boolean now) {
    if (!inbox.onReader()) {
      if (now) {
        outbox.flush();
      } else {
        outbox.flushLater();
      }
      inbox.wake();
    }
  }

  private void failAsLost(Pending<?> request) {
    if (requests.remove(request.id, request)) {
      boolean sent = request.endOffset != 0;
      fail(
          request,
          new NoConnectionException(problem() + (sent ? "; the request may have run" : ""), sent));
    }
  }

  private void fail(Pending<?> request, PultException error) {
    if (request.caller == null) {
      callbacks.execute(() -> request.fail(error));
    } else {
      request.fail(error);
      LockSupport.unpark(request.caller);
    }
  }

  private PultException unanswered(Pending<?> request) {
    String about = address + " about " + Names.quote(request.subject);
    return ErrorCode.TIMEOUT.because(
        Thread.currentThread().isInterrupted()
            ? "interrupted while waiting for " + about
            : "no answer from " + about + " within " + request.timeoutNanos / 1_000_000 + " ms");
  }

  private long leaseNanos() {
    return TimeUnit.MICROSECONDS.toNanos(welcome.getLeaseMicros());
  }
}
