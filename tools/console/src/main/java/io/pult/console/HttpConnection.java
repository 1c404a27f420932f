package io.pult.console;

import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.SocketChannel;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpDecoderConfig;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.QueryStringDecoder;
import io.netty.handler.codec.http.websocketx.WebSocketDecoderConfig;
import io.netty.handler.codec.http.websocketx.WebSocketFrameAggregator;
import io.netty.handler.codec.http.websocketx.WebSocketHandshakeException;
import io.netty.handler.codec.http.websocketx.WebSocketServerHandshaker13;
import io.pult.api.ErrorCode;
import io.pult.api.Names;
import io.pult.api.PultException;
import io.pult.server.internal.Holding;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One HTTP connection: its requests in turn, until it ends or becomes a WebSocket. */
@SuppressWarnings("FutureReturnValueIgnored") // Nothing is left to do when closing fails.
final class HttpConnection extends SimpleChannelInboundHandler<FullHttpRequest>
    implements Intake.Reader {
  static final int MAX_PIPELINED = 16;
  static final int MAX_LINE_BYTES = 4096;

  /** Cookies of other programs on localhost come here too, since cookies ignore the port. */
  static final int MAX_HEADER_BYTES = 32 * 1024;

  private static final Logger LOG = LoggerFactory.getLogger(HttpConnection.class);
  private static final String SOCKET_PATH = "/api/ws";

  /** Closing with unread input resets the connection, which could cost the client its answer. */
  private static final Duration LINGER = Duration.ofSeconds(1);

  private final Site site;
  private final SocketChannel channel;
  private final Routes routes;
  private final Intake intake;
  private final BodyCollector bodies = new BodyCollector();
  private final Holding unsent;

  /** Why it is one too many, if it is. */
  private final Optional<PultException> refusal;

  private final Queue<FullHttpRequest> waiting = new ArrayDeque<>();
  private @Nullable Future<?> timer;
  private boolean busy;
  private boolean ended;

  private HttpConnection(Site site, SocketChannel channel) {
    this.site = site;
    this.channel = channel;
    routes = new Routes(site, channel);
    intake = new Intake(site.controller.memory());
    unsent = new Holding(site.controller.memory());
    refusal = site.gate.admit(channel);
  }

  static void install(Site site, SocketChannel channel) {
    HttpConnection connection = new HttpConnection(site, channel);
    channel
        .pipeline()
        .addLast(
            connection.intake,
            new HttpServerCodec(
                new HttpDecoderConfig()
                    .setMaxInitialLineLength(MAX_LINE_BYTES)
                    .setMaxHeaderSize(MAX_HEADER_BYTES)),
            connection.bodies,
            connection);
  }

  @Override
  public void channelActive(ChannelHandlerContext context) {
    channel.closeFuture().addListener(closed -> site.connections.decrementAndGet());
    site.connections.incrementAndGet();
    // With TLS the client could not read it yet, and gets it in answer to its request.
    if (refusal.isPresent() && !site.gate.hasTls()) {
      refuse(refusal.get());
    } else {
      closeAfter(site.idleTimeout);
    }
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, FullHttpRequest request) {
    intake.completed();
    if (waiting.size() == MAX_PIPELINED
        || (busy && request.content().readableBytes() > Intake.BEFORE_LOGIN_BYTES)) {
      // An error now would be taken for the answer to an earlier request.
      channel.close();
    } else if (!ended) {
      waiting.add(request.retain());
      next();
    }
  }

  @Override
  public void handlerRemoved(ChannelHandlerContext context) {
    release();
    unsent.set(0);
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    LOG.debug("the HTTP connection of {} failed: {}", channel.remoteAddress(), cause.toString());
    channel.close();
  }

  @Override
  public void requireLogin() {
    site.gate.identify(channel, bodies.token, "http");
  }

  @Override
  public void refuse(PultException reason) {
    end(
        reason.code() == ErrorCode.DENIED
            ? Responses.unauthorized(reason)
            : Responses.error(reason));
  }

  /** Sends a last answer, unless another is due first, and closes. */
  void end(FullHttpResponse response) {
    if (busy) {
      channel.close();
    } else if (!ended) {
      release();
      closeAfter(site.idleTimeout);
      HttpUtil.setKeepAlive(response, false);
      count(response);
      channel
          .writeAndFlush(response)
          .addListener(
              sent -> {
                closeAfter(LINGER);
                channel.shutdownOutput();
              });
      channel.config().setAutoRead(true);
    }
  }

  private void next() {
    FullHttpRequest request = busy ? null : waiting.poll();
    // It reads on while one request is served, to notice a client that has gone.
    channel.config().setAutoRead(waiting.isEmpty());
    if (request == null) {
      return;
    }
    busy = true;
    boolean keep =
        refusal.isEmpty()
            && HttpUtil.isKeepAlive(request)
            && request.decoderResult().isSuccess()
            && request.protocolVersion().isKeepAliveDefault();
    try {
      begin(request, keep);
    } catch (RuntimeException e) {
      answer(failure(e), keep);
    } finally {
      request.release();
    }
  }

  private void begin(FullHttpRequest request, boolean keep) {
    if (refusal.isPresent()) {
      throw refusal.get();
    } else if (request.decoderResult().isFailure()) {
      throw ErrorCode.BAD_DATA.because(
          "this is no HTTP request that fits the limits: "
              + Names.quote(String.valueOf(request.decoderResult().cause().getMessage())));
    }
    site.gate.requireTls(channel, "http");
    site.guard.checkHost(channel, request.headers());
    if (pathOf(request).equals(SOCKET_PATH)) {
      site.guard.checkOrigin(channel, request.headers());
      upgrade(request);
      return;
    }
    long period = site.lease().toNanos() / 4;
    setTimer(
        channel
            .eventLoop()
            .scheduleAtFixedRate(routes::renew, period, period, TimeUnit.NANOSECONDS));
    routes
        .serve(request)
        .whenCompleteAsync(
            (response, thrown) -> answer(thrown == null ? response : failure(thrown), keep),
            channel.eventLoop());
  }

  private static String pathOf(FullHttpRequest request) {
    try {
      QueryStringDecoder uri = new QueryStringDecoder(request.uri());
      uri.parameters();
      return uri.path();
    } catch (IllegalArgumentException e) {
      throw ErrorCode.BAD_PARAMETER.because(
          "the address has a % that two hex digits do not follow");
    }
  }

  private void upgrade(FullHttpRequest request) {
    if (!"13".equals(request.headers().get(HttpHeaderNames.SEC_WEBSOCKET_VERSION))) {
      throw ErrorCode.BAD_PARAMETER.because(SOCKET_PATH + " takes only a WebSocket of version 13");
    }
    try {
      new WebSocketServerHandshaker13(
              SOCKET_PATH,
              null,
              WebSocketDecoderConfig.newBuilder()
                  .closeOnProtocolViolation(false)
                  .maxFramePayloadLength(Site.MAX_MESSAGE_BYTES)
                  .build())
          .handshake(channel, request);
    } catch (WebSocketHandshakeException e) {
      throw ErrorCode.BAD_PARAMETER.because(Names.printable(String.valueOf(e.getMessage())));
    }
    channel
        .pipeline()
        .remove(this)
        .addLast(
            new WebSocketFrameAggregator(Site.MAX_MESSAGE_BYTES),
            new SocketConnection(site, channel, intake));
    channel.config().setAutoRead(true);
  }

  private void answer(FullHttpResponse response, boolean keep) {
    routes.release();
    if (!ended && !unsent.set(response.content().readableBytes())) {
      response.release();
      busy = false;
      refuse(unsent.refusal());
      return;
    } else if (!keep || ended) {
      busy = false;
      end(response);
      return;
    }
    closeAfter(site.idleTimeout);
    count(response);
    channel
        .writeAndFlush(response)
        .addListener(
            sent -> {
              unsent.set(0);
              busy = false;
              next();
            });
  }

  private static FullHttpResponse failure(Throwable thrown) {
    if (thrown instanceof PultException refusal) {
      return Responses.error(refusal);
    }
    LOG.error("an HTTP request failed", thrown);
    return Responses.error(ErrorCode.INTERNAL.because("the server failed: " + thrown));
  }

  private void count(FullHttpResponse response) {
    site.answers.computeIfAbsent(response.status().code(), status -> new LongAdder()).increment();
  }

  private void release() {
    ended = true;
    setTimer(null);
    routes.release();
    waiting.forEach(FullHttpRequest::release);
    waiting.clear();
  }

  private void closeAfter(Duration time) {
    if (channel.isOpen()) {
      setTimer(
          channel
              .eventLoop()
              .schedule(
                  () -> {
                    channel.close();
                  },
                  time.toNanos(),
                  TimeUnit.NANOSECONDS));
    }
  }

  private void setTimer(@Nullable Future<?> next) {
    if (timer != null) {
      timer.cancel(false);
    }
    timer = next;
  }
}
