package io.pult.testkit;

import io.pult.api.Update;
import io.pult.api.model.Property;
import io.pult.runtime.Subscription;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** A subscription whose updates wait until the test takes them, as for any slow receiver. */
public final class TestSubscription implements AutoCloseable {
  private final Subscription subscription;

  TestSubscription(Subscription subscription) {
    this.subscription = subscription;
  }

  /** The updates since the last call; at first, that includes the first value. */
  public List<Update> take() {
    return Stream.generate(subscription::poll).takeWhile(Objects::nonNull).toList();
  }

  /** The same, as a property's values. */
  public <T> List<T> take(Property<T> property) {
    return take().stream().map(update -> property.decode(update.reading().value())).toList();
  }

  @Override
  public void close() {
    subscription.close();
  }
}
