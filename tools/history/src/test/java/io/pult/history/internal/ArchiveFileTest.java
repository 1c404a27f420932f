package io.pult.history.internal;

import static io.pult.history.internal.Past.chunks;
import static io.pult.history.internal.Past.read;
import static io.pult.history.internal.Past.store;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pult.api.DataInfo;
import io.pult.api.Quality;
import io.pult.api.Reading;
import io.pult.api.Update;
import io.pult.api.Value;
import io.pult.api.history.HistoryPage;
import io.pult.api.history.HistoryQuery;
import io.pult.proto.internal.Topics;
import io.pult.settings.internal.Sqlite;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ArchiveFileTest {
  @TempDir Path folder;
  private final Spool spool = Past.spool(Long.MAX_VALUE);

  @Test
  void aFileOfFormatOneIsReadAndContinued() throws IOException {
    try (var fixture = getClass().getResourceAsStream("format-1.db")) {
      Files.copy(fixture, folder.resolve("history.db"));
    }
    store(folder, chunks(spool, 20));
    assertThat(read(folder, 1, 21))
        .containsExactly("-7", "missed 1..5 3", "300", "stopped 9..20", "20");
    assertThat(
            ArchiveFolders.of(List.of(folder), Past.clock(0))
                .read(Past.LEVEL, new HistoryQuery(0, Past.at(2), 10, false))
                .property()
                .data()
                .unit())
        .isEqualTo("mm");
  }

  @Test
  void aLaterFormatAndAForeignFileAreRefusedAndLeftAlone() throws Exception {
    store(folder, chunks(spool, 1));
    Path file = folder.resolve("history.db");
    try (Connection connection = Sqlite.connect(file, "");
        Statement sql = connection.createStatement()) {
      sql.execute("PRAGMA user_version = 2");
    }
    byte[] before = Files.readAllBytes(file);
    assertThatThrownBy(() -> store(folder, chunks(spool, 2))).hasMessageContaining("format 2");
    assertThatThrownBy(() -> read(folder, 0, 0)).hasMessageContaining("format 2");
    assertThat(file).hasBinaryContent(before);

    Files.writeString(file, "something else, long enough to be a header".repeat(20));
    assertThatThrownBy(() -> store(folder, chunks(spool, 3)))
        .hasMessageContaining("move the files");
    assertThat(file).content().startsWith("something else");
  }

  @Test
  void oldEntriesExpire() throws IOException {
    store(folder, chunks(spool, 1, 2, 100, 101));
    try (ArchiveFile file =
        new ArchiveFile(
            folder, new Retention(Duration.ofSeconds(50), Long.MAX_VALUE), Past.clock(102))) {
      file.write(List.of());
    }
    assertThat(read(folder, 1, 102)).containsExactly("expired 1..100 2", "100", "101");
  }

  @Test
  void theSizeLimitTakesTheOldestAndNoMoreThanItMust() throws IOException {
    try (ArchiveFile file =
        new ArchiveFile(folder, new Retention(Duration.ofDays(1), 200_000), Past.clock(20_000))) {
      for (long second = 1; second <= 20_000; second++) {
        Past.offer(spool, second, 0);
        if (second % 500 == 0) {
          file.write(Past.take(spool));
        }
      }
    }
    assertThat(Files.size(folder.resolve("history.db"))).isBetween(180_000L, 240_000L);
    List<String> kept = read(folder, 1, 20_000);
    assertThat(kept.get(0)).startsWith("expired 1..");
    assertThat(kept)
        .hasSizeGreaterThan(4000)
        .endsWith("20000")
        .filteredOn(line -> line.contains(".."))
        .hasSize(1);
  }

  @Test
  void aFileThatIsRemovedBeginsAgainAndShowsTheLoss() throws IOException {
    try (ArchiveFile file = new ArchiveFile(folder, Past.ALL, Past.clock(0))) {
      file.write(chunks(spool, 1, 2));
      Files.delete(folder.resolve("history.db"));
      file.write(chunks(spool, 3));
    }
    assertThat(read(folder, 1, 4)).containsExactly("lost 1..3 2", "3");
  }

  @Test
  void largeValuesEndAChunkAndAPageEarly() throws IOException {
    for (int second = 1; second <= 10; second++) {
      spool.offer(
          0,
          new Update(
              new Reading(
                  Value.of(new double[DataInfo.MAX_COUNT]),
                  Quality.GOOD,
                  Past.at(second),
                  -1,
                  0,
                  0),
              0,
              ""),
          Past.at(second));
    }
    for (List<Topics.Chunk> batch = Past.take(spool); !batch.isEmpty(); batch = Past.take(spool)) {
      // Kafka's default limit for a record.
      assertThat(batch).allMatch(chunk -> chunk.getSerializedSize() < 1_000_000);
      store(folder, batch);
    }
    HistoryPage page =
        ArchiveFolders.of(List.of(folder), Past.clock(11))
            .read(Past.LEVEL, new HistoryQuery(Past.at(1), Long.MAX_VALUE, 100, false));
    assertThat(page.entries()).hasSizeBetween(1, 9);
    assertThat(page.next()).isPresent();
  }

  @Test
  void aWrongNameGetsWhatTheArchiveHas() throws IOException {
    assertThatThrownBy(() -> read(folder, 0, 0)).hasMessageContaining("there is no history.db");
    store(folder, chunks(spool, 1));
    ArchiveFolders archive = ArchiveFolders.of(List.of(folder), Past.clock(0));
    assertThat(archive.form("tank", "level")).isEqualTo(Past.FORM);
    assertThatThrownBy(() -> archive.form("TNAK", "LEVEL"))
        .hasMessageContaining("did you mean TANK?");
    assertThatThrownBy(() -> archive.form("TANK", "' OR 1=1 --"))
        .hasMessageContaining("only LEVEL");
  }

  @Test
  void aControllersOwnArchiveIsNotMixedWithThatOfAnArchiver() throws IOException {
    store(folder.resolve("state"), chunks(spool, 1));
    store(folder.resolve("archiver"), chunks(Past.spool(Long.MAX_VALUE), 1));
    Files.createFile(folder.resolve("state/settings.db"));
    assertThatThrownBy(() -> read(folder, 0, 0)).hasMessageContaining("each value twice");
  }
}
