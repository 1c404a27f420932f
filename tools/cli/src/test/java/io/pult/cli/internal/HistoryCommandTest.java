package io.pult.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pult.api.ErrorCode;
import io.pult.api.PultException;
import io.pult.api.history.HistoryEntry;
import io.pult.api.history.HistoryPage;
import io.pult.api.history.HistoryQuery;
import io.pult.client.PultClient;
import io.pult.client.RemoteProperty;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HistoryCommandTest {
  private static final String ARCHIVE =
      "archive: {properties: [{device: B1, property: [SPEED, NOTE, CURRENT], vacc: 3}]}";

  @TempDir Path folder;

  private static void awaitArchived(Hall hall, String what, String text) {
    Run.until(
        () -> hall.pult("history " + what).lines().stream().anyMatch(line -> line.contains(text)));
  }

  @Test
  void aHistoryComesAsTableCsvAndJsonAndOutlivesItsController() throws IOException {
    Path state;
    try (Hall hall = new Hall(folder, "hall", ARCHIVE, "B1")) {
      state = hall.state;
      awaitArchived(hall, "b1 speed", "not yet archived");
      for (String set : List.of("speed -5", "note =1+1", "current 2.5 --vacc 3", "speed 7")) {
        assertThat(hall.pult("set b1 " + set).status()).isZero();
      }
      awaitArchived(hall, "b1 speed", "good     7 rpm");
      awaitArchived(hall, "b1 note --csv", ",,0,'=1+1,,good,,,");
      awaitArchived(hall, "b1 current --vacc 3 --json", "\"value\":2.5,");
      assertThat(hall.pult("history b1 speed --json").lines())
          .singleElement()
          .asString()
          .containsSubsequence(
              "\"gap\":\"not_recorded\"",
              "\"value\":-5,",
              "\"seq\":2",
              "\"value\":7,",
              "\"seq\":3");
      assertThat(hall.pult("history b1 current --vacc 4").errors())
          .contains("NO_PROPERTY", "accelerator 4");

      try (PultClient client =
          PultClient.builder(hall.address).timeout(Duration.ofMinutes(1)).connect()) {
        RemoteProperty speed = client.property("B1", "SPEED");
        HistoryPage first =
            speed.history(HistoryQuery.between(Instant.EPOCH, Instant.MAX).withLimit(2));
        HistoryPage second = speed.history(first.next().orElseThrow());
        assertThat(first.entries()).map(HistoryEntry::sequence).containsExactly(0L, 1L, 2L);
        assertThat(second.entries()).map(HistoryEntry::sequence).containsExactly(3L);
        assertThat(second.next()).isEmpty();
      }
    }
    Run.until(
        () ->
            Run.of("history", "b1", "speed", "--state", state.toString())
                .lines()
                .toString()
                .contains("until now: the controller was stopped"));
    assertThat(
            Run.of(
                    "history",
                    "b1",
                    "speed",
                    "--csv",
                    "--since",
                    "2020-01-01",
                    "--archive",
                    state.toString())
                .lines())
        .startsWith("time,vacc,index,value,unit,quality,until,missed,note")
        .last()
        .asString()
        .endsWith("Z,,,,,gap,,,stopped");
  }

  @Test
  void aHistoryNeedsTheRightToReadAndTheLoginReachesEveryController() throws IOException {
    // The SHA-256 of "abc", from FIPS 180-2.
    String access =
        """

     access:
       roles: {guest: {read: B1.SPEED}, staff: {read: B1}}
       users: {ann: {roles: staff, token-hash: "sha256:ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"}}
       anonymous: guest
     """;
    try (Hall hall = new Hall(folder, "hall", ARCHIVE + access, "B1")) {
      awaitArchived(hall, "b1 speed", "not yet archived");
      try (PultClient guest =
          PultClient.builder(hall.address).timeout(Duration.ofMinutes(1)).connect()) {
        assertThatThrownBy(
                () ->
                    guest
                        .property("B1", "NOTE")
                        .history(HistoryQuery.between(Instant.EPOCH, Instant.MAX)))
            .isInstanceOfSatisfying(
                PultException.class,
                refusal -> assertThat(refusal.code()).isEqualTo(ErrorCode.DENIED));
      }
      Path list = Files.writeString(folder.resolve("controllers"), hall.address);
      Run staff =
          new Run(
              InputStream.nullInputStream(),
              Map.of("PULT_SERVER", "@" + list, "PULT_TOKEN", "abc"),
              "history",
              "b1",
              "note",
              "--timeout",
              "60");
      assertThat(staff.status()).as(staff.errors()).isZero();
    }
  }

  @Test
  void aControllerWithoutAnArchiveSaysSo() throws IOException {
    try (Hall hall = new Hall(folder, "hall", "", "B1")) {
      assertThat(hall.pult("history b1 speed").errors())
          .contains("WRONG_STATE", "keeps no history");
      assertThat(hall.state.resolve("history.db")).doesNotExist();
    }
  }

  @Test
  void aWrongSpanIsWrongUsage() {
    for (String span : List.of("--since yesterday", "--since 1h --until 2h", "--csv --json")) {
      assertThat(Run.of(("history b1 speed --archive " + folder + " " + span).split(" ")).status())
          .isEqualTo(2);
    }
  }

  @Test
  void checkPrintsBothSectionsSoThatTheyReadBack() throws IOException {
    String base =
        """
        links: {wire: {url: 'sim:wire'}}
        devices: {B1: {model: BENCH, link: wire, address: 1}}
        archive: {local: false, size: 1500MB, buffer: 8MiB, properties: {device: '*', property: SUM, params: [1, one], every: 2s}}
        """;
    Path file = Files.writeString(folder.resolve("hall.yaml"), base);
    assertThat(Run.of("check", file.toString()).errors()).contains("hall.yaml:3", "go nowhere");
    Files.writeString(file, base + "kafka: {servers: '127.0.0.1:9092'}");
    List<String> printed = Run.of("check", file.toString()).lines();
    assertThat(printed).contains("  size: 1500MB", "  buffer: 8MiB", "  prefix: pult");
    assertThat(Run.of("check", Files.write(file, printed).toString()).lines()).isEqualTo(printed);
  }
}
