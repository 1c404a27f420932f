package io.pult.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pult.api.ErrorCode;
import io.pult.api.Update;
import io.pult.api.internal.Tls;
import java.io.IOException;
import java.net.InetAddress;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

/** Asks the rule itself, so nothing is sent anywhere. */
class CredentialsTest {
  @Test
  void aTokenLeavesTheMachineOnlyOverTlsOrByTheUsersWord() throws IOException {
    InetAddress far = InetAddress.getByAddress(new byte[] {(byte) 192, 0, 2, 1});
    Credentials plain = new Credentials("secret", null, false, false);
    assertThatThrownBy(() -> plain.requireSafe(far))
        .hasMessageStartingWith("the token was not sent")
        .hasMessageNotContaining("secret");
    assertThat(plain.toString()).doesNotContain("secret");

    plain.requireSafe(InetAddress.getLoopbackAddress());
    new Credentials("", null, false, false).requireSafe(far);
    new Credentials("secret", null, false, true).requireSafe(far);
    new Credentials("secret", Tls.context(null, List.of()), false, false).requireSafe(far);
  }

  @Test
  void aRefusedLoginEndsTheAttemptsAndTellsEachListener() throws Exception {
    try (ScriptedController controller = new ScriptedController();
        PultClient client = controller.connect()) {
      CompletableFuture<Update> last = new CompletableFuture<>();
      CompletableFuture<Subscription> opening =
          CompletableFuture.supplyAsync(
              () ->
                  client
                      .property("D", "P")
                      .subscribe(
                          new Listener() {
                            @Override
                            public void update(Update update) {}

                            @Override
                            public void denied(Update update) {
                              last.complete(update);
                            }
                          }));
      controller.open(false);
      opening.join();
      controller.cut();
      controller.accept();
      controller.refuse(0, ErrorCode.DENIED, "revoked");
      assertThat(last.get(1, TimeUnit.MINUTES).problem()).isEqualTo("DENIED: revoked");
      assertThatThrownBy(client::list).hasMessage("revoked");
    }
  }
}
