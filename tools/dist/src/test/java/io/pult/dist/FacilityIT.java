package io.pult.dist;

import static org.assertj.core.api.Assertions.assertThat;

import io.pult.api.Clock;
import io.pult.api.PultException;
import io.pult.api.Selector;
import io.pult.api.history.GapReason;
import io.pult.api.history.HistoryEntry;
import io.pult.api.history.HistoryEntry.Gap;
import io.pult.api.history.HistoryEntry.Sample;
import io.pult.api.history.HistoryQuery;
import io.pult.api.history.Series;
import io.pult.client.DeviceDirectory.Location;
import io.pult.client.Facility;
import io.pult.client.RemoteProperty;
import io.pult.dist.Site.Job;
import io.pult.history.internal.ArchiveFolders;
import io.pult.kafka.KafkaDirectory;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * Three controllers, a broker and two archivers. A client raises every magnet's current by one step
 * at a time, so the values themselves, and not only Pult's numbering, show a repeat or a hole.
 */
class FacilityIT {
  private static final List<String> DEVICES = List.of("A1", "A2", "B1", "B2", "C1", "C2");
  private static final double STEP = 1.0 / 64;
  private static final String HALF = "archiving 6 partitions[^\n]*\n$";

  @TempDir Path folder;
  private final Map<String, AtomicInteger> steps =
      DEVICES.stream().collect(Collectors.toMap(name -> name, name -> new AtomicInteger()));
  private Site site;

  @Test
  @Timeout(900)
  void killingAnArchiverAndTheBrokerLeavesNoDuplicateAndNoUnmarkedGap() throws Exception {
    site = new Site(folder);
    try (Facility facility =
        Facility.of(
            KafkaDirectory.open(
                site.kafka, Map.of(), folder.resolve("client"), Duration.ofSeconds(20)),
            client -> client.timeout(Duration.ofSeconds(60)))) {
      play(facility);
    } catch (Exception | AssertionError e) {
      throw new AssertionError(e + "\n" + site.logs(), e);
    } finally {
      site.close();
    }
  }

  private void play(Facility facility) throws Exception {
    Job broker = site.broker();
    List<Job> halls =
        List.of(
            hall("a", "32MB", "A1", "A2", "TWIN"),
            hall("b", "32MB", "B1", "B2", "TWIN"),
            hall("c", "10kB", "C1", "C2"));
    Job first = archiver("one");
    Job second = archiver("two");
    halls.forEach(hall -> hall.printed("announced"));
    first.printed(HALF);
    second.printed(HALF);
    assertThat(site.pult("get twin currents --timeout 60").ended(1))
        .contains("TWIN is a duplicate name");

    ScheduledExecutorService operator = Executors.newSingleThreadScheduledExecutor();
    try {
      var raising =
          operator.scheduleWithFixedDelay(
              () -> DEVICES.forEach(name -> raise(facility, name)), 0, 100, TimeUnit.MILLISECONDS);
      awaitArchived();

      first.kill();
      second.printed("archiving 12 partitions[^\n]*\n$");
      awaitArchived();
      archiver("one").printed(HALF);

      broker.kill();
      int before = steps.get("C1").get();
      assertThat(site.pult("get c1 currents --timeout 60").ended(0)).contains(" A", "cache");
      // Control goes on, and for longer than the small buffer lasts.
      Site.until(() -> steps.get("C1").get() > before + 40);
      site.broker();
      awaitArchived();

      halls.get(1).kill();
      hall("b", "32MB", "B1", "B2").printed("announced");
      awaitArchived();
      assertThat(raising.isDone()).isFalse();
    } finally {
      operator.shutdown();
      assertThat(operator.awaitTermination(2, TimeUnit.MINUTES)).isTrue();
    }
    Site.until(this::isAllArchived);

    for (String device : DEVICES) {
      checkWhole(device);
    }
    assertThat(gaps("A1"))
        .doesNotContain(GapReason.BUFFER_FULL, GapReason.KAFKA_AWAY, GapReason.DOWN);
    assertThat(gaps("B1")).contains(GapReason.DOWN);
    assertThat(gaps("C1")).containsAnyOf(GapReason.KAFKA_AWAY, GapReason.BUFFER_FULL);
    Job history = site.pult("history b1 currents --archive archive");
    // The restarted controller has withdrawn its TWIN.
    assertThat(facility.client("TWIN").inspect().name()).isEqualTo("a");
    halls.get(2).kill();
    assertThat(site.pult("withdraw c").ended(0)).contains("C1", "C2");
    assertThat(facility.list().locations()).map(Location::controller).containsOnly("a", "b");
    assertThat(history.ended(0)).contains("the controller was killed");
  }

