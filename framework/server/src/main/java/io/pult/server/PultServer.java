package io.pult.server;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollChannelOption;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.pult.api.ErrorCode;
import io.pult.proto.internal.Protocol;
import io.pult.runtime.Controller;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;

/**
 * Serves one controller on a TCP port. Close it before the controller.
 *
 * <pre>{@code
 * PultServer server = PultServer.builder(controller).port(0).start();
 * }</pre>
 */
public final class PultServer implements AutoCloseable {
  public static final int DEFAULT_PORT = Protocol.DEFAULT_PORT;
  public static final int DEFAULT_MAX_CONNECTIONS = 2048;
  public static final Duration DEFAULT_HANDSHAKE_TIMEOUT = Duration.ofSeconds(5);

  private static final long STOP_SECONDS = 2;
  private static final int MAX_THREADS = 8;
  private static final WriteBufferWaterMark SEND_BUFFER =
      new WriteBufferWaterMark(16 * 1024, 64 * 1024);

  /** The kernel would hold megabytes for a slow receiver, all of them growing old. */
  private static final long KERNEL_UNSENT_BYTES = 128 * 1024;

  private final Shared shared;
  private final EventLoopGroup threads;
  private final Channel listener;
  private final InetSocketAddress address;

  private PultServer(Shared shared, EventLoopGroup threads, Channel listener) {
    this.shared = shared;
    this.threads = threads;
    this.listener = listener;
    address = (InetSocketAddress) listener.localAddress();
  }

  public static Builder builder(Controller controller) {
    return new Builder(controller);
  }

  /** Where it listens, with the port that it got. */
  public InetSocketAddress address() {
    return address;
  }

  /** The open connections, with those that have not said hello yet. */
  public int connections() {
    return shared.connections().size();
  }

  /** Tells each client, closes its connection and ends the threads, within a few seconds. */
  @Override
  public void close() {
    if (!threads.isShuttingDown()) {
      listener.close().awaitUninterruptibly(STOP_SECONDS, TimeUnit.SECONDS);
      shared
          .connections()
          .forEach(
              connection ->
                  connection.endSoon(ErrorCode.OFFLINE.because("the controller is stopping")));
      // A loop that is shutting down closes its channels before it runs the tasks that wait.
      threads.forEach(
          loop -> loop.submit(() -> {}).awaitUninterruptibly(STOP_SECONDS, TimeUnit.SECONDS));
      stop(threads);
    }
  }

  private static void stop(EventLoopGroup threads) {
    threads
        .shutdownGracefully(0, STOP_SECONDS, TimeUnit.SECONDS)
        .awaitUninterruptibly(STOP_SECONDS, TimeUnit.SECONDS);
  }

  /** The settings of a server. */
  public static final class Builder {
    private final Controller controller;
    private InetAddress host = InetAddress.getLoopbackAddress();
    private int port = DEFAULT_PORT;
    private int maxConnections = DEFAULT_MAX_CONNECTIONS;
    private Duration handshakeTimeout = DEFAULT_HANDSHAKE_TIMEOUT;
    private Authenticator authenticator = Authenticator.NONE;
    private boolean epoll = true;

    private Builder(Controller controller) {
      this.controller = controller;
    }

    /** The address to listen on; loopback by default. */
    public Builder host(InetAddress host) {
      this.host = host;
      return this;
    }

    /** The port; 0 takes any that is free. */
    public Builder port(int port) {
      if (port >>> 16 != 0) {
        throw new IllegalArgumentException("a port is 0 to 65535, not " + port);
      }
      this.port = port;
      return this;
    }

    public Builder maxConnections(int count) {
      if (count < 1) {
        throw new IllegalArgumentException(
            "a server must allow a connection at least, not " + count);
      }
      maxConnections = count;
      return this;
    }

    /** How long a new connection may take to say hello. */
    public Builder handshakeTimeout(Duration timeout) {
      if (timeout.isNegative() || timeout.isZero()) {
        throw new IllegalArgumentException("the handshake's timeout must be above zero");
      }
      handshakeTimeout = timeout;
      return this;
    }

    public Builder authenticator(Authenticator authenticator) {
      this.authenticator = authenticator;
      return this;
    }

    /** Takes NIO, as on a machine that has no epoll. */
    Builder withoutEpoll() {
      epoll = false;
      return this;
    }

    /**
     * Listens. Clients are served when this returns.
     *
     * @throws IOException naming the address and the cause, such as a port in use
     */
    public PultServer start() throws IOException {
      Shared shared =
          new Shared(
              controller,
              authenticator,
              maxConnections,
              handshakeTimeout,
              new Handles(controller),
              new Encodings(),
              ConcurrentHashMap.newKeySet());
      boolean onEpoll = epoll && Epoll.isAvailable();
      EventLoopGroup threads =
          new MultiThreadIoEventLoopGroup(
              Math.min(MAX_THREADS, Runtime.getRuntime().availableProcessors()),
              new DefaultThreadFactory("pult-server"),
              onEpoll ? EpollIoHandler.newFactory() : NioIoHandler.newFactory());
      ServerBootstrap bootstrap =
          new ServerBootstrap()
              .group(threads)
              .channel(onEpoll ? EpollServerSocketChannel.class : NioServerSocketChannel.class)
              .option(ChannelOption.SO_REUSEADDR, true)
              .childOption(ChannelOption.TCP_NODELAY, true)
              .childOption(ChannelOption.WRITE_BUFFER_WATER_MARK, SEND_BUFFER)
              .childHandler(
                  new ChannelInitializer<SocketChannel>() {
                    @Override
                    protected void initChannel(SocketChannel channel) {
                      // A transport that wraps the socket, such as TLS, goes ahead of these two.
                      channel
                          .pipeline()
                          .addLast(new FrameDecoder(), new Connection(shared, channel));
                    }
                  });
      if (onEpoll) {
        bootstrap.childOption(EpollChannelOption.TCP_NOTSENT_LOWAT, KERNEL_UNSENT_BYTES);
      }
      ChannelFuture bound = bootstrap.bind(host, port).awaitUninterruptibly();
      if (!bound.isSuccess()) {
        stop(threads);
        String cause = String.valueOf(bound.cause().getMessage()).replaceFirst("^bind\\(.*: ", "");
        throw new IOException(
            "cannot listen on " + host.getHostAddress() + ":" + port + ": " + cause, bound.cause());
      }
      return new PultServer(shared, threads, bound.channel());
    }
  }
}
