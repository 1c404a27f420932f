package io.pult.bench.internal;

import io.pult.api.Quality;
import io.pult.api.Reading;
import io.pult.api.model.Property;
import io.pult.client.Batch;
import io.pult.client.PultClient;
import io.pult.client.RemoteProperty;
import io.pult.client.Subscription;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.locks.LockSupport;
import java.util.function.DoubleConsumer;
import org.HdrHistogram.Histogram;

/** Pult through its public client, as a user with a token. */
final class Pult implements Client {
  static final String TOKEN = "pult_benchmark";

  private final PultClient client;
  private final RemoteProperty level;
  private final List<RemoteProperty> numbers = new ArrayList<>();
  private final SplittableRandom random = new SplittableRandom(1);
  private double saved;

  Pult(int port) {
    client = open(port);
    level = property(BenchModel.LEVEL);
  }

  static PultClient open(int port) {
    return PultClient.builder("127.0.0.1:" + port)
        .name("bench")
        .token(TOKEN)
        .timeout(Duration.ofSeconds(PATIENCE_SECONDS))
        .connect();
  }

  @Override
  public double read() {
    return value(level.read());
  }

  @Override
  public void read(DoubleConsumer then) {
    var unused =
        level
            .readAsync()
            .whenComplete(
                (reading, failure) -> then.accept(failure == null ? value(reading) : Double.NaN));
  }

  @Override
  public void readAll(double[] values) {
    Batch batch = client.batch();
    List<CompletableFuture<Reading>> readings = new ArrayList<>(values.length);
    for (int i = 0; i < values.length; i++) {
      readings.add(batch.read(level));
    }
    batch.send();
    Arrays.setAll(values, i -> value(readings.get(i).join()));
  }

  @Override
  public void write(double value) {
    level.write(value);
  }

  @Override
  public void publish(int millis) {
    property(BenchModel.PUBLISH).timeout(Duration.ofMinutes(10)).write(millis);
  }

  @Override
  public void subscribe(Tally tally) {
    property(BenchModel.COUNT)
        .subscribe(update -> tally.update(update.reading().value().asDouble(), update.missed()));
  }

  double[] savedWrites(int millis) throws Exception {
    RemoteProperty property = property(BenchModel.SAVED);
    double[] figures = Driver.time(millis, () -> property.write(++saved));
    Driver.expect(saved, value(property.read()));
    return figures;
  }

  /**
   * From the driver's call of interrupt, through the EQM, to the listener. That asks for the next
   * after a rest, so none is merged and lost to the figures.
   */
  double[] interrupts(int millis, Duration rest) throws Exception {
    Histogram nanos = Driver.histogram();
    CountDownLatch ended = new CountDownLatch(1);
    try (ServerSocket port = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port.setSoTimeout((int) PATIENCE_SECONDS * 1000);
      property(BenchModel.LINE_PORT).write(port.getLocalPort());
      Socket line = port.accept();
      line.setTcpNoDelay(true);
      long began = System.nanoTime();
      Subscription subscription =
          property(BenchModel.RAISED)
              .subscribe(
                  update -> {
                    long now = System.nanoTime();
                    long raised = update.reading().value().asLong();
                    // The present value, which comes first, is from an earlier run.
                    if (raised > began) {
                      nanos.recordValue(now - raised);
                    }
                    if (now - began > millis * 1_000_000L) {
                      ended.countDown();
                    } else {
                      LockSupport.parkNanos(rest.toNanos());
                      Worker.run(() -> line.getOutputStream().write(1));
                    }
                  });
      try (line;
          subscription) {
        await(ended);
      }
    }
    return Driver.percentiles(nanos);
  }

  double[] lateness(Worker.Job load) throws Exception {
    property(BenchModel.TICK).call();
    load.run();
    return property(BenchModel.LATENESS).read().value().asDoubles();
  }

  /** Each read goes to a device taken at random. */
  double[] readsOfAnyDevice(int millis) throws Exception {
    if (numbers.isEmpty()) {
      client
          .list()
          .forEach(device -> numbers.add(client.property(device.name(), BenchModel.NUMBER.name())));
      numbers.forEach(RemoteProperty::read);
    }
    return Driver.time(
        millis,
        () -> {
          int number = random.nextInt(numbers.size());
          Driver.expect(number, value(numbers.get(number).read()));
        });
  }

  private RemoteProperty property(Property<?> property) {
    return client.property("D0", property.name());
  }

  private static double value(Reading reading) {
    return reading.quality() == Quality.GOOD ? reading.value().asDouble() : Double.NaN;
  }
}
