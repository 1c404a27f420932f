package io.pult.soak.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.pult.api.ControllerReport;
import io.pult.api.Value;
import io.pult.client.PultClient;
import io.pult.settings.Sync;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What only a real process shows: signals, exit status, and the lock on the state folder. */
class ProcessTest {
  @TempDir Path folder;

  @Test
  void sigtermEndsItDespiteAHungDriverAndNamesThatAndKeepsTheSettings() throws IOException {
    try (Served first = new Served(folder, Sync.PERIODIC, Served.QUICK);
        PultClient client = first.connect()) {
      client.property("SOUND", "LEVEL").write(Value.of(17));
      CompletableFuture<Void> hung = client.property("STICKY", "HANG").callAsync();
      await()
          .atMost(Served.PATIENCE)
          .until(
              () ->
                  client.inspect().links().stream()
                      .anyMatch(
                          link ->
                              link.name().equals("sticky")
                                  && link.state() == ControllerReport.LinkState.HUNG));

      try (Served second = new Served(folder, Sync.PERIODIC, Served.QUICK)) {
        assertThat(second.exitStatus()).isEqualTo(1);
        assertThat(second.log())
            .anyMatch(line -> line.contains("another controller is using the state folder"));
      }
      client.property("SOUND", "TRIM").write(Value.of(18));

      assertThat(first.stop()).isEqualTo(1);
      assertThat(hung).failsWithin(Served.PATIENCE);
      assertThat(first.log())
          .filteredOn(line -> line.contains("stopped without"))
          .singleElement()
          .asString()
          .contains("link sticky", "STICKY");
      assertThat(first.state.toFile().list())
          .filteredOn(name -> name.startsWith("settings"))
          .containsExactly("settings.db");
    }
    try (Served next = new Served(folder, Sync.PERIODIC, Served.QUICK);
        PultClient client = next.connect()) {
      assertThat(client.property("SOUND", "LEVEL").read().value()).isEqualTo(Value.of(17));
      assertThat(client.property("SOUND", "TRIM").read().value()).isEqualTo(Value.of(18));
      assertThat(next.stop()).isZero();
    }
  }
}
