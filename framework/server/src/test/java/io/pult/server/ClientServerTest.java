package io.pult.server;

import static io.pult.server.Loopback.patiently;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.pult.api.DeviceReport;
import io.pult.api.ErrorCode;
import io.pult.api.Owner;
import io.pult.api.PultException;
import io.pult.api.Reading;
import io.pult.api.TraceEntry;
import io.pult.api.Trigger;
import io.pult.api.Update;
import io.pult.api.Value;
import io.pult.client.Batch;
import io.pult.client.NoConnectionException;
import io.pult.client.PultClient;
import io.pult.client.RemoteProperty;
import io.pult.client.Subscription;
import io.pult.client.WriteResult;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class ClientServerTest {
  private final Loopback loopback = new Loopback();
  private final PultClient client = loopback.client("tuner");
  private final RemoteProperty level = client.property("r1", "level");
  private final RemoteProperty speed = client.property("R1", "SPEED");
  private final BlockingQueue<Update> updates = new LinkedBlockingQueue<>();

  @AfterEach
  void close() throws Exception {
    loopback.close();
  }

  @Test
  void listsDescribesAndInspects() {
    assertThat(loopback.server.address().getAddress().isLoopbackAddress()).isTrue();
    assertThat(client.list()).isEqualTo(loopback.controller.devices());
    assertThat(client.describe("r1")).isEqualTo(loopback.controller.describe("R1"));
    client.property("R1", "CLAIM").write(1);
    Owner owner = new Owner(client.connection().orElseThrow().number(), "tuner");
    assertThat(client.inspect("R1").holdings())
        .containsExactly(new DeviceReport.Holding("knob", 0, owner));
    assertThat(client.inspect().clients())
        .anyMatch(info -> info.owner().equals(owner) && info.peer().startsWith("127.0.0.1:"));
  }

  @Test
  void readsWritesAndCallsWithParametersAndAccelerators() {
    assertThat(speed.write(12)).isEqualTo(WriteResult.DONE);
    assertThat(loopback.rig.speeds).containsExactly(12);
    assertThat(client.property("R1", "TWICE").params(-4).read().value()).isEqualTo(Value.of(-8));
    RemoteProperty current = client.property("R1", "CURRENT");
    current.vacc(0).write(1.5);
    assertThat(current.vacc(0).read())
        .extracting(Reading::value, Reading::vacc)
        .containsExactly(Value.of(1.5), 0);
    assertThat(current.vacc(15).read().value()).isEqualTo(Value.of(0.0));
    client.property("R1", "LABEL").write("Grüße");
    assertThat(client.property("R1", "LABEL").read().value().asText()).isEqualTo("Grüße");
    client.property("R1", "INIT").call();
    assertThat(current.vacc(0).read().value()).isEqualTo(Value.of(0.0));
  }

  @Test
  void refusalsKeepTheirNames() {
    assertThat(code(() -> client.property("R2", "LEVEL").read())).isEqualTo(ErrorCode.NO_DEVICE);
    assertThat(code(() -> client.property("R1", "LEVLE").subscribe(updates::add)))
        .isEqualTo(ErrorCode.NO_PROPERTY);
    assertThat(code(level::call)).isEqualTo(ErrorCode.WRONG_CLASS);
    assertThat(code(() -> level.write(-1))).isEqualTo(ErrorCode.BAD_DATA);
    assertThat(code(() -> client.property("R1", "CURRENT").vacc(16).read()))
        .isEqualTo(ErrorCode.BAD_PARAMETER);
    assertThat(code(() -> level.subscribe(Trigger.onEvent(16), updates::add)))
        .isEqualTo(ErrorCode.WRONG_STATE);
    assertThat(code(() -> client.trace("none", entry -> {}))).isEqualTo(ErrorCode.NO_DEVICE);
    assertThat(updates).isEmpty();
  }

  @Test
  void aBatchRunsInOrderAndAFailureStopsNothing() {
    Batch batch = client.batch();
    CompletableFuture<WriteResult> refused = batch.write(level, Value.of(-1));
    List<CompletableFuture<Reading>> reads = new ArrayList<>();
    for (int i = 0; i < 3000; i++) {
      assertThat(batch.write(level, Value.of(i))).isNotDone();
      reads.add(batch.read(level));
    }
    batch.send();
    assertThat(refused).isCompletedExceptionally();
    assertThat(reads.stream().map(read -> read.getNow(null).value().asLong()))
        .isEqualTo(LongStream.range(0, 3000).boxed().toList());
  }

  @Test
  void aBatchLargerThanAFrameIsSplit() {
    Batch batch = client.batch();
    Value wave = Value.of(new double[Rig.POINTS]);
    List<CompletableFuture<WriteResult>> writes =
        IntStream.range(0, 40)
            .mapToObj(i -> batch.write(client.property("R1", "WAVE0"), wave))
            .toList();
    batch.send();
    assertThat(writes).allMatch(write -> write.join() == WriteResult.DONE);
  }

  @Test
  void aReadOvertakesWritesThatWaitAndTheOlderWriteIsSuperseded() {
    CompletableFuture<Void> hold = hold();
    CompletableFuture<WriteResult> older = speed.writeAsync(Value.of(1));
    CompletableFuture<WriteResult> newer = speed.writeAsync(Value.of(2));
    level.read();
    assertThat(older).isNotDone();
    loopback.rig.release.complete(null);
    hold.join();
    assertThat(List.of(older.join(), newer.join()))
        .containsExactly(WriteResult.SUPERSEDED, WriteResult.DONE);
    assertThat(loopback.rig.speeds).containsExactly(2);
  }

  @Test
  void aWriteThatTheNetworkHeldUpPastItsDeadlineNeverRuns() throws IOException {
    Cable cable = loopback.own(new Cable(loopback.server.address()));
    RemoteProperty far = loopback.client("far", cable.port()).property("R1", "SPEED");
    cable.passage = new CompletableFuture<>();
    assertThat(code(() -> far.timeout(Duration.ofMillis(100)).write(1)))
        .isEqualTo(ErrorCode.TIMEOUT);
    // The client's idea of the controller's clock is late by the time that its hello took.
    patiently().pollDelay(Duration.ofSeconds(1)).until(() -> cable.passage.complete(null));
    far.read();
    client.property("R1", "LONG").call();
    assertThat(loopback.rig.speeds).isEmpty();
  }

  @Test
  void threadsThatShareAClientEachGetTheirOwnAnswers() {
    List<CompletableFuture<Void>> threads =
        IntStream.range(0, 4)
            .mapToObj(
                n ->
                    CompletableFuture.runAsync(
                        () -> {
                          RemoteProperty twice = client.property("R1", "TWICE").params(n);
                          for (int i = 0; i < 1000; i++) {
                            Reading reading = i % 7 == n ? twice.readAsync().join() : twice.read();
                            assertThat(reading.value().asLong()).isEqualTo(2L * n);
                          }
                        },
                        task -> new Thread(task).start()))
            .toList();
    threads.forEach(CompletableFuture::join);
  }

  @Test
  void aPeriodAndAnInterruptEachSendAnUnchangedValue() throws InterruptedException {
    try (Subscription periodic =
        level.subscribe(Trigger.every(Duration.ofMillis(2)), updates::add)) {
      patiently().until(() -> updates.size() > 3);
    }
    BlockingQueue<Update> signalled = new LinkedBlockingQueue<>();
    level.subscribe(Trigger.ON_INTERRUPT, signalled::add);
    Update first = signalled.take();
    loopback.set("TURN", Value.of(1));
    assertThat(signalled.take().reading()).isEqualTo(first.reading());
    assertThat(loopback.subscriptions()).isOne();
  }

  @Test
  void aTraceShowsTheLinksTrafficBeyondItsFirstCredit() {
    List<TraceEntry> sent = new CopyOnWriteArrayList<>();
    client.trace(
        "bus",
        entry -> {
          if (entry.kind() == TraceEntry.Kind.OUT) {
            sent.add(entry);
          }
        });
    IntStream.range(0, 1500).forEach(i -> loopback.set("SPEED", Value.of(i)));
    patiently().until(() -> sent.size() == 1500);
    assertThat(sent.get(1499).text()).isEqualTo("speed 1499");
  }

  @Test
  void ownershipEndsWithTheConnection() {
    client.property("R1", "CLAIM").write(1);
    RemoteProperty rival = loopback.client("rival").property("R1", "CLAIM");
    assertThatThrownBy(() -> rival.write(1)).hasMessageContaining("tuner");
    client.close();
    patiently().ignoreExceptions().until(() -> rival.write(1) == WriteResult.DONE);
  }

  @Test
  void aStoppingServerSaysSoAndItsSuccessorIsFound() throws Exception {
    level.subscribe(updates::add);
    updates.take();
    loopback.server.close();
    assertThat(updates.take().problem()).endsWith("the controller is stopping");
    assertThrows(NoConnectionException.class, level::read);
    loopback.set("LEVEL", Value.of(8));
    loopback.own(
        PultServer.builder(loopback.controller)
            .port(loopback.server.address().getPort())
            .withoutEpoll()
            .start());
    assertThat(updates.take().reading().value()).isEqualTo(Value.of(8));
    assertThat(speed.write(3)).isEqualTo(WriteResult.DONE);
  }

  @Test
  void aControllerThatStopsUnderItsServerDoesNotLookAlive() throws InterruptedException {
    level.subscribe(updates::add);
    loopback.controller.close();
    Update update;
    do {
      update = updates.take();
    } while (update.problem().isEmpty());
    assertThat(update.problem()).contains("the controller has stopped");
    assertThrows(NoConnectionException.class, () -> loopback.client("late"));
  }

  @Test
  void aPortInUseIsNamed() {
    int port = loopback.server.address().getPort();
    assertThatThrownBy(() -> PultServer.builder(loopback.controller).port(port).start())
        .hasMessageStartingWith("cannot listen on 127.0.0.1:" + port + ": ")
        .hasMessageNotContaining("bind(");
  }

  private CompletableFuture<Void> hold() {
    CompletableFuture<Void> hold = client.property("R1", "HOLD").callAsync();
    loopback.rig.held.join();
    return hold;
  }

  private static ErrorCode code(Runnable request) {
    return assertThrows(PultException.class, request::run).code();
  }
}
