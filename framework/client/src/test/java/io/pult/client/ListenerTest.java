package io.pult.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.pult.api.ErrorCode;
import io.pult.api.Quality;
import io.pult.api.Reading;
import io.pult.api.Update;
import io.pult.api.Value;
import io.pult.proto.internal.Wire;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ListenerTest {
  private final BlockingQueue<Update> updates = new LinkedBlockingQueue<>();
  private final CompletableFuture<Void> release = new CompletableFuture<>();
  private ScriptedController controller;
  private PultClient client;
  private CompletableFuture<Subscription> subscription;

  @BeforeEach
  void connect() throws IOException {
    controller = new ScriptedController();
    client = controller.connect();
  }

  @AfterEach
  void close() throws IOException {
    release.complete(null);
    controller.close();
    client.close();
  }

  @Test
  void aStuckListenerHoldsNothingUpAndThenGetsTheNewestValueAndTheNumberMissed() throws Exception {
    int id = subscribe(false, this::stick);
    controller.update(id, 0);
    assertThat(updates.take().reading().value().asLong()).isZero();
    for (int i = 1; i <= 10_000; i++) {
      controller.update(id, i);
    }
    roundTrip();
    await().pollDelay(Duration.ofMillis(60)).until(() -> release.complete(null));
    Update newest = updates.take();
    assertThat(newest.reading().value().asLong()).isEqualTo(10_000);
    assertThat(newest.missed()).isEqualTo(9_999);
  }

  @Test
  void aConsumingPropertyGetsCreditOnlyAfterTheListenerHasReturned() throws Exception {
    int id = subscribe(true, this::stick);
    controller.update(id, 5);
    updates.take();
    roundTrip();
    release.complete(null);
    assertThat(controller.next())
        .isEqualTo(Wire.Request.newBuilder().setId(id).setCredit(1).build());
  }

  @Test
  void anIncrementThatCrossesTheCancelIsStillDelivered() throws Exception {
    int id = subscribe(true, updates::add);
    CompletableFuture<Void> closed = CompletableFuture.runAsync(subscription.join()::close);
    assertThat(controller.next().hasCancel()).isTrue();
    controller.update(id, 5);
    controller.send(Wire.Reply.newBuilder().setId(id).setDone(Wire.Done.getDefaultInstance()));
    closed.join();
    assertThat(updates.take().reading().value().asLong()).isEqualTo(5);
  }

  @Test
  void aListenerThatClosesItsSubscriptionTakesNothingMore() throws Exception {
    controller.update(subscribe(true, update -> subscription.join().close()), 5);
    assertThat(controller.next().hasCancel()).isTrue();
    roundTrip();
  }

  @Test
  void aLossRepeatsAnAbsoluteValueAsInvalid() throws Exception {
    assertThat(lossAfter(false).value()).isEqualTo(Value.of(5));
  }

  @Test
  void aLossDoesNotRepeatAnIncrement() throws Exception {
    assertThat(lossAfter(true).value()).isEqualTo(Value.of(0));
  }

  @Test
  void aRefusedRenewalIsShownAndTriedAgain() throws Exception {
    lossAfter(false);
    controller.welcome();
    controller.refuse(controller.next().getId(), ErrorCode.NO_DEVICE, "it is gone");
    assertThat(updates.take().problem()).isEqualTo("NO_DEVICE: it is gone");
    controller.update(controller.open(false), 6);
    assertThat(updates.take().reading().value().asLong()).isEqualTo(6);
  }

  @Test
  void aListenerThatThrowsGetsTheNextUpdate() throws Exception {
    int id =
        subscribe(
            false,
            update -> {
              updates.add(update);
              throw new IllegalStateException("a fault in the listener, on purpose");
            });
    for (int value = 1; value <= 2; value++) {
      controller.update(id, value);
      assertThat(updates.take().reading().value().asLong()).isEqualTo(value);
    }
  }

  @Test
  void aListenerThatHasReadItsOwnUpdatesAndThenSticksHoldsUpNoRequestAndNoOtherListener()
      throws Exception {
    int id =
        subscribe(
            false,
            update -> {
              if (update.reading().value().asLong() < 20) {
                updates.add(update);
              } else {
                stick(update);
              }
            });
    for (int value = 1; value <= 20; value++) {
      controller.update(id, value);
      assertThat(updates.take().reading().value().asLong()).isEqualTo(value);
    }
    roundTrip();
    controller.update(subscribe(false, updates::add), 77);
    assertThat(updates.take().reading().value().asLong()).isEqualTo(77);
  }

  @Test
  void futuresCompleteOnTheReaderAlsoWhileAListenerReads() throws Exception {
    int id = subscribe(false, updates::add);
    for (int value = 1; value <= 20; value++) {
      controller.update(id, value);
      updates.take();
      CompletableFuture<String> thread =
          client
              .property("BOX", "STATUS")
              .readAsync()
              .thenApply(reading -> Thread.currentThread().getName());
      controller.answer(controller.next(), 1);
      assertThat(thread.join()).isEqualTo("pult-client-reader");
    }
  }

  @Test
  void aDependentInABatchMayMakeABlockingCall() throws Exception {
    RemoteProperty status = client.property("BOX", "STATUS");
    CompletableFuture<Long> sum =
        CompletableFuture.supplyAsync(
            () -> {
              long total = 0;
              for (int i = 0; i < 10; i++) {
                Batch batch = client.batch();
                CompletableFuture<Reading> second =
                    batch.read(status).thenApply(first -> status.read());
                batch.send();
                total += second.join().value().asLong();
              }
              return total;
            });
    for (int i = 0; i < 10; i++) {
      controller.answer(controller.next().getBatch().getRequests(0), 1);
      controller.answer(controller.next(), 2);
    }
    assertThat(sum.join()).isEqualTo(20);
  }

  private Reading lossAfter(boolean consuming) throws Exception {
    controller.update(subscribe(consuming, updates::add), 5);
    updates.take();
    controller.cut();
    Update loss = updates.take();
    assertThat(loss.problem()).startsWith("lost the connection to " + controller.address());
    assertThat(loss.reading().quality()).isEqualTo(Quality.INVALID);
    return loss.reading();
  }

  private void stick(Update update) {
    updates.add(update);
    release.join();
  }

  private int subscribe(boolean consuming, Listener listener) throws IOException {
    subscription =
        CompletableFuture.supplyAsync(() -> client.property("BOX", "VALUE").subscribe(listener));
    int id = controller.open(consuming);
    assertThat(subscription.join()).isNotNull();
    return id;
  }

  /** Shows that the client has read all before, and has sent nothing else. */
  private void roundTrip() throws IOException {
    CompletableFuture<Reading> read = client.property("BOX", "STATUS").readAsync();
    Wire.Request request = controller.next();
    assertThat(request.hasRead()).isTrue();
    controller.answer(request, 1);
    assertThat(read.join().value().asLong()).isEqualTo(1);
  }
}