  private Job hall(String name, String buffer, String... magnets) throws IOException {
    StringBuilder text =
        new StringBuilder(
            """
            lease: 60s
            kafka: {servers: "%s"}
            archive: {local: false, buffer: %s, properties: {device: "??", property: CURRENTS, vacc: 0}}
            links: {mil: {url: "sim:mil", hang-timeout: 60s}}
            devices:
            """
                .formatted(site.kafka, buffer));
    for (int i = 0; i < magnets.length; i++) {
      text.append("  %s: {model: MAGNET, link: mil, address: %d}\n".formatted(magnets[i], i + 1));
    }
    Files.writeString(folder.resolve(name + ".yaml"), text);
    return site.pult("serve " + name + ".yaml --port 0 --state " + name);
  }

  private Job archiver(String name) throws IOException {
    Files.writeString(folder.resolve("quick.properties"), "session.timeout.ms=6000\n");
    return site.pult("archive archive --kafka-config quick.properties --name " + name);
  }

  private void raise(Facility facility, String device) {
    try {
      RemoteProperty current = facility.property(device, "CURRENTS").vacc(0);
      double next = current.read().value().asDouble() + STEP;
      current.write(next);
      steps.get(device).set((int) (next / STEP));
    } catch (PultException e) {
      // Only the controller that is killed may refuse.
      assertThat(device).as(e.getMessage()).startsWith("B");
    }
  }

  /** Waits until the archive holds, of every device, a value that is not yet written. */
  private void awaitArchived() {
    Map<String, Integer> goals =
        DEVICES.stream().collect(Collectors.toMap(name -> name, name -> steps.get(name).get() + 5));
    Site.until(() -> DEVICES.stream().allMatch(device -> newest(device) >= goals.get(device)));
  }

  private boolean isAllArchived() {
    return DEVICES.stream()
        .allMatch(
            device ->
                newest(device) == steps.get(device).get()
                    && !gaps(device).contains(GapReason.LOST));
  }

  private void checkWhole(String device) {
    Sample before = null;
    Set<List<Long>> seen = new HashSet<>();
    for (HistoryEntry entry : history(device)) {
      assertThat(entry.sequence() == 0 || seen.add(List.of(entry.run(), entry.sequence())))
          .as("%s twice", entry)
          .isTrue();
      if (entry instanceof Sample sample
          && before != null
          && sample.reading().quality() == before.reading().quality()) {
        assertThat(step(sample))
            .as("%s: %s after %s", device, sample, before)
            .isEqualTo(step(before) + 1);
      }
      before = entry instanceof Sample sample ? sample : null;
    }
    assertThat(seen).hasSizeGreaterThan(20);
    assertThat(gaps(device)).doesNotContain(GapReason.LOST, GapReason.OVERLAP);
  }

  private List<GapReason> gaps(String device) {
    return history(device).stream()
        .filter(Gap.class::isInstance)
        .map(gap -> ((Gap) gap).reason())
        .toList();
  }

  private long newest(String device) {
    return history(device).stream()
        .filter(Sample.class::isInstance)
        .map(sample -> step((Sample) sample))
        .reduce(-1L, (older, newer) -> newer);
  }

  private static long step(Sample sample) {
    return Math.round(sample.reading().value().asDouble() / STEP);
  }

  private List<HistoryEntry> history(String device) {
    try {
      return ArchiveFolders.of(List.of(folder.resolve("archive")), Clock.SYSTEM)
          .read(
              new Series(device, "CURRENTS", Selector.vacc(0)),
              HistoryQuery.between(Instant.EPOCH, Instant.MAX))
          .entries();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (PultException nothingYet) {
      return List.of();
    }
  }
}
