package io.pult.console;

import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.SocketChannel;
import io.netty.handler.codec.DecoderException;
import io.netty.handler.codec.http.websocketx.CloseWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PingWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PongWebSocketFrame;
import io.netty.handler.codec.http.websocketx.TextWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketCloseStatus;
import io.netty.handler.codec.http.websocketx.WebSocketFrame;
import io.pult.api.ErrorCode;
import io.pult.api.PultException;
import io.pult.json.internal.JsonObject;
import io.pult.runtime.Controller;
import io.pult.runtime.Session;
import io.pult.server.internal.Holding;
import io.pult.server.internal.Mailbox;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A WebSocket's life: its hello, the turns in which it is served, and its end. */
@SuppressWarnings("FutureReturnValueIgnored") // Nothing is left to do when closing fails.
final class SocketConnection extends SimpleChannelInboundHandler<WebSocketFrame>
    implements Intake.Reader {
  static final int VERSION = 1;

  private static final Logger LOG = LoggerFactory.getLogger(SocketConnection.class);
  private static final long LINGER_SECONDS = 1;
  private static final long TICK_MILLIS = 500;

  /** Of a client's ping or pong: two bytes and the mask. */
  private static final int CONTROL_HEADER_BYTES = 6;

  private final Site site;
  private final SocketChannel channel;
  private final Mailbox mailbox;
  private final Intake intake;
  private final Holding holding;
  private Future<?> timer;
  private @Nullable Dialogue dialogue;
  private boolean ended;

  SocketConnection(Site site, SocketChannel channel, Intake intake) {
    this.intake = intake;
    holding = new Holding(site.controller.memory());
    this.site = site;
    this.channel = channel;
    mailbox = new Mailbox(channel.eventLoop(), this::turn);
    long limit = site.idleTimeout.toMillis();
    timer =
        channel
            .eventLoop()
            .schedule(
                () -> end(ErrorCode.TIMEOUT.because("no hello came within " + limit + " ms")),
                limit,
                TimeUnit.MILLISECONDS);
  }

  /** Ends the connection from any thread. */
  void endSoon(PultException reason) {
    mailbox.post(() -> end(reason));
  }

  @Override
  public void requireLogin() {
    if (dialogue == null) {
      throw ErrorCode.OVERLOADED.because(
          "a hello may have " + Intake.BEFORE_LOGIN_BYTES + " bytes at most");
    }
  }

  @Override
  public void refuse(PultException reason) {
    end(reason);
  }

  @Override
  public void handlerAdded(ChannelHandlerContext context) {
    site.sockets.add(this);
  }

  @Override
  public void handlerRemoved(ChannelHandlerContext context) {
    release();
    holding.set(0);
    site.sockets.remove(this);
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, WebSocketFrame frame) {
    if (frame instanceof TextWebSocketFrame) {
      intake.completed();
    } else {
      intake.passed(CONTROL_HEADER_BYTES + frame.content().readableBytes());
    }
    if (frame instanceof CloseWebSocketFrame) {
      if (!ended) {
        release();
        channel.writeAndFlush(frame.retain());
      }
      channel.close();
    } else if (!ended) {
      try {
        receive(frame);
      } catch (PultException violation) {
        end(violation);
      }
    }
  }

  @Override
  public void channelReadComplete(ChannelHandlerContext context) {
    turn();
  }

  @Override
  public void channelWritabilityChanged(ChannelHandlerContext context) {
    // Not at once: this may come from within a turn's flush.
    mailbox.wake();
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    if (cause instanceof IOException) {
      channel.close();
    } else if (cause instanceof DecoderException) {
      end(
          ErrorCode.BAD_DATA.because(
              "a message is broken, or has more than " + Site.MAX_MESSAGE_BYTES + " bytes"));
    } else {
      LOG.error("closing the WebSocket of {}", channel.remoteAddress(), cause);
      end(ErrorCode.INTERNAL.because("the server failed: " + cause));
    }
  }

  private void receive(WebSocketFrame frame) {
    if (dialogue != null) {
      dialogue.renew();
    }
    if (frame instanceof TextWebSocketFrame message) {
      String text = message.text();
      Object json = JsonText.parse(text);
      List<?> items = json instanceof List<?> list ? list : List.of(json);
      for (Object item : items) {
        if (!(item instanceof Map<?, ?> fields)) {
          throw ErrorCode.BAD_DATA.because("a message is a JSON object, or a list of objects");
        } else if (dialogue == null) {
          dialogue = greet(fields);
        } else {
          dialogue.receive(fields, text.length() / items.size());
        }
      }
    } else if (frame instanceof PingWebSocketFrame) {
      if (channel.isWritable()) {
        channel.write(new PongWebSocketFrame(frame.content().retain()));
      }
    } else if (!(frame instanceof PongWebSocketFrame)) {
      throw ErrorCode.BAD_DATA.because("messages are text, not binary");
    }
  }

  private Dialogue greet(Map<?, ?> fields) {
    if (!"hello".equals(fields.get("op"))) {
      throw ErrorCode.BAD_DATA.because("the first message must be {\"op\":\"hello\"}");
    }
    Ask hello = new Ask(Op.HELLO, fields);
    long lease = site.lease().toMillis();
    Session session =
        site.connect(
            hello.text("client", ""),
            hello.text("token", ""),
            channel,
            () ->
                endSoon(
                    ErrorCode.TIMEOUT.because(
                        "the lease has ended: the client was silent for " + lease + " ms")));
    Dialogue begun = new Dialogue(site.controller, session, channel, mailbox);
    timer.cancel(false);
    long tick = Math.max(1, Math.min(TICK_MILLIS, lease / 4));
    timer =
        channel.eventLoop().scheduleWithFixedDelay(begun::tick, tick, tick, TimeUnit.MILLISECONDS);
    channel.write(
        Dialogue.frame(
            new JsonObject()
                .put("welcome", VERSION)
                .put("controller", site.controller.config().name())
                .put("version", Controller.version())
                .put("connection", session.owner().number())
                .putIf(!session.user().isEmpty(), "user", session.user())
                .put("leaseMillis", lease)
                .put("time", JsonObject.time(site.controller.clock().wallMicros()))));
    return begun;
  }

  private void turn() {
    try {
      mailbox.drain();
      if (dialogue != null) {
        dialogue.serve();
      }
      channel.flush();
      if (dialogue != null) {
        holding.keep(channel, dialogue.backlogMemory(), site.lease(), this::end);
      }
    } catch (RuntimeException | OutOfMemoryError e) {
      // A request whose answer cannot be made must not stay open on a connection that looks well.
      channel.pipeline().fireExceptionCaught(e);
    }
  }

  /** Sends the reason as the last message, and closes when the client has or the time is up. */
  private void end(PultException reason) {
    if (!ended) {
      release();
      timer =
          channel
              .eventLoop()
              .schedule(
                  () -> {
                    channel.close();
                  },
                  LINGER_SECONDS,
                  TimeUnit.SECONDS);
      channel.write(Dialogue.frame(JsonObject.error(reason)));
      channel.writeAndFlush(
          new CloseWebSocketFrame(
              reason.code() == ErrorCode.OFFLINE
                  ? WebSocketCloseStatus.ENDPOINT_UNAVAILABLE
                  : WebSocketCloseStatus.POLICY_VIOLATION,
              reason.code().name()));
    }
  }

  private void release() {
    ended = true;
    timer.cancel(false);
    if (dialogue != null) {
      dialogue.close();
      dialogue = null;
    }
  }
}
