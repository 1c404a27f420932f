package io.pult.client;

import io.pult.api.Quality;
import io.pult.api.Reading;
import io.pult.api.Selector;
import io.pult.api.Trigger;
import io.pult.api.Update;
import io.pult.api.Value;
import io.pult.proto.internal.Values;
import io.pult.proto.internal.Wire;

/** A subscription to a property. */
final class UpdateStream extends RemoteStream<Update> {
  /** With one update on its way at a time, all else gathers in the controller, where it is safe. */
  private static final int WINDOW = 1;

  private static final int OVERHEAD_WORDS = 32;

  private final Target target;
  private final Selector selector;
  private final Wire.Subscribe subscribe;
  private final Listener listener;
  private Reading last;

  UpdateStream(
      Connector connector, Target target, Selector selector, Trigger trigger, Listener listener) {
    super(connector, target.key(), WINDOW);
    this.target = target;
    this.selector = selector;
    this.listener = listener;
    subscribe = Values.subscribe(trigger).setCredit(WINDOW).setCreditOnlyIfConsuming(true).build();
    last = new Reading(Value.NONE, Quality.INVALID, 0, selector.vacc(), 0, 0);
  }

  @Override
  Wire.Request.Builder request(Connection on) {
    return Wire.Request.newBuilder()
        .setSubscribe(subscribe.toBuilder().setProperty(on.access(target, selector)));
  }

  @Override
  boolean isLossless(Wire.Opened opened) {
    return opened.getConsuming();
  }

  @Override
  Update decode(Wire.Reply reply) {
    return Values.decode(reply.getUpdate());
  }

  @Override
  void received(Update update) {
    last = update.reading();
  }

  @Override
  Update notice(String problem, boolean lossless) {
    Value value = lossless ? zeros(last.value()) : last.value();
    return new Update(
        new Reading(value, Quality.INVALID, 1000 * System.currentTimeMillis(), last.vacc(), 0, 0),
        0,
        problem);
  }

  @Override
  Update merge(Update older, Update newer) {
    return new Update(newer.reading(), older.missed() + 1 + newer.missed(), newer.problem());
  }

  @Override
  int weigh(Update update) {
    Value value = update.reading().value();
    return OVERHEAD_WORDS
        + (value.kind() == Value.Kind.TEXT ? value.asText().length() / 8 : value.count());
  }

  @Override
  void deliver(Update update, boolean loss) {
    if (loss) {
      listener.disconnected(update);
    } else {
      listener.update(update);
    }
  }

  @Override
  void deliverDenial(Update update) {
    listener.denied(update);
  }

  /** A relative value must not count twice for a listener that sums whatever comes. */
  private static Value zeros(Value like) {
    return switch (like.kind()) {
      case INTEGERS -> Value.of(new long[like.count()]);
      case REALS -> Value.of(new double[like.count()]);
      case TEXT -> Value.of("");
    };
  }
}
