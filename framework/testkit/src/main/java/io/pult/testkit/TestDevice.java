package io.pult.testkit;

import io.pult.api.Action;
import io.pult.api.DeviceDescription;
import io.pult.api.DeviceReport;
import io.pult.api.DeviceState;
import io.pult.api.PultException;
import io.pult.api.Reading;
import io.pult.api.Selector;
import io.pult.api.Trigger;
import io.pult.api.Value;
import io.pult.api.model.Property;
import io.pult.runtime.Endpoint;
import io.pult.runtime.Reply;
import io.pult.runtime.Session;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * A device as one client sees it. A request lets virtual time pass until it has ended, and throws
 * its {@link PultException}. The methods that begin with {@code start} only queue it. Immutable.
 */
public final class TestDevice {
  private final TestController pult;
  private final Session session;
  private final String name;
  private final Selector selector;
  private final Duration timeout;

  TestDevice(
      TestController pult, Session session, String name, Selector selector, Duration timeout) {
    this.pult = pult;
    this.session = session;
    this.name = name;
    this.selector = selector;
    this.timeout = timeout;
  }

  public String name() {
    return name;
  }

  /** The same device, for a virtual accelerator. */
  public TestDevice vacc(int vacc) {
    return new TestDevice(pult, session, name, selector.withVacc(vacc), timeout);
  }

  /** The same device, with parameters. */
  public TestDevice params(long... params) {
    return new TestDevice(
        pult, session, name, Selector.params(params).withVacc(selector.vacc()), timeout);
  }

  public TestDevice timeout(Duration changed) {
    return new TestDevice(pult, session, name, selector, changed);
  }

  /** A value, whatever its quality. */
  public <T> T get(Property<T> property) {
    return property.decode(read(property).value());
  }

  public Reading read(Property<?> property) {
    return read(property.name());
  }

  public Reading read(String property) {
    return pult.await(startRead(property));
  }

  public <T> void set(Property<T> property, T value) {
    write(property.name(), property.encode(value));
  }

  /** Writes words, as {@code pult set} does. */
  public void set(String property, String... words) {
    write(property, endpoint(property).info(Action.WRITE).parse(List.of(words)));
  }

  public void write(String property, Value value) {
    pult.await(startWrite(property, value));
  }

  public void call(Property<Void> property) {
    call(property.name());
  }

  public void call(String property) {
    pult.await(startCall(property));
  }

  public CompletableFuture<Reading> startRead(String property) {
    Result result = new Result();
    session.read(endpoint(property), selector, timeout.toNanos(), result);
    return result.reading;
  }

  /** The future says whether a newer write was carried out in this one's place. */
  public <T> CompletableFuture<Boolean> startSet(Property<T> property, T value) {
    return startWrite(property.name(), property.encode(value));
  }

  public CompletableFuture<Boolean> startWrite(String property, Value value) {
    Result result = new Result();
    session.write(endpoint(property), selector, value, timeout.toNanos(), result);
    return result.done;
  }

  public CompletableFuture<Boolean> startCall(String property) {
    Result result = new Result();
    session.call(endpoint(property), selector, timeout.toNanos(), result);
    return result.done;
  }

  /** Subscribes by change. */
  public TestSubscription subscribe(Property<?> property) {
    return subscribe(property.name(), Trigger.ON_CHANGE);
  }

  public TestSubscription subscribe(String property, Trigger trigger) {
    return new TestSubscription(
        session.subscribe(endpoint(property), selector, trigger, ready -> {}));
  }

  public DeviceState state() {
    return describe().device().state();
  }

  public boolean isOnline() {
    return describe().device().online();
  }

  public DeviceDescription describe() {
    return pult.controller().describe(name);
  }

  /** Its errors, EQM counts and owners. */
  public DeviceReport report() {
    return pult.controller().report(name);
  }

  /** The counts of the EQM with this name. */
  public DeviceReport.EqmTimes eqm(String eqm) {
    List<DeviceReport.EqmTimes> all = report().eqms();
    return all.stream()
        .filter(times -> times.name().equals(eqm))
        .findFirst()
        .orElseThrow(
            () ->
                new AssertionError(
                    name
                        + " has no EQM "
                        + eqm
                        + ", only "
                        + all.stream().map(DeviceReport.EqmTimes::name).toList()));
  }

  private Endpoint endpoint(String property) {
    return pult.controller().endpoint(name, property);
  }

  private static final class Result implements Reply {
    final CompletableFuture<Reading> reading = new CompletableFuture<>();
    final CompletableFuture<Boolean> done = new CompletableFuture<>();

    @Override
    public void value(Reading value) {
      once(reading.complete(value));
    }

    @Override
    public void done(boolean superseded) {
      once(done.complete(superseded));
    }

    @Override
    public void failed(PultException failure) {
      once(reading.completeExceptionally(failure) && done.completeExceptionally(failure));
    }

    private static void once(boolean first) {
      if (!first) {
        throw new AssertionError("a request has ended twice");
      }
    }
  }
}
