package io.pult.client;

import io.pult.api.ErrorCode;
import io.pult.api.PultException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.function.UnaryOperator;

/**
 * The clients of a facility: one for each address, made in the background when it is first needed.
 */
final class Connections {
  private final UnaryOperator<PultClient.Builder> settings;

  // Guarded by this.
  private final Map<String, CompletableFuture<PultClient>> clients = new HashMap<>();
  private boolean closed;

  Connections(UnaryOperator<PultClient.Builder> settings) {
    this.settings = settings;
  }

  /** An attempt that failed is made again. Each has a thread, so that none waits for another. */
  synchronized CompletableFuture<PultClient> to(String address) {
    if (closed) {
      throw new NoConnectionException("the facility's client is closed", false);
    }
    CompletableFuture<PultClient> client = clients.get(address);
    if (client == null || client.isCompletedExceptionally()) {
      Executor thread = task -> Callbacks.daemon("pult-client-connect", task).start();
      client = CompletableFuture.supplyAsync(() -> connect(address), thread);
      clients.put(address, client);
    }
    return client;
  }

  synchronized List<PultClient> made() {
    return clients.values().stream()
        .filter(client -> client.isDone() && !client.isCompletedExceptionally())
        .map(CompletableFuture::join)
        .toList();
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A client that was never made needs no closing.
  void close() {
    List<CompletableFuture<PultClient>> all;
    synchronized (this) {
      closed = true;
      all = List.copyOf(clients.values());
    }
    all.forEach(client -> client.thenAccept(PultClient::close));
  }

  static PultException cause(Throwable failure) {
    Throwable cause = failure instanceof CompletionException ? failure.getCause() : failure;
    return cause instanceof PultException named
        ? named
        : new PultException(ErrorCode.INTERNAL, String.valueOf(cause), cause);
  }

  private PultClient connect(String address) {
    PultClient.Builder builder;
    try {
      builder = PultClient.builder(address);
    } catch (IllegalArgumentException e) {
      throw new NoConnectionException("no connection: " + e.getMessage(), false);
    }
    return settings.apply(builder).connect();
  }
}
