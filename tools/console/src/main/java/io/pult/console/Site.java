package io.pult.console;

import io.netty.channel.socket.SocketChannel;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.pult.runtime.Controller;
import io.pult.runtime.Session;
import io.pult.server.internal.Gate;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What all connections of one server share. */
final class Site {
  /** Of a request's body, and of a WebSocket message. */
  static final int MAX_MESSAGE_BYTES = 1 << 20;

  final Controller controller;
  final Guard guard;
  final Assets assets;
  final Gate gate;
  final Duration idleTimeout;
  final AtomicInteger connections = new AtomicInteger();
  final Set<SocketConnection> sockets = ConcurrentHashMap.newKeySet();

  /** The HTTP answers so far, by status. */
  final Map<Integer, LongAdder> answers = new ConcurrentHashMap<>();

  /** For files and metrics, which may block. Each connection has one task here at most. */
  final ExecutorService worker =
      Executors.newSingleThreadExecutor(new DefaultThreadFactory("pult-http-files", true));

  /** Only for the worker. */
  private @Nullable Metrics metrics;

  Site(Controller controller, List<String> names, int maxConnections, Duration idleTimeout) {

    this.controller = controller;
    gate = new Gate(controller, "the HTTP port", maxConnections);
    this.idleTimeout = idleTimeout;
    guard =
        new Guard(
            controller,
            Stream.concat(
                    names.stream(),
                    controller.config().security().tls().stream()
                        .flatMap(tls -> tls.hostNames().stream()))
                .toList());
    assets = new Assets(controller);
  }

  /** The one place where a client logs in, for HTTP and WebSocket alike. Throws DENIED. */
  Session connect(String client, String token, SocketChannel channel, Runnable onExpired) {
    return controller.connect(
        client, gate.identify(channel, token, client), Gate.peer(channel), onExpired);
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
