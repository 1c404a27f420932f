package io.pult.client;

import io.pult.api.ErrorCode;
import io.pult.api.PultException;
import io.pult.api.Reading;
import io.pult.proto.internal.Protocol;
import io.pult.proto.internal.Values;
import io.pult.proto.internal.Wire;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A request from its making to its end. Whoever takes it from its connection's table ends it. */
abstract class Pending<T> {
  static final long MAX_MARGIN_NANOS = 100_000_000;

  final String subject;
  volatile long timeoutNanos;
  private final Wire.Reply.KindCase expected;
  private final CompletableFuture<T> future = new CompletableFuture<>();

  // Set by begin, before the connection's table shows the request to other threads.
  int id;
  volatile long deadline;
  @Nullable Connection connection;

  /** The thread of a blocking call, whose future has no dependents; else null. */
  @Nullable Thread caller;

  /** The thread that waits for its batch, and may run its dependents; else null. */
  @Nullable Thread sender;

  /** Where it ends in the connection's byte stream; 0 until it is written. */
  volatile long endOffset;

  Pending(String subject, long timeoutNanos, Wire.Reply.KindCase expected) {
    this.subject = subject;
    this.timeoutNanos = Settings.orDefault(timeoutNanos);
    this.expected = expected;
  }

  static <T> Pending<T> of(
      String subject,
      long timeoutNanos,
      Wire.Request.Builder request,
      Wire.Reply.KindCase expected,
      Function<Wire.Reply, T> decoder) {
    return new Pending<>(subject, timeoutNanos, expected) {
      @Override
      Wire.Request.Builder encode(Connection on) {
        return request;
      }

      @Override
      T decode(Wire.Reply reply) {
        return decoder.apply(reply);
      }
    };
  }

  abstract Wire.Request.Builder encode(Connection on);

  abstract @Nullable T decode(Wire.Reply reply);

  Wire.Request begin(Connection on, long now) {
    connection = on;
    deadline = now + timeoutNanos;
    id = on.nextId();
    return encode(on).setId(id).build();
  }

  /** The controller says that the property's own timeout is longer, and how much is left of it. */
  void extend(long micros) {
    timeoutNanos = 1000 * Math.min(micros, Protocol.MAX_TIMEOUT_MICROS);
    deadline = System.nanoTime() + timeoutNanos + MAX_MARGIN_NANOS;
  }

  CompletableFuture<T> future() {
    return future;
  }

  void complete(Wire.Reply reply) {
    if (reply.hasError()) {
      fail(Values.decode(reply.getError()));
    } else if (reply.getKindCase() != expected) {
      unexpected(reply.getKindCase());
    } else {
      try {
        future.complete(decode(reply));
      } catch (IllegalArgumentException e) {
        fail(
            new PultException(
                ErrorCode.INTERNAL, "the controller's reply is faulty: " + e.getMessage(), e));
      }
    }
  }

  void complete(Reading reading) {
    unexpected(Wire.Reply.KindCase.READING);
  }

  private void unexpected(Wire.Reply.KindCase kind) {
    fail(ErrorCode.INTERNAL.because("the controller sent " + kind + " in place of " + expected));
  }

  void fail(PultException error) {
    future.completeExceptionally(error);
  }

  void awaitFuture() {
    if (connection != null && !future.isDone()) {
      connection.awaitFuture(this);
    }
  }

  /** The result of a blocking call that has ended. */
  T result() {
    try {
      return future.join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof PultException error) {
        // Made on whichever thread ended the request; the caller's stack tells more.
        error.setStackTrace(new Throwable().getStackTrace());
        throw error;
      }
      throw e;
    }
  }
}
