package io.pult.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.pult.api.ErrorCode;
import io.pult.api.PultException;
import io.pult.api.Reading;
import io.pult.api.Value;
import io.pult.proto.internal.Wire;
import java.io.IOException;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class RequestTest {
  private ScriptedController controller;
  private PultClient client;
  private RemoteProperty speed;

  @BeforeEach
  void connect() throws IOException {
    controller = new ScriptedController();
    client = controller.connect();
    speed = client.property("LOK1", "SPEED");
  }

  @AfterEach
  void close() throws IOException {
    client.close();
    controller.close();
  }

  @Test
  void helloCarriesVersionNameAndToken() {
    assertThat(controller.hello)
        .isEqualTo(
            Wire.Hello.newBuilder()
                .setVersion(1)
                .setClient("tester")
                .setToken("open sesame")
                .build());
    assertThat(client.connection())
        .contains(new ConnectionInfo("script", 7, Duration.ofMinutes(5)));
  }

  @Test
  void repliesFindTheirRequestsInAnyOrder() throws IOException {
    CompletableFuture<Reading> first = speed.readAsync();
    CompletableFuture<Reading> second = speed.readAsync();
    Wire.Request early = controller.next();
    controller.answer(controller.next(), 2);
    assertThat(second.join().value().asLong()).isEqualTo(2);
    assertThat(first).isNotDone();
    controller.answer(early, 1);
    assertThat(first.join().value().asLong()).isEqualTo(1);
  }

  @Test
  void aHandleReplacesTheNamesUntilTheConnectionEnds() throws IOException {
    assertThat(read().getProperty()).isEqualTo("SPEED");
    Wire.Access again = read();
    assertThat(again.getHandle()).isEqualTo(9);
    assertThat(again.getProperty()).isEmpty();
    reconnect();
    assertThat(read().getHandle()).isZero();
  }

  @Test
  void aWriteCutOffFailsAndIsNotSentAgain() throws IOException {
    CompletableFuture<WriteResult> write = speed.writeAsync(Value.of(5));
    assertThat(controller.next().hasWrite()).isTrue();
    reconnect();
    assertThat(((NoConnectionException) failure(write)).mayHaveRun()).isTrue();
    assertThat(read().getProperty()).isEqualTo("SPEED");
  }

  @Test
  void withoutAConnectionARequestFailsAtOnceAndSaysThatItDidNotRun() throws IOException {
    controller.close();
    await().atMost(Duration.ofMinutes(1)).until(() -> client.connection().isEmpty());
    NoConnectionException e = assertThrows(NoConnectionException.class, () -> speed.write(1));
    assertThat(e.mayHaveRun()).isFalse();
    assertThat(e).hasMessageContaining(controller.address());
  }

  @Test
  void aDeviceThatIsOfflineIsNoLostConnection() throws IOException {
    CompletableFuture<Void> call = speed.callAsync();
    controller.refuse(controller.next().getId(), ErrorCode.OFFLINE, "unplugged");
    assertThat(failure(call)).isExactlyInstanceOf(PultException.class).hasMessage("unplugged");
  }

  @Test
  void requestsToAControllerThatNeverAnswersTimeOutAndLateRepliesAreIgnored() throws IOException {
    RemoteProperty hasty = speed.timeout(Duration.ofMillis(300));
    CompletableFuture<Reading> async = hasty.readAsync();
    assertThat(assertThrows(PultException.class, hasty::read).code()).isEqualTo(ErrorCode.TIMEOUT);
    assertThat(failure(async)).hasMessageContaining("within 300 ms");
    controller.answer(controller.next(), 99);
    controller.answer(controller.next(), 99);
    read();
  }

  @Test
  void aControllerThatNeverReadsBlocksNoCallerNoOtherClientAndNotClose() throws IOException {
    Value large = Value.of(new double[65_536]);
    List<CompletableFuture<WriteResult>> writes =
        Stream.generate(() -> speed.writeAsync(large)).limit(80).toList();
    assertThat(failure(writes.get(79)).code()).isEqualTo(ErrorCode.OVERLOADED);
    try (ScriptedController other = new ScriptedController();
        PultClient second = other.connect()) {
      CompletableFuture<Reading> read = second.property("A", "B").readAsync();
      other.answer(other.next(), 4);
      assertThat(read.join().value().asLong()).isEqualTo(4);
    }
    client.close();
    assertThat(writes.stream().map(RequestTest::failure).map(PultException::code))
        .containsOnly(ErrorCode.OFFLINE, ErrorCode.OVERLOADED);
    assertThat(assertThrows(NoConnectionException.class, speed::read))
        .hasMessageEndingWith("is closed");
  }

  @Test
  void theControllerMayReplaceADeadlineAndRepliesOfALaterVersionEndNothing() throws IOException {
    CompletableFuture<Void> call = speed.callAsync();
    int id = controller.next().getId();
    controller.send(Wire.Reply.newBuilder().setId(id));
    controller.send(Wire.Reply.newBuilder().setId(id).setExtendedMicros(7000));
    assertThat(failure(call)).hasMessageEndingWith("within 7 ms");
  }

  @Test
  void aRequestOverTheFrameLimitFailsAlone() throws IOException {
    assertThatThrownBy(() -> speed.write("x".repeat(1 << 20)))
        .hasMessageContaining("over the limit of 1048576");
    read();
  }

  @Test
  void aBatchIsSplitAtTheControllersLimit() throws IOException {
    Batch batch = client.batch();
    List<CompletableFuture<Reading>> reads =
        Stream.generate(() -> batch.read(speed)).limit(4).toList();
    batch.sendAsync();
    assertThat(controller.next().getBatch().getRequestsCount()).isEqualTo(3);
    controller.answer(controller.next().getBatch().getRequests(0), 4);
    assertThat(reads.get(3).join().value().asLong()).isEqualTo(4);
  }

  @Test
  void aFuturesDependentMayMakeABlockingCall() throws IOException {
    CompletableFuture<Reading> chained = speed.readAsync().thenApply(first -> speed.read());
    controller.answer(controller.next(), 1);
    controller.answer(controller.next(), 2);
    assertThat(chained.join().value().asLong()).isEqualTo(2);
  }

  @Test
  void anInterruptEndsABlockingCallAndKeepsTheConnection() throws IOException {
    CompletableFuture<PultException> ended = new CompletableFuture<>();
    Thread caller =
        new Thread(() -> ended.complete(assertThrows(PultException.class, speed::read)));
    caller.start();
    controller.next();
    caller.interrupt();
    assertThat(ended.join()).hasMessageStartingWith("interrupted");
    read();
  }

  @Test
  void aMalformedReplyEndsTheConnectionByName() throws IOException {
    CompletableFuture<Reading> read = speed.readAsync();
    controller.next();
    controller.send(HexFormat.of().parseHex("00000001ff"));
    assertThat(failure(read))
        .isInstanceOf(NoConnectionException.class)
        .hasMessageContaining("malformed frame");
  }

  @Test
  void theLibrarysThreadsAreDaemonsAndEndWithIt() {
    List<Thread> threads =
        Thread.getAllStackTraces().keySet().stream()
            .filter(t -> t.getName().matches("pult-client-(reader|timer|writer)"))
            .toList();
    assertThat(threads).isNotEmpty().allMatch(Thread::isDaemon);
    client.close();
    await().atMost(Duration.ofMinutes(1)).until(() -> threads.stream().noneMatch(Thread::isAlive));
  }

  private Wire.Access read() throws IOException {
    CompletableFuture<Reading> read = CompletableFuture.supplyAsync(speed::read);
    Wire.Request request = controller.next();
    controller.answer(request, 3);
    assertThat(read.join().value().asLong()).isEqualTo(3);
    return request.getRead();
  }

  private void reconnect() throws IOException {
    controller.cut();
    controller.welcome();
    await().atMost(Duration.ofMinutes(1)).until(() -> client.connection().isPresent());
  }

  static PultException failure(CompletableFuture<?> future) {
    return (PultException) assertThrows(CompletionException.class, future::join).getCause();
  }
}
