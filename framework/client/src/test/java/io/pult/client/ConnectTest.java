package io.pult.client;

import static io.pult.client.RequestTest.failure;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.pult.api.ErrorCode;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ConnectTest {
  private ScriptedController controller;

  @BeforeEach
  void listen() throws IOException {
    controller = new ScriptedController();
  }

  @AfterEach
  void close() throws IOException {
    controller.close();
  }

  @Test
  void addressesHaveThreeForms() {
    assertThat(Address.parse("hall-a")).isEqualTo(new Address("hall-a", 7410));
    assertThat(Address.parse("127.0.0.1:80")).isEqualTo(new Address("127.0.0.1", 80));
    assertThat(Address.parse("[::1]:9")).isEqualTo(new Address("::1", 9)).hasToString("[::1]:9");
    for (String wrong : List.of("", ":1", "a:", "a:0", "a:65536", "a:b", "::1", "http://a")) {
      assertThatThrownBy(() -> Address.parse(wrong)).hasMessageContaining("is no address");
    }
  }

  @Test
  void aControllerThatAcceptsAndSaysNothingIsNoConnection() {
    assertThatThrownBy(
            () -> PultClient.builder(controller.address()).timeout(Duration.ofMillis(50)).connect())
        .isInstanceOf(NoConnectionException.class)
        .hasMessageEndingWith("no answer within 50 ms");
  }

  @Test
  void anotherKindOfServerIsNamedAsSuch() throws IOException {
    CompletableFuture<PultClient> client = controller.connecting();
    controller.accept();
    controller.send("HTTP/1.1 400 Bad Request\r\n".getBytes(US_ASCII));
    assertThat(failure(client))
        .isInstanceOf(NoConnectionException.class)
        .hasMessageContaining("does not speak Pult's protocol");
  }

  @Test
  void aRefusedHelloKeepsItsNameAlsoAfterAReconnect() throws IOException {
    CompletableFuture<PultClient> refused = controller.connecting();
    controller.accept();
    controller.refuse(0, ErrorCode.DENIED, "unknown token");
    assertThat(failure(refused).code()).isEqualTo(ErrorCode.DENIED);

    try (PultClient client = controller.connect()) {
      controller.cut();
      controller.accept();
      controller.refuse(0, ErrorCode.DENIED, "unknown token");
      await()
          .atMost(Duration.ofMinutes(1))
          .until(() -> failure(client.listAsync()).code() == ErrorCode.DENIED);
    }
  }

  @Test
  void anIdleClientSendsHeartbeats() throws IOException {
    try (PultClient client = controller.connect()) {
      assertThat(controller.nextFrame().hasHeartbeat()).isTrue();
      assertThat(client.connection()).isPresent();
    }
  }

  @Test
  void aSilentControllerIsGivenUpAfterTheLease() throws IOException {
    controller.lease = Duration.ofMillis(200);
    try (PultClient client = controller.connect()) {
      assertThat(failure(client.listAsync()))
          .isInstanceOf(NoConnectionException.class)
          .hasMessageContaining("silent for 200 ms");
      controller.accept();
      assertThat(controller.hello.getClient()).isEqualTo("tester");
    }
  }
}
