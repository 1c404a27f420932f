package io.pult.models.ips;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.pult.api.Quality;
import io.pult.api.Update;
import io.pult.api.Value;
import io.pult.api.config.Options;
import io.pult.client.Batch;
import io.pult.client.PultClient;
import io.pult.runtime.CommonOptions;
import io.pult.runtime.Controller;
import io.pult.runtime.Limits;
import io.pult.server.PultServer;
import io.pult.testkit.TestController;
import io.pult.testkit.TestSetup;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The whole way, on real threads and a loopback socket. */
class SlowSubscriberTest {
  private static final int TURNS = 100_000;
  private static final int BATCH = 1000;
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  private final AtomicLongArray received = new AtomicLongArray(16);
  private final List<String> complaints = new CopyOnWriteArrayList<>();

  /** The subscriber takes one update for every 5000 turns. */
  private final Semaphore mayTake = new Semaphore(0);

  @Test
  void everySumOf100000RandomTurnsIsExact() throws IOException {
    TestSetup setup =
        TestController.setup()
            .limits(Limits.DEFAULT.withLease(PATIENCE))
            .link("mil", "sim:mil", Options.NONE.with(CommonOptions.HANG_TIMEOUT, PATIENCE))
            .device("BOX", new Ips(), 0x1C);
    try (Controller controller = Controller.builder(setup.config(), setup.plugins()).start();
        PultServer server = PultServer.builder(controller).port(0).start();
        PultClient operator = connect(server);
        PultClient hand = connect(server)) {
      operator.property("BOX", "RESET").call();
      operator.property("BOX", "POLLRATE").write(1);
      operator.property("BOX", "ALLOCATE").params(0, 0xFF).write(1);
      for (int knob = 0; knob < 16; knob++) {
        operator.property("BOX", "ACTIVATE").params(0, knob).write(Value.ofIntegers(1, knob));
      }
      operator.property("BOX", "VALUE").params(0).subscribe(this::takeSlowly);

      long[] turned;
      try {
        turned = turnAtRandom(hand);
      } finally {
        mayTake.release(TURNS);
      }

      await()
          .atMost(PATIENCE)
          .untilAsserted(
              () ->
                  assertThat(IntStream.range(0, 16).mapToLong(received::get).toArray())
                      .isEqualTo(turned));
      assertThat(operator.property("BOX", "VALUE").params(0).read().value().count()).isZero();
      assertThat(complaints).isEmpty();
      assertThat(operator.inspect("BOX").ring()).isEmpty();
    }
  }

  private long[] turnAtRandom(PultClient hand) {
    Random random = new Random(2);
    long[] turned = new long[16];
    for (int round = 0; round < TURNS / BATCH; round++) {
      Batch batch = hand.batch();
      List<CompletableFuture<?>> turns = new ArrayList<>();
      for (int i = 0; i < BATCH; i++) {
        int knob = random.nextInt(16);
        int increments = random.nextInt(-500, 501);
        turned[knob] += increments;
        turns.add(batch.write(hand.property("BOX_SIM", "TURN").params(knob), Value.of(increments)));
      }
      batch.send();
      turns.forEach(CompletableFuture::join);
      mayTake.release(round % 5 == 4 ? 1 : 0);
    }
    return turned;
  }

  private void takeSlowly(Update update) {
    mayTake.acquireUninterruptibly();
    if (update.missed() != 0 || update.reading().quality() != Quality.GOOD) {
      complaints.add(update.toString());
    }
    long[] pairs = update.reading().value().asLongs();
    for (int i = 0; i < pairs.length; i += 2) {
      received.addAndGet((int) pairs[i] & 0xFF, pairs[i + 1]);
    }
  }

  private static PultClient connect(PultServer server) {
    return PultClient.builder("127.0.0.1:" + server.address().getPort())
        .timeout(PATIENCE)
        .connect();
  }
}
