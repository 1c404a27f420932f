package io.pult.server.internal;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPromise;
import io.netty.channel.socket.SocketChannel;
import io.netty.handler.codec.ByteToMessageDecoder;
import io.netty.handler.ssl.SslHandler;
import io.netty.util.NetUtil;
import io.netty.util.ReferenceCountUtil;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.pult.api.ErrorCode;
import io.pult.api.PultException;
import io.pult.api.internal.Tls;
import io.pult.runtime.Controller;
import io.pult.runtime.access.Security;
import io.pult.runtime.access.TlsConfig;
import java.net.InetSocketAddress;
import java.security.cert.CertificateException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.security.auth.x500.X500Principal;
import org.jspecify.annotations.Nullable;

/**
 * The way in to one port, whatever its protocol: the address, the count of connections, TLS and
 * login.
 */
@SuppressWarnings("FutureReturnValueIgnored") // Listeners are added for their effect.
public final class Gate {
  /** So many connections over the limit are told why; further ones are just closed. */
  private static final int MAX_TURNED_AWAY = 128;

  private static final int MAX_WAITING_HANDSHAKES = 4096;
  private static final int KEPT_TLS_SESSIONS = 256;

  /** The first byte of TLS. Neither a hello's length nor a method of HTTP begins with it. */
  private static final byte TLS_HANDSHAKE = 22;

  /** Handshakes take milliseconds, which the network threads owe to the clients that are in. */
  private static final Executor HANDSHAKES =
      new ThreadPoolExecutor(
          0,
          1,
          10,
          TimeUnit.SECONDS,
          new LinkedBlockingQueue<>(MAX_WAITING_HANDSHAKES),
          new DefaultThreadFactory("pult-tls", true));

  private final Controller controller;
  private final Security security;
  private final Places places;
  private final Semaphore turnedAway = new Semaphore(MAX_TURNED_AWAY);
  private final @Nullable SSLContext tls;

  /** Reads the files of TLS, if the controller has any; throws ConfigException. */
  public Gate(Controller controller, String name, int maxConnections) {
    this.controller = controller;
    security = controller.config().security();
    places =
        new Places(
            name, maxConnections, controller.config().limits().totals().connectionsPerHost());
    tls = security.tls().map(TlsConfig::load).orElse(null);
    if (tls != null) {
      tls.getServerSessionContext().setSessionCacheSize(KEPT_TLS_SESSIONS);
    }
  }

  public static String peer(SocketChannel channel) {
    InetSocketAddress peer = channel.remoteAddress();
    return peer == null ? "" : NetUtil.toSocketAddressString(peer);
  }

  public InetSocketAddress address(int port) {
    return new InetSocketAddress(security.listen(), port);
  }

  public boolean hasTls() {
    return tls != null;
  }

  /**
   * Counts a new connection and sets up its TLS. Returns the refusal to tell it, if it is one too
   * many.
   */
  public Optional<PultException> admit(SocketChannel channel) {
    InetSocketAddress peer = channel.remoteAddress();
    Optional<PultException> refusal =
        peer == null
            ? Optional.of(ErrorCode.OFFLINE.because("the client has gone"))
            : places.take(peer.getAddress());
    if (peer != null && refusal.isEmpty()) {
      channel.closeFuture().addListener(closed -> places.give(peer.getAddress()));
    } else if (turnedAway.tryAcquire()) {
      channel.closeFuture().addListener(closed -> turnedAway.release());
    } else {
      channel.close();
    }
    if (tls != null) {
      channel.pipeline().addFirst(new Detector(tls));
    }
    return refusal;
  }

  /** Throws DENIED if the client ought to use TLS, and does not. */
  public void requireTls(SocketChannel channel, String clientName) {
    if (tls != null && channel.pipeline().get(SslHandler.class) == null) {
      throw controller.deny(
          clientName, peer(channel), "this controller takes only connections with TLS");
    }
  }

  /**
   * The user whom a connection proves, by a token or its certificate.
   *
   * @throws PultException DENIED
   */
  public String identify(SocketChannel channel, String token, String clientName) {
    requireTls(channel, clientName);
    return controller.identify(token, subject(channel), clientName, peer(channel));
  }

  private boolean asksForCertificates() {
    return security.tls().filter(files -> !files.clientAuthorities().isEmpty()).isPresent();
  }

  private Optional<X500Principal> subject(SocketChannel channel) {
    if (!asksForCertificates()) {
      return Optional.empty();
    }
    try {
      return Optional.of(
          (X500Principal)
              channel.pipeline().get(SslHandler.class).engine().getSession().getPeerPrincipal());
    } catch (SSLPeerUnverifiedException e) {
      // It showed none: one that is not trusted fails the handshake.
      return Optional.empty();
    }
  }

  /**
   * Delays the close after a failed handshake: a client that is still writing would be reset, and
   * miss the alert.
   */
  private static final class Linger extends ChannelDuplexHandler {
    private final SslHandler tls;
    private boolean closing;

    Linger(SslHandler tls) {
      this.tls = tls;
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object bytes) {
      if (closing) {
        ReferenceCountUtil.release(bytes);
      } else {
        context.fireChannelRead(bytes);
      }
    }

    @Override
    public void close(ChannelHandlerContext context, ChannelPromise promise) {
      if (tls.handshakeFuture().cause() == null || !context.channel().isActive()) {
        context.close(promise);
      } else {
        closing = true;
        context.executor().schedule(() -> context.close(promise), 1, TimeUnit.SECONDS);
      }
    }
  }

  /**
   * Lets a client without TLS through to its protocol, so that {@link #identify} can tell it why
   * not.
   */
  private final class Detector extends ByteToMessageDecoder {
    private final SSLContext context;

    Detector(SSLContext context) {
      this.context = context;
    }

    @Override
    protected void decode(ChannelHandlerContext place, ByteBuf in, List<Object> out) {
      if (in.getByte(in.readerIndex()) != TLS_HANDSHAKE) {
        place.pipeline().remove(this);
        return;
      }
      SSLEngine engine = context.createSSLEngine();
      engine.setUseClientMode(false);
      engine.setEnabledProtocols(new String[] {Tls.PROTOCOL});
      engine.setWantClientAuth(asksForCertificates());
      SslHandler handler = new SslHandler(engine, HANDSHAKES);
      handler.setHandshakeTimeoutMillis(
          controller.config().limits().totals().handshake().toMillis());
      String peer = peer((SocketChannel) place.channel());
      handler.handshakeFuture().addListener(done -> noteFailure(peer, done.cause()));
      place.pipeline().addFirst(new Linger(handler)).replace(this, null, handler);
    }

    private void noteFailure(String peer, @Nullable Throwable failure) {
      for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
        if (cause instanceof CertificateException) {
          controller.deny(
              "", peer, "the client's certificate is not trusted: " + cause.getMessage());
          return;
        }
      }
    }
  }
}
