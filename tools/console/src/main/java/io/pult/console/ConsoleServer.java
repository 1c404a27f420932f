package io.pult.console;

import io.netty.util.NetUtil;
import io.pult.api.ErrorCode;
import io.pult.runtime.Controller;
import io.pult.server.Authenticator;
import io.pult.server.internal.Listener;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;

/**
 * Serves one controller over HTTP. Close it before the controller.
 *
 * <pre>{@code
 * ConsoleServer console = ConsoleServer.builder(controller).port(0).start();
 * }</pre>
 */
public final class ConsoleServer implements AutoCloseable {
  public static final int DEFAULT_PORT = 7411;
  public static final int DEFAULT_MAX_CONNECTIONS = 256;
  public static final Duration DEFAULT_IDLE_TIMEOUT = Duration.ofSeconds(10);

  private static final int MAX_THREADS = 2;

  private final Site site;
  private final Listener listener;

  private ConsoleServer(Site site, Listener listener) {
    this.site = site;
    this.listener = listener;
  }

  public static Builder builder(Controller controller) {
    return new Builder(controller);
  }

  /** Where it listens, with the port that it got. */
  public InetSocketAddress address() {
    return listener.address();
  }

  /** The console's address, for a browser. */
  public String url() {
    return "http://" + NetUtil.toSocketAddressString(address()) + "/";
  }

  /** Tells each WebSocket, closes every connection and ends the threads, within a few seconds. */
  @Override
  public void close() {
    listener.close(
        () ->
            site.sockets.forEach(
                socket -> socket.endSoon(ErrorCode.OFFLINE.because("the controller is stopping"))));
    site.close();
  }

  /** The settings of a server. */
  public static final class Builder {
    private final Controller controller;
    private InetAddress host = InetAddress.getLoopbackAddress();
    private int port = DEFAULT_PORT;
    private List<String> names = List.of();
    private int maxConnections = DEFAULT_MAX_CONNECTIONS;
    private Duration idleTimeout = DEFAULT_IDLE_TIMEOUT;
    private Authenticator authenticator = Authenticator.NONE;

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
      this.port = port;
      return this;
    }

    /** The host names by which clients may call it. Addresses and {@code localhost} always do. */
    public Builder names(List<String> names) {
      this.names = List.copyOf(names);
      return this;
    }

    public Builder maxConnections(int count) {
      maxConnections = count;
      return this;
    }

    /** How long a connection may take to send a request or hello, or to take an answer. */
    public Builder idleTimeout(Duration timeout) {
      idleTimeout = timeout;
      return this;
    }

    public Builder authenticator(Authenticator authenticator) {
      this.authenticator = authenticator;
      return this;
    }

    /**
     * Listens. The HTTP codec loads with the first connection, and Micrometer with the first
     * scrape.
     *
     * @throws IOException naming the address and the cause, such as a port in use
     */
    public ConsoleServer start() throws IOException {
      Site site = new Site(controller, authenticator, names, maxConnections, idleTimeout);
      // A transport that wraps the socket, such as TLS, goes ahead of the handlers that this adds.
      return new ConsoleServer(
          site,
          Listener.bind(
              new InetSocketAddress(host, port),
              "pult-http",
              MAX_THREADS,
              true,
              channel -> HttpConnection.install(site, channel)));
    }
  }
}
