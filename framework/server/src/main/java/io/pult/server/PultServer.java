package io.pult.server;

import io.pult.api.ErrorCode;
import io.pult.proto.internal.Protocol;
import io.pult.runtime.Controller;
import io.pult.server.internal.Listener;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.concurrent.ConcurrentHashMap;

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

  private static final int MAX_THREADS = 8;

  private final Shared shared;
  private final Listener listener;

  private PultServer(Shared shared, Listener listener) {
    this.shared = shared;
    this.listener = listener;
  }

  public static Builder builder(Controller controller) {
    return new Builder(controller);
  }

  /** Where it listens, with the port that it got. */
  public InetSocketAddress address() {
    return listener.address();
  }

  /** The open connections, with those that have not said hello yet. */
  public int connections() {
    return shared.connections().size();
  }

  /** Tells each client, closes its connection and ends the threads, within a few seconds. */
  @Override
  public void close() {
    listener.close(
        () ->
            shared
                .connections()
                .forEach(
                    connection ->
                        connection.endSoon(
                            ErrorCode.OFFLINE.because("the controller is stopping"))));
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
      // A transport that wraps the socket, such as TLS, goes ahead of these two handlers.
      return new PultServer(
          shared,
          Listener.bind(
              new InetSocketAddress(host, port),
              "pult-server",
              MAX_THREADS,
              epoll,
              channel ->
                  channel.pipeline().addLast(new FrameDecoder(), new Connection(shared, channel))));
    }
  }
}
