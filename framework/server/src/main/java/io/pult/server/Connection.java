package io.pult.server;

import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.socket.SocketChannel;
import io.netty.util.concurrent.ScheduledFuture;
import io.pult.api.ErrorCode;
import io.pult.api.PultException;
import io.pult.proto.internal.Protocol;
import io.pult.proto.internal.Wire;
import io.pult.runtime.Controller;
import io.pult.runtime.Limits;
import io.pult.runtime.Session;
import io.pult.server.internal.Gate;
import io.pult.server.internal.Holding;
import io.pult.server.internal.Mailbox;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLException;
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
  private final FrameDecoder decoder;
  private final Holding holding;

  /** Why it is one too many, if it is. */
  private final Optional<PultException> refusal;

  private @Nullable ScheduledFuture<?> timer;
  private @Nullable Conversation conversation;
  private boolean ended;

  private Connection(Shared shared, SocketChannel channel) {
    this.shared = shared;
    this.channel = channel;
    sender = new Sender(channel);
    mailbox = new Mailbox(channel.eventLoop(), this::turn);
    decoder = new FrameDecoder(shared.controller().memory());
    holding = new Holding(shared.controller().memory());
    refusal = shared.gate().admit(channel);
  }

  static void accept(Shared shared, SocketChannel channel) {
    Connection connection = new Connection(shared, channel);
    channel.pipeline().addLast(connection.decoder, connection);
  }

  /** Ends the connection from any thread. */
  void endSoon(PultException reason) {
    mailbox.post(() -> end(reason));
  }

  @Override
  public void channelActive(ChannelHandlerContext context) {
    if (refusal.isEmpty()) {
      shared.connections().add(this);
    } else if (!shared.gate().hasTls()) {
      // With TLS the client could not read it yet, and gets it in answer to its hello.
      end(refusal.get());
      return;
    }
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
        conversation =
            greet(
                message instanceof Wire.Request request
                    ? request
                    : Wire.Request.getDefaultInstance());
      } else {
        if (message instanceof FrameDecoder.Reads reads) {
          conversation.receive(reads.all());
        } else {
          conversation.receive((Wire.Request) message);
        }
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
    holding.set(0);
    shared.connections().remove(this);
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    if (cause instanceof IOException || cause.getCause() instanceof SSLException) {
      LOG.debug("the connection of {} failed: {}", channel.remoteAddress(), cause.toString());
      channel.close();
    } else {
      LOG.error("closing the connection of {}", channel.remoteAddress(), cause);
      end(ErrorCode.INTERNAL.because("the server failed: " + cause));
    }
  }

  private Conversation greet(Wire.Request request) {
    Wire.Hello hello = request.getHello();
    if (refusal.isPresent()) {
      throw refusal.get();
    } else if (!request.hasHello()) {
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

    Session session =
        controller.connect(
            hello.getClient(),
            shared.gate().identify(channel, hello.getToken(), hello.getClient()),
            Gate.peer(channel),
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
      }
      sender.flush();
      if (conversation != null) {
        account(conversation);
      }
    } catch (RuntimeException | OutOfMemoryError e) {
      // A request whose reply cannot be made must not stay open on a connection that looks well.
      channel.pipeline().fireExceptionCaught(e);
    }
  }

  /** When the memory of all clients grows scarce, one with a backlog is slowed down. */
  private void account(Conversation served) {
    if (!holding.keep(
        channel,
        served.backlogMemory(),
        shared.controller().config().limits().lease(),
        this::end)) {
      return;
    }
    boolean reads = !served.isBacklogFull() && !(holding.isBurden() && served.backlogMemory() > 0);
    if (reads != channel.config().isAutoRead()) {
      channel.config().setAutoRead(reads);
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
    decoder.stop();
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
