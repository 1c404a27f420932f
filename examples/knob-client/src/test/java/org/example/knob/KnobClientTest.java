package org.example.knob;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.pult.api.config.Options;
import io.pult.client.PultClient;
import io.pult.models.ips.Ips;
import io.pult.runtime.CommonOptions;
import io.pult.runtime.Controller;
import io.pult.runtime.Limits;
import io.pult.runtime.TimingConfig;
import io.pult.server.PultServer;
import io.pult.testkit.TestController;
import io.pult.testkit.TestSetup;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.example.magnet.Magnet;
import org.junit.jupiter.api.Test;

class KnobClientTest {
  private static final Duration PATIENCE = Duration.ofMinutes(1);

  @Test
  void theNextFreeKnobSteersTheMagnetWithinItsLimitsAndShowsNameAndCurrent() throws IOException {
    TestSetup setup =
        TestController.setup()
            .limits(Limits.DEFAULT.withLease(PATIENCE))
            .timing(TimingConfig.of(List.of(0, 2), Duration.ofMillis(50)))
            .link("mil", "sim:mil", Options.NONE.with(CommonOptions.HANG_TIMEOUT, PATIENCE))
            .device("BOX", new Ips(), 0x1C)
            .device(
                "MAGNET1",
                new Magnet(),
                0x20,
                Options.NONE.with(CommonOptions.ACTIVE, List.of(0, 2)));
    try (Controller controller = Controller.builder(setup.config(), setup.plugins()).start();
        PultServer server = PultServer.builder(controller).port(0).start();
        PultClient example = connect(server);
        PultClient hand = connect(server)) {
      hand.property("BOX", "RESET").call();
      hand.property("BOX", "ALLOCATE").params(0, 0).write(1);
      var unused = new KnobClient(example, "BOX", "MAGNET1", 2);
      assertThat(text(hand, 1)).isEqualTo("MAGNET1 ");

      turnUntil(hand, 1234, "123.40 A");
      turnUntil(hand, 10_000, "500.00 A");
      turnUntil(hand, -5, "499.50 A");
      assertThat(hand.property("MAGNET1", "CURRENTS").vacc(0).read().value().asDouble()).isZero();

      hand.property("MAGNET1_SIM", "CARD").write(0);
      turnUntil(hand, 0, "   --- A");
    }
  }

  private static void turnUntil(PultClient hand, int increments, String shown) {
    hand.property("BOX_SIM", "TURN").params(1).write(increments);
    await().atMost(PATIENCE).untilAsserted(() -> assertThat(text(hand, 2)).isEqualTo(shown));
  }

  private static String text(PultClient hand, int display) {
    return hand.property("BOX_SIM", "TEXT").params(0, 1, display).read().value().asText();
  }

  private static PultClient connect(PultServer server) {
    return PultClient.builder("127.0.0.1:" + server.address().getPort())
        .timeout(PATIENCE)
        .connect();
  }
}
