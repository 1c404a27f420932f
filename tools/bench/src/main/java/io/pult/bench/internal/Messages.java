package io.pult.bench.internal;

import io.pult.proto.internal.Wire;

/**
 * The protobuf messages of gRPC and the Netty echo. They are Pult's, so that the payload is the
 * same.
 */
final class Messages {
  private Messages() {}

  static Wire.Request read() {
    return Wire.Request.newBuilder()
        .setId(1)
        .setRead(Wire.Access.newBuilder().setHandle(1))
        .build();
  }

  static Wire.Request write(double value) {
    return Wire.Request.newBuilder()
        .setId(1)
        .setWrite(
            Wire.Access.newBuilder().setHandle(1).setValue(Wire.Value.newBuilder().setReal(value)))
        .build();
  }

  static Wire.Request publish(int millis) {
    return Wire.Request.newBuilder().setCredit(millis).build();
  }

  static Wire.Request subscribe() {
    return Wire.Request.newBuilder().setSubscribe(Wire.Subscribe.getDefaultInstance()).build();
  }

  static Wire.Reply reply(double value) {
    return Wire.Reply.newBuilder()
        .setId(1)
        .setReading(
            Wire.Reading.newBuilder()
                .setValue(Wire.Value.newBuilder().setReal(value))
                .setQuality(Wire.Reading.Quality.GOOD)
                .setTimeMicros(1000 * System.currentTimeMillis()))
        .build();
  }

  static double value(Wire.Reply reply) {
    return reply.getReading().getValue().getReal();
  }

  /** The server's side. */
  static final class Service {
    private final Publisher publisher;
    private volatile double level;

    Service(Publisher publisher) {
      this.publisher = publisher;
    }

    Wire.Reply answer(Wire.Request request) {
      if (request.hasRead()) {
        return reply(level);
      } else if (request.hasWrite()) {
        level = request.getWrite().getValue().getReal();
      } else {
        publisher.start(request.getCredit());
      }
      return Wire.Reply.newBuilder()
          .setId(request.getId())
          .setDone(Wire.Done.getDefaultInstance())
          .build();
    }
  }
}
