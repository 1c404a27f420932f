package io.pult.server;

import static io.pult.server.Loopback.patiently;
import static io.pult.server.RawClient.cancel;
import static io.pult.server.RawClient.read;
import static io.pult.server.RawClient.request;
import static io.pult.server.RawClient.subscribe;
import static org.assertj.core.api.Assertions.assertThat;

import io.pult.api.Reading;
import io.pult.api.Update;
import io.pult.api.Value;
import io.pult.client.PultClient;
import io.pult.client.RemoteProperty;
import io.pult.client.Subscription;
import io.pult.proto.internal.Values;
import io.pult.proto.internal.Wire;
import io.pult.runtime.Limits;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Slow, flooding and cut-off clients. */
class FlowTest {
  private static final int LEVEL_ID = 100;

  private final Loopback loopback = new Loopback();

  @AfterEach
  void close() throws Exception {
    loopback.close();
  }

  @Test
  void aCancelTakesEffectAlthoughTheSendSideIsFull() throws IOException {
    RawClient raw = subscribeToWaves();
    for (int round = 1; round <= 20; round++) {
      fillWaves(round);
    }
    // The reads, and the subscription behind them, wait in the backlog.
    raw.send(
        IntStream.range(200, 300)
            .mapToObj(id -> read(id, "WAVE0"))
            .toArray(Wire.Request.Builder[]::new));
    raw.send(subscribe(LEVEL_ID, "LEVEL"), cancel(LEVEL_ID));
    for (int id = 1; id <= Rig.WAVES; id++) {
      raw.send(cancel(id));
    }
    patiently().until(() -> loopback.subscriptions() == 0);

    Set<Integer> ended = new HashSet<>();
    while (ended.size() < 100 + Rig.WAVES + 1) {
      Wire.Reply reply = raw.next();
      assertThat(ended).doesNotContain(reply.getId());
      assertThat(reply.hasError() || (reply.getId() == LEVEL_ID && !reply.hasDone())).isFalse();
      if (reply.hasDone() || reply.hasReading()) {
        ended.add(reply.getId());
      }
    }
  }

  @Test
  void heartbeatsKeepTheLeaseAlthoughTheSendSideIsFull() throws Exception {
    try (Loopback strict =
        new Loopback(Limits.DEFAULT.withLease(Duration.ofSeconds(2)), builder -> builder)) {
      RawClient stalled = strict.raw();
      stalled.send(
          IntStream.range(2, 200)
              .mapToObj(id -> read(id, "WAVE0"))
              .toArray(Wire.Request.Builder[]::new));
      CompletableFuture<Void> laterLeaseEnded = new CompletableFuture<>();
      strict.controller.connect("silent", "", "", () -> laterLeaseEnded.complete(null));
      patiently()
          .until(
              () -> {
                stalled.send(request(0).setHeartbeat(Wire.Heartbeat.getDefaultInstance()));
                return laterLeaseEnded.isDone();
              });
      assertThat(strict.controller.report().clients())
          .anyMatch(client -> client.owner().name().equals("raw"));
    }
  }

