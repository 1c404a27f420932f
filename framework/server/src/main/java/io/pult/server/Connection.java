package io.pult.server;

import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.socket.SocketChannel;
import io.netty.util.NetUtil;
import io.netty.util.concurrent.ScheduledFuture;
import io.pult.api.ErrorCode;
import io.pult.api.PultException;
import io.pult.proto.internal.Protocol;
import io.pult.proto.internal.Wire;
import io.pult.runtime.Controller;
import io.pult.runtime.Limits;
import io.pult.runtime.Session;
import io.pult.server.internal.Mailbox;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A connection's life: the handshake, the turns in which it is served, and its end. */
@SuppressWarnings("FutureReturnValueIgnored") // Nothing is left to do when closing fails.
final class Connection extends ChannelInboundHandlerAdapter {
  private static final Logger LOG = LoggerFactory.getLogger(Connection.class);

  /** Closing with unread input resets the connection, which could cost the client the error. */
  private static final long LINGER_SECONDS = 1;

  private final Shared shared;
  private final SocketChannel channel;
  private final Sender sender;
  private final Mailbox mailbox;
  private @Nullable ScheduledFuture<?> timer;
  private @Nullable Conversation conversation;
  private boolean ended;

  Connection(Shared shared, SocketChannel channel) {
    this.shared = shared;
    this.channel = channel;
    sender = new Sender(channel);
    mailbox = new Mailbox(channel.eventLoop(), this::turn);
  }

  /** Ends the connection from any thread. */
  void endSoon(PultException reason) {
    mailbox.post(() -> end(reason));
  }

  @Override
  public void channelActive(ChannelHandlerContext context) {
    boolean admitted;
    synchronized (shared.connections()) {
      admitted =
          shared.connections().size() < shared.maxConnections() && shared.connections().add(this);
    }
    if (admitted) {
      Duration limit = shared.handshakeTimeout();
      timer =
          channel
              .eventLoop()
              .schedule(
                  () ->
                      end(
                          ErrorCode.TIMEOUT.because(
                              "no hello came within " + limit.toMillis() + " ms")),
                  limit.toNanos(),
                  TimeUnit.NANOSECONDS);
    } else {
      end(
          ErrorCode.OVERLOADED.because(
              "the controller has "
                  + shared.maxConnections()
                  + " connections, which is the limit"));
    }
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    if (ended) {
      return;
    }
    try {
      if (message instanceof PultException fault) {
        end(fault);
      } else if (conversation == null) {
        conversation = greet((Wire.Request) message);
      } else {
        conversation.receive((Wire.Request) message);
        if (conversation.isBacklogFull()) {
          channel.config().setAutoRead(false);
        }
      }
    } catch (PultException violation) {
      end(violation);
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
  public void channelInactive(ChannelHandlerContext context) {
    release();
    shared.connections().remove(this);
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    if (cause instanceof IOException) {
      LOG.debug("the connection of {} failed: {}", channel.remoteAddress(), cause.toString());
      channel.close();
    } else {
      LOG.error("closing the connection of {}", channel.remoteAddress(), cause);
      end(ErrorCode.INTERNAL.because("the server failed: " + cause));
    }
  }

  private Conversation greet(Wire.Request request) {
    Wire.Hello hello = request.getHello();
    if (!request.hasHello()) {
      throw ErrorCode.BAD_DATA.because("the first frame must be a hello");
    } else if (hello.getVersion() != Protocol.VERSION) {
      throw ErrorCode.BAD_DATA.because(
          "this controller speaks version "
              + Protocol.VERSION
              + " of the protocol, not "
              + Integer.toUnsignedString(hello.getVersion()));
    }
    Controller controller = shared.controller();
    Limits limits = controller.config().limits();
    InetSocketAddress peer = channel.remoteAddress();
    Session session =
        controller.connect(
            hello.getClient(),
            shared.authenticator().user(hello.getToken(), peer),
            NetUtil.toSocketAddressString(peer),
            () ->
                endSoon(
                    ErrorCode.TIMEOUT.because(
                        "the lease has ended: the client was silent for "
                            + limits.lease().toMillis()
                            + " ms")));
    cancelTimer();
    sender.send(
        Wire.Reply.newBuilder()
            .setId(request.getId())
            .setWelcome(
                Wire.Welcome.newBuilder()
                    .setVersion(Protocol.VERSION)
                    .setController(controller.config().name())
                    .setConnection(session.owner().number())
                    .setLeaseMicros(TimeUnit.MICROSECONDS.convert(limits.lease()))
                    .setClockMicros(Requests.clockNanos() / 1000)
                    .setLimits(
                        Wire.Limits.newBuilder()
                            .setRequestBytes(Protocol.MAX_REQUEST_BYTES)
                            .setReplyBytes(Protocol.MAX_REPLY_BYTES)
                            .setBatch(Protocol.MAX_BATCH)
                            .setInFlight(limits.inFlight())
                            .setSubscriptions(limits.subscriptions()))));
    return new Conversation(shared, session, sender, mailbox);
  }

  private void turn() {
    try {
      mailbox.drain();
      if (conversation != null) {
        conversation.serve();
        if (!conversation.isBacklogFull() && !channel.config().isAutoRead()) {
          channel.config().setAutoRead(true);
        }
      }
      sender.flush();
    } catch (RuntimeException | OutOfMemoryError e) {
      // A request whose reply cannot be made must not stay open on a connection that looks well.
      channel.pipeline().fireExceptionCaught(e);
    }
  }

  /** Sends the reason as the last frame, and closes when the client has or the time is up. */
  private void end(PultException reason) {
    if (ended) {
      return;
    }
    release();
    LOG.debug("ending the connection of {}: {}", channel.remoteAddress(), reason.getMessage());
    timer =
        channel
            .eventLoop()
            .schedule(
                () -> {
                  channel.close();
                },
                LINGER_SECONDS,
                TimeUnit.SECONDS);
    sender.error(0, reason);
    sender.flush();
    sender.close();
    channel.writeAndFlush(Unpooled.EMPTY_BUFFER).addListener(sent -> channel.shutdownOutput());
    channel.config().setAutoRead(true);
  }

  private void release() {
    ended = true;
    cancelTimer();
    if (conversation != null) {
      conversation.close();
      conversation = null;
    }
  }

  private void cancelTimer() {
    if (timer != null) {
      timer.cancel(false);
    }
  }
}
