package io.pult.console;

import io.netty.channel.socket.SocketChannel;
import io.netty.handler.codec.http.websocketx.TextWebSocketFrame;
import io.pult.api.Action;
import io.pult.api.Clock;
import io.pult.api.DeviceInfo;
import io.pult.api.ErrorCode;
import io.pult.api.PropertyInfo;
import io.pult.api.PultException;
import io.pult.api.TraceEntry;
import io.pult.api.Update;
import io.pult.json.internal.DescriptionJson;
import io.pult.json.internal.JsonObject;
import io.pult.json.internal.ReadingJson;
import io.pult.runtime.Controller;
import io.pult.runtime.Endpoint;
import io.pult.runtime.Session;
import io.pult.server.internal.Mailbox;
import io.pult.server.internal.Streams;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.function.Supplier;

/**
 * What a WebSocket's client asks after its hello. Heartbeat, cancel and credit take effect as they
 * are read. All else waits in a bounded backlog, which moves only while the send side has room.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write closes the connection.
final class Dialogue implements Streams.Sink {
  static final int BACKLOG_REQUESTS = 4096;
  static final int BACKLOG_CHARACTERS = 2 * Site.MAX_MESSAGE_BYTES;

  private static final long TURN_NANOS = 2_000_000;

  private record Waiting(int id, Supplier<Ask> ask, int size) {}

  private record Subscribed(String device, PropertyInfo info) {}

  private final Controller controller;
  private final Session session;
  private final SocketChannel channel;
  private final Mailbox mailbox;
  private final Streams streams;
  private final Map<Integer, Subscribed> subscribed = new HashMap<>();
  private final Queue<Waiting> backlog = new ArrayDeque<>();
  private int backlogSize;
  private boolean closed;

  /** The id of the stream of devices, or 0, and the list as that stream last gave it. */
  private int devicesId;

  private List<DeviceInfo> devices = List.of();

  Dialogue(Controller controller, Session session, SocketChannel channel, Mailbox mailbox) {
    this.controller = controller;
    this.session = session;
    this.channel = channel;
    this.mailbox = mailbox;
    streams = new Streams(session, this, mailbox);
  }

  static TextWebSocketFrame frame(JsonObject json) {
    return new TextWebSocketFrame(json.toString());
  }

  void renew() {
    if (session.isClosed()) {
      throw ErrorCode.OFFLINE.because("the controller has stopped, or the lease has ended");
    }
    session.touch();
  }

  /** Takes a request; throws if it cannot be answered by its id, which ends the connection. */
  void receive(Map<?, ?> fields, int size) {
    String op = String.valueOf(fields.get("op"));
    if (op.equals("heartbeat")) {
      return;
    }
    if (!(fields.get("id") instanceof Double number) || number < 1 || number != number.intValue()) {
      throw ErrorCode.BAD_DATA.because(
          "a request needs an id, a whole number from 1 to " + Integer.MAX_VALUE);
    }
    int id = number.intValue();
    switch (op) {
      case "cancel" -> streams.cancel(id);
      case "credit" ->
          streams.credit(id, new Ask(Op.CREDIT, fields).integer("count", 0, Integer.MAX_VALUE));
      default -> {
        if (streams.has(id) || id == devicesId) {
          throw ErrorCode.BAD_DATA.because("the id " + id + " is that of an open stream");
        } else if (backlog.size() == BACKLOG_REQUESTS || backlogSize + size > BACKLOG_CHARACTERS) {
          throw ErrorCode.OVERLOADED.because(
              "more than "
                  + BACKLOG_REQUESTS
                  + " requests or "
                  + BACKLOG_CHARACTERS
                  + " characters wait to be begun, which is the limit");
        }
        backlog.add(new Waiting(id, admit(id, op, fields), size));
        backlogSize += size;
      }
    }
  }

  /** One turn: the backlog and the streams alternately, and briefly, so that nothing starves. */
  void serve() {
    long began = Clock.SYSTEM.nanos();
    while (!backlog.isEmpty() || streams.isAnyReady()) {
      if (!channel.isWritable()) {
        channel.flush();
      }
      if (closed) {
        return;
      } else if (!channel.isWritable()) {
        streams.stall();
        return;
      } else if (Clock.SYSTEM.nanos() - began > TURN_NANOS) {
        mailbox.wake();
        return;
      }
      Waiting next = backlog.poll();
      if (next != null) {
        backlogSize -= next.size();
        begin(next.id(), next.ask());
      }
      streams.sendNext();
    }
  }

  /**
   * A hidden page's timers hardly run, but its messages come: so it renews its lease by answering
   * this.
   */
  void tick() {
    if (channel.isWritable()) {
      if (devicesId != 0) {
        sendDevices(false);
      }
      channel.writeAndFlush(
          frame(
              new JsonObject().put("heartbeat", JsonObject.time(controller.clock().wallMicros()))));
    }
  }

  /** About what the backlog takes: at worst, each two characters have become a Double in a list. */
  long backlogMemory() {
    return 12L * backlogSize;
  }

  void close() {
    closed = true;
    session.close();
  }

  @Override
  public void update(int id, Update update) {
    Subscribed source = Objects.requireNonNull(subscribed.get(id));
    send(id, ReadingJson.update(source.device(), source.info(), update));
  }

  @Override
  public void entry(int id, TraceEntry entry) {
    send(
        id,
        new JsonObject()
            .put("time", JsonObject.time(entry.timeMicros()))
            .put("kind", entry.kind())
            .put("data", entry.data())
            .put("text", entry.text()));
  }

  @Override
  public void ended(int id) {
    subscribed.remove(id);
    send(id, new JsonObject().put("ended", true));
  }

  /** A refusal waits its turn too, so that a client which reads nothing cannot pile up errors. */
  private Supplier<Ask> admit(int id, String op, Map<?, ?> fields) {
    try {
      Ask ask = new Ask(Op.named(op), fields);
      if (ask.op == Op.SUBSCRIBE || ask.op == Op.TRACE) {
        streams.announce(id);
      }
      return () -> ask;
    } catch (PultException refusal) {
      return () -> {
        throw refusal;
      };
    }
  }

  private void begin(int id, Supplier<Ask> request) {
    try {
      Ask ask = request.get();
      switch (ask.op) {
        case SUBSCRIBE, TRACE -> open(id, ask);
        case DEVICES -> {
          if (devicesId != 0) {
            throw ErrorCode.OVERLOADED.because(
                "this connection has its one stream of devices already");
          }
          devicesId = id;
          sendDevices(true);
        }
        default -> Operations.serve(session, ask, answer(id));
      }
    } catch (PultException refusal) {
      send(id, JsonObject.error(refusal));
    }
  }

  private Operations.Answer answer(int id) {
    return new Operations.Answer() {
      @Override
      public void done(JsonObject json) {
        if (mailbox.isOwnThread()) {
          send(id, json);
          mailbox.wake();
        } else {
          mailbox.post(() -> send(id, json));
        }
      }

      @Override
      public void failed(PultException failure) {
        done(JsonObject.error(failure));
      }
    };
  }

  private void open(int id, Ask ask) {
    if (streams.endIfCancelled(id)) {
      return;
    }
    try {
      long credit =
          ask.has("credit") ? ask.integer("credit", 0, Integer.MAX_VALUE) : Streams.MAX_CREDIT;
      JsonObject opened = new JsonObject().put("opened", true);
      if (ask.op == Op.TRACE) {
        streams.trace(id, ask.text("link"));
      } else {
        Endpoint endpoint = ask.endpoint(session, Action.READ);
        PropertyInfo info =
            streams.subscribe(
                id, endpoint, ask.selector(endpoint.info(Action.READ)), ask.trigger());
        subscribed.put(id, new Subscribed(endpoint.device(), info));
        opened.putIf(info.consuming(), "consuming", true);
      }
      send(id, opened);
      streams.credit(id, credit);
    } catch (PultException refusal) {
      streams.forget(id);
      throw refusal;
    }
  }

  private void sendDevices(boolean first) {
    Set<DeviceInfo> known = new HashSet<>(devices);
    devices = session.catalog().devices();
    List<DeviceInfo> changed = devices.stream().filter(device -> !known.contains(device)).toList();
    if (first || !changed.isEmpty()) {
      send(devicesId, DescriptionJson.list(changed));
    }
  }

  private void send(int id, JsonObject json) {
    if (!closed) {
      channel.write(frame(json.put("id", id)));
    }
  }
}