  /** The connection carries six waves and a level a round, since its reader takes no more. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 10})
  void underAnyLoadValuesStayFreshAndAllAreDeliveredOrCounted(int load) throws IOException {
    RawClient raw = subscribeToWaves();
    raw.send(subscribe(LEVEL_ID, "LEVEL"));
    patiently().until(() -> loopback.subscriptions() == Rig.WAVES + 1);
    int rounds = 30;
    Map<Integer, Long> seen = new HashMap<>();
    IntStream.rangeClosed(1, Rig.WAVES).forEach(id -> seen.put(id, 0L));
    count(raw, seen);
    for (int round = 1; round <= rounds; round++) {
      for (int i = 1; i <= load; i++) {
        fillWaves((round - 1) * load + i);
      }
      loopback.set("LEVEL", Value.of(round));
      for (int i = 0; i <= Rig.WAVES; i++) {
        count(raw, seen);
      }
      assertThat(seen.getOrDefault(LEVEL_ID, 0L)).isGreaterThan(round - 6L);
      assertThat(seen.getOrDefault(1, 0L) / load).isGreaterThan(round - 6L);
    }
    while (seen.values().stream().mapToLong(Long::longValue).sum()
        < (long) rounds * (1 + Rig.WAVES * load)) {
      count(raw, seen);
    }
  }

  @Test
  void aClientThatSendsAndNeverReadsIsHeldBackWhileOthersAreServed() throws IOException {
    RawClient raw = loopback.raw();
    byte[] requests =
        RawClient.frames(
            IntStream.rangeClosed(1, 1000)
                .mapToObj(id -> read(id, "WAVE0"))
                .toArray(Wire.Request.Builder[]::new));
    AtomicLong sent = new AtomicLong();
    long limit = 64 << 20;
    CompletableFuture<Void> flood =
        CompletableFuture.runAsync(
            () -> {
              try {
                while (sent.addAndGet(requests.length) < limit) {
                  raw.send(requests);
                }
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
            },
            task -> new Thread(task).start());
    RemoteProperty other = loopback.client("other").property("R1", "LEVEL");
    long before;
    do {
      before = sent.get();
      IntStream.range(0, 1000).forEach(i -> other.read());
    } while (before == 0 || sent.get() != before);
    assertThat(flood).isNotDone();

    // Nothing was dropped meanwhile.
    for (int i = 0; i < 100; i++) {
      assertThat(raw.next().getId()).isEqualTo(i + 1);
    }
  }

  @Test
  void aPipelineLongerThanTheBacklogIsServedWhole() {
    RemoteProperty level = loopback.client("piper").property("R1", "LEVEL");
    List<CompletableFuture<Reading>> reads =
        Stream.generate(level::readAsync).limit(30_000).toList();
    assertThat(reads.stream().map(CompletableFuture::join))
        .allMatch(reading -> reading.value().asLong() == 0);
  }

  @Test
  void withoutCreditAStreamWaitsAndThenGivesTheNewestValue() throws IOException {
    RawClient raw = loopback.raw();
    Wire.Request.Builder subscribe = subscribe(2, "LEVEL");
    subscribe.getSubscribeBuilder().setCredit(1);
    raw.send(subscribe);
    assertThat(raw.next().hasOpened() && raw.next().hasUpdate()).isTrue();
    raw.send(read(3, "LEVEL"));
    assertThat(raw.next().getId()).isEqualTo(3);
    IntStream.rangeClosed(1, 10).forEach(i -> loopback.set("LEVEL", Value.of(i)));
    raw.send(request(2).setCredit(5));
    Update update = Values.decode(raw.next().getUpdate());
    assertThat(update.reading().value()).isEqualTo(Value.of(10));
    assertThat(update.missed()).isEqualTo(9);
  }

  @Test
  void aSlowListenerGetsEveryIncrementAndHoldsNothingUp() {
    PultClient client = loopback.client("slow");
    Semaphore turns = new Semaphore(0);
    AtomicLong sum = new AtomicLong();
    client
        .property("R1", "STEPS")
        .subscribe(
            update -> {
              turns.acquireUninterruptibly();
              sum.addAndGet(LongStream.of(update.reading().value().asLongs()).sum());
            });
    Random random = new Random(5);
    long turned = 0;
    for (int i = 0; i < 20_000; i++) {
      int steps = random.nextInt(-50, 100);
      turned += steps;
      loopback.set("TURN", Value.of(steps));
      if (i % 500 == 0) {
        client.property("R1", "LEVEL").read();
        turns.release();
      }
    }
    turns.release(20_000);
    long expected = turned;
    patiently().until(() -> sum.get() == expected);
  }

  @Test
  void whoeverSubscribesDuringABurstEndsWithTheTablesValue() throws InterruptedException {
    RemoteProperty level = loopback.client("late").property("R1", "LEVEL");
    for (int burst = 0; burst < 2000; burst++) {
      long last = 5L * burst + 5;
      BlockingQueue<Update> updates = new LinkedBlockingQueue<>();
      CompletableFuture<Void> writes =
          CompletableFuture.runAsync(
              () ->
                  LongStream.rangeClosed(last - 4, last)
                      .forEach(value -> loopback.set("LEVEL", Value.of(value))));
      try (Subscription subscription = level.subscribe(updates::add)) {
        writes.join();
        for (long value = updates.take().reading().value().asLong(); value != last; ) {
          Update update = updates.take();
          value += 1 + update.missed();
          assertThat(update.reading().value().asLong()).isEqualTo(value);
        }
      }
    }
  }

  @Test
  void afterFiftyCutsThereIsOneSubscriptionAndEachChangeCameOnce() throws Exception {
    Cable cable = loopback.own(new Cable(loopback.server.address()));
    BlockingQueue<String> seen = new LinkedBlockingQueue<>();
    loopback
        .client("cut", cable.port())
        .property("R1", "LEVEL")
        .subscribe(update -> seen.add(update.reading().quality() + " " + update.reading().value()));
    assertThat(seen.take()).isEqualTo("GOOD 0");
    for (int i = 1; i <= 50; i++) {
      loopback.set("LEVEL", Value.of(i));
      assertThat(seen.take()).isEqualTo("GOOD " + i);
      cable.cut();
      assertThat(seen.take()).isEqualTo("INVALID " + i);
      assertThat(seen.take()).isEqualTo("GOOD " + i);
    }
    patiently().until(() -> loopback.server.connections() == 1);
    assertThat(loopback.subscriptions()).isOne();
    assertThat(seen).isEmpty();
  }

  /** Checks that an update's value is its predecessor's, plus those missed, plus one. */
  private static void count(RawClient raw, Map<Integer, Long> seen) throws IOException {
    Wire.Reply reply;
    do {
      reply = raw.next();
    } while (reply.hasOpened());
    Update update = Values.decode(reply.getUpdate());
    long expected = seen.getOrDefault(reply.getId(), -1L) + 1 + update.missed();
    assertThat(update.reading().value().asLong()).isEqualTo(expected);
    seen.put(reply.getId(), expected);
  }

  private RawClient subscribeToWaves() throws IOException {
    RawClient raw = loopback.raw();
    for (int i = 0; i < Rig.WAVES; i++) {
      raw.send(subscribe(i + 1, "WAVE" + i));
      assertThat(raw.next().hasOpened() && raw.next().hasUpdate()).isTrue();
    }
    return raw;
  }

  private void fillWaves(double number) {
    IntStream.range(0, Rig.WAVES).forEach(i -> loopback.wave(i, number));
  }
}
