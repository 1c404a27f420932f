package io.pult.server;

import static io.pult.server.Loopback.patiently;
import static io.pult.server.RawClient.access;
import static io.pult.server.RawClient.request;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pult.api.Value;
import io.pult.client.PultClient;
import io.pult.client.RemoteProperty;
import io.pult.proto.internal.Wire;
import io.pult.runtime.Limits;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OverloadTest {
  private static final int MEBIBYTE = 1 << 20;
  private static final Limits LIMITS = Limits.DEFAULT.withLease(Duration.ofMinutes(5));

  private Loopback loopback;

  @AfterEach
  void close() throws Exception {
    loopback.close();
  }

  /**
   * The flood never pauses and reads all its replies, so the other client is served only if turns
   * are fair.
   */
  @ParameterizedTest
  @ValueSource(strings = {"reads", "writes", "subscriptions", "descriptions", "large reads"})
  void oneFloodingClientCannotStarveAnotherOnItsThread(String kind) throws Exception {
    loopback = new Loopback(LIMITS, builder -> builder.threads(1));
    RawClient flooder = loopback.raw();
    AtomicBoolean flooding = new AtomicBoolean(true);
    AtomicInteger id = new AtomicInteger(1);
    CompletableFuture<Void> sending =
        inBackground(
            () -> {
              while (flooding.get()) {
                flooder.send(
                    Stream.generate(() -> flood(kind, id.incrementAndGet()))
                        .limit(500)
                        .flatMap(List::stream)
                        .toArray(Wire.Request.Builder[]::new));
              }
            });
    CompletableFuture<Void> reading =
        inBackground(
            () -> flooder.socket.getInputStream().transferTo(OutputStream.nullOutputStream()));
    patiently().until(() -> id.get() > 2000);

    PultClient other = loopback.client("other");
    AtomicLong seen = new AtomicLong();
    other.property("R1", "LEVEL").subscribe(update -> seen.set(update.reading().value().asLong()));
    for (int i = 1; i <= 20; i++) {
      other.property("R1", "LEVEL").write(i);
      other.property("R1", "LONG").call();
      assertThat(other.property("R1", "LEVEL").read().value().asLong()).isEqualTo(i);
    }
    patiently().until(() -> seen.get() == 20);
    assertThat(sending).isNotDone();
    assertThat(reading).isNotDone();
    flooding.set(false);
  }

  @Test
  void unfinishedLargeFramesShareOneBudgetAndSmallRequestsGoOn() throws IOException {
    start(2 * MEBIBYTE, 100);
    byte[] header = {0, 0x10, 0, 0};
    List<RawClient> holders = List.of(loopback.raw(), loopback.raw());
    for (RawClient holder : holders) {
      holder.send(header);
    }
    patiently().until(() -> used() > MEBIBYTE);
    RawClient third = loopback.raw();
    third.send(header);
    assertThat(third.lastWords())
        .isEqualTo(
            "OVERLOADED: the controller's 2 MiB for large requests and replies are in use, which is the limit");
    RemoteProperty level = loopback.client("small").property("R1", "LEVEL");
    level.write(7);
    assertThat(level.read().value().asLong()).isEqualTo(7);

    for (RawClient holder : holders) {
      holder.close();
    }
    patiently().until(() -> used() == 0);
    loopback.client("large").property("R1", "WAVE0").write(Value.of(new double[Rig.POINTS]));
  }

  @Test
  void aClientThatLeavesRepliesUnreadGoesWhenMemoryRunsOut() throws IOException {
    start(32 * 1024, 100);
    RawClient deaf = loopback.raw();
    deaf.send(
        IntStream.rangeClosed(1, 1000)
            .mapToObj(id -> RawClient.read(id, "WAVE0"))
            .toArray(Wire.Request.Builder[]::new));
    patiently().until(() -> loopback.server.connections() == 0 && used() == 0);
    assertThat(loopback.client("next").list()).hasSize(1);
  }

  @Test
  void valuesThatWaitForALinkTakeAQuarterOfTheBudgetAtMost() {
    start(4 * MEBIBYTE, 100);
    PultClient client = loopback.client("writer");
    CompletableFuture<?> hold = client.property("R1", "HOLD").callAsync();
    loopback.rig.held.join();
    RemoteProperty pattern = client.property("R1", "PATTERN");
    Value points = Value.of(new double[Rig.POINTS]);
    CompletableFuture<?>[] waiting =
        Stream.generate(() -> pattern.writeAsync(points))
            .limit(16)
            .toArray(CompletableFuture<?>[]::new);
    assertThatThrownBy(() -> pattern.write(points)).hasMessageContaining("more than 1 MiB");
    CompletableFuture<?> others =
        loopback.client("other").property("R1", "PATTERN").writeAsync(points);
    loopback.rig.release.complete(null);
    CompletableFuture.allOf(CompletableFuture.allOf(waiting), hold, others).join();
    patiently().until(() -> used() == 0);
  }

  @Test
  void subscriptionsAreLimitedOverAllClientsAndComeBackWhenOneGoes() {
    start(MEBIBYTE, 2);
    PultClient first = loopback.client("first");
    first.property("R1", "LEVEL").subscribe(update -> {});
    first.property("R1", "SPEED").subscribe(update -> {});
    RemoteProperty level = loopback.client("second").property("R1", "LEVEL");
    assertThatThrownBy(() -> level.subscribe(update -> {}))
        .hasMessage("the controller has 2 subscriptions, which is the limit");
    first.close();
    patiently().ignoreExceptions().until(() -> level.subscribe(update -> {}) != null);
  }

  private static List<Wire.Request.Builder> flood(String kind, int id) {
    return switch (kind) {
      case "reads" -> List.of(RawClient.read(id, "LEVEL"));
      case "writes" ->
          List.of(
              request(id)
                  .setWrite(access("SPEED").setValue(Wire.Value.newBuilder().setInteger(id))),
              request(-id).setCall(access("LONG")));
      case "subscriptions" -> List.of(RawClient.subscribe(id, "LEVEL"), RawClient.cancel(id - 700));
      case "descriptions" ->
          List.of(
              request(id).setDescribe("R1"), request(-id).setList(Wire.Empty.getDefaultInstance()));
      default -> List.of(RawClient.read(id, "WAVE0"));
    };
  }

  private void start(long memory, int subscriptions) {
    loopback =
        new Loopback(
            LIMITS.withTotals(new Limits.Totals(10, 10, Loopback.PATIENCE, subscriptions, memory)),
            builder -> builder);
  }

  private long used() {
    return loopback.controller.memory().used();
  }

  private interface Work {
    void run() throws IOException;
  }

  private static CompletableFuture<Void> inBackground(Work work) {
    return CompletableFuture.runAsync(
        () -> {
          try {
            work.run();
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        },
        task -> new Thread(task).start());
  }
}
