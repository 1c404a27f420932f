package io.pult.console;

import io.netty.channel.socket.SocketChannel;
import io.netty.util.NetUtil;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.pult.runtime.Controller;
import io.pult.runtime.Session;
import io.pult.server.Authenticator;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/** What all connections of one server share. */
final class Site {
  /** Of a request's body, and of a WebSocket message. */
  static final int MAX_MESSAGE_BYTES = 1 << 20;

  final Controller controller;
  final Guard guard;
  final Assets assets;
  final int maxConnections;
  final Duration idleTimeout;
  final AtomicInteger connections = new AtomicInteger();
  final Set<SocketConnection> sockets = ConcurrentHashMap.newKeySet();

  /** The HTTP answers so far, by status. */
  final Map<Integer, LongAdder> answers = new ConcurrentHashMap<>();

  /** For files and metrics, which may block. Each connection has one task here at most. */
  final ExecutorService worker =
      Executors.newSingleThreadExecutor(new DefaultThreadFactory("pult-http-files", true));

  private final Authenticator authenticator;

  /** Only for the worker. */
  private @Nullable Metrics metrics;

  Site(
      Controller controller,
      Authenticator authenticator,
      List<String> names,
      int maxConnections,
      Duration idleTimeout) {
    this.controller = controller;
    this.authenticator = authenticator;
    this.maxConnections = maxConnections;
    this.idleTimeout = idleTimeout;
    guard = new Guard(names);
    assets = new Assets(controller);
  }

  /** The one place where a token is checked, for HTTP and WebSocket alike. Throws DENIED. */
  String user(String token, SocketChannel channel) {
    return authenticator.user(token, channel.remoteAddress());
  }

  Session connect(String client, String user, SocketChannel channel, Runnable onExpired) {
    return controller.connect(
        client, user, NetUtil.toSocketAddressString(channel.remoteAddress()), onExpired);
  }

  Duration lease() {
    return controller.config().limits().lease();
  }

  /** Only on the worker. */
  String scrape() {
    if (metrics == null) {
      metrics = new Metrics(this);
    }
    return metrics.scrape();
  }

  void close() {
    if (!worker.isShutdown()) {
      worker.execute(
          () -> {
            if (metrics != null) {
              metrics.close();
            }
          });
      worker.shutdown();
    }
  }
}
