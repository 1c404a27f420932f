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
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One HTTP connection: its requests in turn, until it ends or becomes a WebSocket. */
@SuppressWarnings("FutureReturnValueIgnored") // Nothing is left to do when closing fails.
final class HttpConnection extends SimpleChannelInboundHandler<FullHttpRequest> {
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
  private final Queue<FullHttpRequest> waiting = new ArrayDeque<>();
  private @Nullable Future<?> timer;
  private boolean busy;
  private boolean ended;

  private HttpConnection(Site site, SocketChannel channel) {
    this.site = site;
    this.channel = channel;
    routes = new Routes(site, channel);
  }

  static void install(Site site, SocketChannel channel) {
    channel
        .pipeline()
        .addLast(
            new HttpServerCodec(
                new HttpDecoderConfig()
                    .setMaxInitialLineLength(MAX_LINE_BYTES)
                    .setMaxHeaderSize(MAX_HEADER_BYTES)),
            new BodyCollector(),
            new HttpConnection(site, channel));
  }

  @Override
  public void channelActive(ChannelHandlerContext context) {
    channel.closeFuture().addListener(closed -> site.connections.decrementAndGet());
    if (site.connections.incrementAndGet() > site.maxConnections) {
      end(
          Responses.error(
              ErrorCode.OVERLOADED.because(
                  "the HTTP port has "
                      + site.maxConnections
                      + " connections, which is the limit")));
    } else {
      closeAfter(site.idleTimeout);
    }
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, FullHttpRequest request) {
    if (waiting.size() == MAX_PIPELINED) {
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
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    LOG.debug("the HTTP connection of {} failed: {}", channel.remoteAddress(), cause.toString());
    channel.close();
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
        HttpUtil.isKeepAlive(request)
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
    if (request.decoderResult().isFailure()) {
      throw ErrorCode.BAD_DATA.because(
          "this is no HTTP request that fits the limits: "
              + Names.quote(String.valueOf(request.decoderResult().cause().getMessage())));
    }
    site.guard.checkHost(request.headers());
    if (pathOf(request).equals(SOCKET_PATH)) {
      site.guard.checkOrigin(request.headers());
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
            new SocketConnection(site, channel));
    channel.config().setAutoRead(true);
  }

  private void answer(FullHttpResponse response, boolean keep) {
    routes.release();
    if (!keep || ended) {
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
