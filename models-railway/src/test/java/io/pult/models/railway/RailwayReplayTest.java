package io.pult.models.railway;

import static org.assertj.core.api.Assertions.assertThat;

import io.pult.testkit.Replay;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RailwayReplayTest {
  @Test
  void aTraceFromStartUpReplaysThroughAStopAndALinkLoss(@TempDir Path folder) {
    Path file = folder.resolve("track.trace");
    try (var pult = RailwayContractTest.layout().record(file).start()) {
      pult.device("LOK1").set(Loco.SPEED, 12);
      pult.device("W1").set("POSITION", "1");
      pult.advance(Duration.ofSeconds(3));
      pult.failLink();
      pult.advance(Duration.ofSeconds(3));
      pult.device("RAIL").call("STOP");
      pult.device("LOK1").set(Loco.SPEED, 7);
      pult.advance(Duration.ofSeconds(3));
    }
    try (var pult =
        Replay.of(file, new XpressNet(), new Loco(), new Turnout(), new Uncoupler()).run()) {
      assertThat(pult.device("LOK1").get(Loco.SPEED)).isEqualTo(7);
    }
  }
}
