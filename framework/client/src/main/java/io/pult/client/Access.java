package io.pult.client;

import io.pult.api.Reading;
import io.pult.api.Selector;
import io.pult.api.Value;
import io.pult.proto.internal.Values;
import io.pult.proto.internal.Wire;
import org.jspecify.annotations.Nullable;

/** A read, write or call. */
abstract class Access<T> extends Pending<T> {

  private final Target target;
  private final Selector selector;
  private final boolean timeoutGiven;

  Access(Target target, Selector selector, long timeoutNanos, Wire.Reply.KindCase expected) {
    super(target.key(), timeoutNanos, expected);
    this.target = target;
    this.selector = selector;
    timeoutGiven = timeoutNanos != Settings.NO_TIMEOUT_GIVEN;
  }

  /**
   * The controller's deadline is a little before ours, so that its TIMEOUT, which names the cause,
   * comes in time.
   */
  private long margin() {
    return Math.min(timeoutNanos / 10, MAX_MARGIN_NANOS);
  }

  /** It is void if it is held up on the way until we have given up. */
  Wire.Access.Builder access(Connection on) {
    Wire.Access.Builder access =
        on.access(target, selector).setNotAfterMicros(on.controllerMicros(deadline - margin()));
    return timeoutGiven
        ? access.setTimeoutMicros(Math.max(1, (timeoutNanos - margin()) / 1000))
        : access;
  }

  static final class Read extends Access<Reading> {
    Read(Target target, Selector selector, long timeoutNanos) {
      super(target, selector, timeoutNanos, Wire.Reply.KindCase.READING);
    }

    @Override
    Wire.Request.Builder encode(Connection on) {
      return Wire.Request.newBuilder().setRead(access(on));
    }

    @Override
    void complete(Reading reading) {
      future().complete(reading);
    }

    @Override
    Reading decode(Wire.Reply reply) {
      return Values.decode(reply.getReading());
    }
  }

  static final class Write extends Access<WriteResult> {
    private final Value value;

    Write(Target target, Selector selector, long timeoutNanos, Value value) {
      super(target, selector, timeoutNanos, Wire.Reply.KindCase.DONE);
      this.value = value;
    }

    @Override
    Wire.Request.Builder encode(Connection on) {
      return Wire.Request.newBuilder().setWrite(access(on).setValue(Values.encode(value)));
    }

    @Override
    WriteResult decode(Wire.Reply reply) {
      return reply.getDone().getSuperseded() ? WriteResult.SUPERSEDED : WriteResult.DONE;
    }
  }

  static final class Call extends Access<Void> {
    Call(Target target, Selector selector, long timeoutNanos) {
      super(target, selector, timeoutNanos, Wire.Reply.KindCase.DONE);
    }

    @Override
    Wire.Request.Builder encode(Connection on) {
      return Wire.Request.newBuilder().setCall(access(on));
    }

    @Override
    @Nullable Void decode(Wire.Reply reply) {
      return null;
    }
  }
}
