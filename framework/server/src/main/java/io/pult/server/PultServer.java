package io.pult.server;

import io.pult.api.ErrorCode;
import io.pult.proto.internal.Protocol;
import io.pult.runtime.Controller;
import io.pult.server.internal.Gate;
import io.pult.server.internal.Listener;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Serves one controller on a TCP port. The controller's configuration says where it listens, with
 * what TLS, and for whom. Close it before the controller.
 *
 * <pre>{@code
 * PultServer server = PultServer.builder(controller).port(0).start();
 * }</pre>
 */
public final class PultServer implements AutoCloseable {
  public static final int DEFAULT_PORT = Protocol.DEFAULT_PORT;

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

    private int port = DEFAULT_PORT;
    private int maxConnections;
    private Duration handshakeTimeout;

    private boolean epoll = true;
    private int threads = MAX_THREADS;

    private Builder(Controller controller) {
      this.controller = controller;
      maxConnections = controller.config().limits().totals().connections();
      handshakeTimeout = controller.config().limits().totals().handshake();
    }

    /** The port; 0 takes any that is free. */
    public Builder port(int port) {
      if (port >>> 16 != 0) {
        throw new IllegalArgumentException("a port is 0 to 65535, not " + port);
      }
      this.port = port;
      return this;
    }

    /** In place of the controller's limit. */
    public Builder maxConnections(int count) {
      if (count < 1) {
        throw new IllegalArgumentException(
            "a server must allow a connection at least, not " + count);
      }
      maxConnections = count;
      return this;
    }

    /** How long a new connection may take to say hello, in place of the controller's limit. */
    public Builder handshakeTimeout(Duration timeout) {
      if (timeout.isNegative() || timeout.isZero()) {
        throw new IllegalArgumentException("the handshake's timeout must be above zero");
      }
      handshakeTimeout = timeout;
      return this;
    }

    /** Has the connections share so many threads at most, as on a smaller machine. */
    Builder threads(int count) {
      threads = count;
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
              new Gate(controller, "the controller", maxConnections),
              handshakeTimeout,
              new Handles(),
              new Encodings(),
              ConcurrentHashMap.newKeySet());

      return new PultServer(
          shared,
          Listener.bind(
              shared.gate().address(port),
              "pult-server",
              threads,
              epoll,
              channel -> Connection.accept(shared, channel)));
    }
  }
}
