package io.pult.kafka.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.pult.client.DeviceDirectory.Listing;
import io.pult.client.DeviceDirectory.Location;
import io.pult.proto.internal.Topics;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.apache.kafka.common.KafkaException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CachedDirectoryTest {
  @TempDir Path folder;

  private static Topics.Announcement announce(String device, String address) {
    return Topics.Announcement.newBuilder()
        .setVersion(1)
        .setDevice(device)
        .setController("hall")
        .setAddress(address)
        .build();
  }

  private CachedDirectory directory(Supplier<List<Topics.Announcement>> topic, Duration patience) {
    return new CachedDirectory(
        "kafka", topic, new DirectoryCache(folder.resolve("cache")), patience);
  }

  private CachedDirectory live(Topics.Announcement... all) {
    return directory(() -> List.of(all), Duration.ofMinutes(1));
  }

  private CachedDirectory away() {
    return directory(
        () -> {
          throw new KafkaException("refused");
        },
        Duration.ofMinutes(1));
  }

  @Test
  void aNewProcessKnowsCachedNamesAndTheirDuplicatesWhileKafkaIsAway() {
    assertThat(live(announce("M1", "a:1"), announce("M1", "b:1")).find("M1").problems()).isEmpty();
    Listing cached = away().find("M1");
    assertThat(cached.locations()).map(Location::address).containsExactly("a:1", "b:1");
    assertThat(cached.problems()).singleElement().asString().contains("refused", "cache");
  }

  @Test
  void aSilentKafkaHoldsUpNoKnownName() {
    live(announce("M1", "a:1")).list();
    CompletableFuture<List<Topics.Announcement>> never = new CompletableFuture<>();
    Listing found = directory(never::join, Duration.ofMillis(1)).find("M1");
    never.completeExceptionally(new KafkaException("the test is over"));
    assertThat(found.locations()).hasSize(1);
    assertThat(found.problems()).hasSize(1);
  }

  @Test
  void kafkaStandsAboveTheCache() {
    live(announce("M1", "a:1"), announce("M2", "a:1")).list();
    assertThat(live(announce("M1", "b:1")).find("M1").locations())
        .map(Location::address)
        .containsExactly("b:1");
    assertThat(away().find("M2").locations()).isEmpty();
  }

  @Test
  void aCacheThatIsCutShortCountsAsNone() throws IOException {
    live(announce("M1", "a:1"), announce("M1", "b:1")).list();
    byte[] whole = Files.readAllBytes(folder.resolve("cache"));
    for (int length = 0; length < whole.length; length++) {
      Files.write(folder.resolve("cache"), Arrays.copyOf(whole, length));
      assertThat(away().known().locations()).isEmpty();
    }
  }
}
