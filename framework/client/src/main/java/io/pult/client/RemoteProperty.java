package io.pult.client;

import io.pult.api.Reading;
import io.pult.api.Selector;
import io.pult.api.Trigger;
import io.pult.api.Value;
import io.pult.api.history.HistoryPage;
import io.pult.api.history.HistoryQuery;
import io.pult.proto.internal.Histories;
import io.pult.proto.internal.Values;
import io.pult.proto.internal.Wire;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;

/**
 * A property of a device, with the parameters, accelerator and timeout of its requests. Immutable:
 * keep it, and share it between threads. Its requests fail with {@link PultException}.
 */
public final class RemoteProperty {
  private final Connector connector;
  private final Target target;
  private final Selector selector;
  private final long timeoutNanos;

  RemoteProperty(Connector connector, Target target, Selector selector, long timeoutNanos) {
    this.connector = connector;
    this.target = target;
    this.selector = selector;
    this.timeoutNanos = timeoutNanos;
  }

  /** The same property with other parameters and accelerator. */
  public RemoteProperty select(Selector changed) {
    return new RemoteProperty(connector, target, changed, timeoutNanos);
  }

  public RemoteProperty params(long... params) {
    return select(Selector.params(params).withVacc(selector.vacc()));
  }

  public RemoteProperty vacc(int vacc) {
    return select(selector.withVacc(vacc));
  }

  /** The same property with another timeout than the client's: above zero, 10 minutes at most. */
  public RemoteProperty timeout(Duration timeout) {
    return new RemoteProperty(connector, target, selector, Settings.checkTimeout(timeout));
  }

  public Reading read() {
    return connector.call(reading());
  }

  public CompletableFuture<Reading> readAsync() {
    return connector.callAsync(reading());
  }

  /**
   * Returns after the EQM has run. After TIMEOUT it may have begun, but it does not linger in a
   * queue.
   */
  public WriteResult write(Value value) {
    return connector.call(writing(value));
  }

  public WriteResult write(long integer) {
    return write(Value.of(integer));
  }

  public WriteResult write(double real) {
    return write(Value.of(real));
  }

  /** Writes a text, a character array, or an enum by its name. */
  public WriteResult write(String text) {
    return write(Value.of(text));
  }

  public CompletableFuture<WriteResult> writeAsync(Value value) {
    return connector.callAsync(writing(value));
  }

  /** Calls a property of class N, and returns after its EQM has run. */
  public void call() {
    connector.call(calling());
  }

  public CompletableFuture<Void> callAsync() {
    return connector.callAsync(calling());
  }

  /** Subscribes to each change of value or quality. */
  public Subscription subscribe(Listener listener) {
    return subscribe(Trigger.ON_CHANGE, listener);
  }

  /**
   * Subscribes, and returns once the controller has agreed. The present value comes first. A slow
   * listener gets the newest value and the number that it missed, or for a consuming property all
   * that has gathered.
   */
  public Subscription subscribe(Trigger trigger, Listener listener) {
    return connector.open(
        new UpdateStream(connector, target, selector, trigger, listener), timeoutNanos);
  }

  /**
   * Reads a page of the past from the controller's archive. The page has the query for the next.
   */
  public HistoryPage history(HistoryQuery query) {
    Wire.Access.Builder access =
        Values.access(selector).setDevice(target.device()).setProperty(target.property());
    return connector.call(
        Pending.of(
            target.key(),
            timeoutNanos,
            Wire.Request.newBuilder().setHistory(Histories.encode(query).setProperty(access)),
            Wire.Reply.KindCase.HISTORY,
            reply -> Histories.decode(reply.getHistory(), query)));
  }

  @Override
  public String toString() {
    return target.key();
  }

  boolean belongsTo(Connector other) {
    return connector == other;
  }

  Pending<Reading> reading() {
    return new Access.Read(target, selector, timeoutNanos);
  }

  Pending<WriteResult> writing(Value value) {
    return new Access.Write(target, selector, timeoutNanos, value);
  }

  Pending<Void> calling() {
    return new Access.Call(target, selector, timeoutNanos);
  }
}
