package io.pult.console;

import io.netty.util.NetUtil;
import io.pult.api.ErrorCode;
import io.pult.runtime.Controller;
import io.pult.server.internal.Listener;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;

/**
 * Serves one controller over HTTP. The controller's configuration says where it listens, with what
 * TLS, and for whom. Close it before the controller.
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
    return (site.gate.hasTls() ? "https://" : "http://")
        + NetUtil.toSocketAddressString(address())
        + "/";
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

    private int port = DEFAULT_PORT;
    private List<String> names = List.of();
    private int maxConnections = DEFAULT_MAX_CONNECTIONS;
    private Duration idleTimeout = DEFAULT_IDLE_TIMEOUT;

    private Builder(Controller controller) {
      this.controller = controller;
    }

    /** The port; 0 takes any that is free. */
    public Builder port(int port) {
      this.port = port;
      return this;
    }

    /**
     * The host names by which clients may call it. Addresses, {@code localhost} and the names in
     * its certificate always do.
     */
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

    /**
     * Listens. The HTTP codec loads with the first connection, and Micrometer with the first
     * scrape.
     *
     * @throws IOException naming the address and the cause, such as a port in use
     */
    public ConsoleServer start() throws IOException {
      Site site = new Site(controller, names, maxConnections, idleTimeout);

      return new ConsoleServer(
          site,
          Listener.bind(
              site.gate.address(port),
              "pult-http",
              MAX_THREADS,
              true,
              channel -> HttpConnection.install(site, channel)));
    }
  }
}
