package io.pult.client;

import io.pult.api.Reading;
import io.pult.api.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * Reads, writes and calls that travel together and are begun in order. Each ends on its own: a
 * batch is no transaction. For one thread.
 */
public final class Batch {
  private final Connector connector;
  private List<Pending<?>> requests = new ArrayList<>();

  Batch(Connector connector) {
    this.connector = connector;
  }

  public CompletableFuture<Reading> read(RemoteProperty property) {
    return add(property, property.reading());
  }

  public CompletableFuture<WriteResult> write(RemoteProperty property, Value value) {
    return add(property, property.writing(value));
  }

  public CompletableFuture<Void> call(RemoteProperty property) {
    return add(property, property.calling());
  }

  /** Sends what has been added, and returns when each has ended. Failures are in their futures. */
  public void send() {
    connector.callBatch(takeAll());
  }

  /** Sends what has been added, and returns at once. Timeouts count from here. */
  public void sendAsync() {
    connector.sendBatch(takeAll());
  }

  private List<Pending<?>> takeAll() {
    List<Pending<?>> sent = requests;
    requests = new ArrayList<>();

    return sent;
  }

  private <T> CompletableFuture<T> add(RemoteProperty property, Pending<T> request) {
    if (!property.belongsTo(connector)) {
      throw new IllegalArgumentException(property + " is a property of another client");
    }
    requests.add(request);
    return request.future();
  }
}
