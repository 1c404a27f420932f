package io.pult.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.pult.api.DeviceState;
import io.pult.api.Quality;
import io.pult.api.model.Standard;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RestartTest {
  @TempDir Path folder;

  @Test
  void eachSettingComesBackByItsPolicy() throws IOException {
    try (Life first = new Life(folder)) {
      first.set(Supply.CURRENT, 120.5f);
      first.set(Supply.GAIN, 3);
      first.set(Supply.SPEED, 80);
      first.set(Supply.RATE, 50);
      first.set(Supply.NOTE, "Größe\n\0µ");
      first.confirm(first.device().vacc(15).startSet(Supply.RAMP, new double[] {-0.0, 1e-300}));
      first.confirm(first.device().vacc(1).startSet(Supply.RAMP, new double[0]));
    }
    try (Life second = new Life(folder)) {
      assertThat(second.wire.sent).containsExactly("current 120.5");
      assertThat(second.device().read(Supply.CURRENT).quality()).isEqualTo(Quality.GOOD);
      assertThat(second.device().get(Supply.GAIN)).isEqualTo(3);
      assertThat(second.device().read(Supply.GAIN).quality()).isEqualTo(Quality.STALE);
      assertThat(second.device().read(Supply.SPEED).quality()).isEqualTo(Quality.INVALID);
      assertThat(second.device().get(Supply.RATE)).isEqualTo(50);
      assertThat(second.device().get(Supply.NOTE)).isEqualTo("Größe\n\0µ");
      assertThat(second.device().vacc(15).get(Supply.RAMP)).containsExactly(-0.0, 1e-300);
      assertThat(second.device().vacc(1).get(Supply.RAMP)).isEmpty();
    }
  }

  @Test
  void withoutASavedValueNoStartWritesToTheHardware() throws IOException {
    for (int run = 0; run < 2; run++) {
      try (Life life = new Life(folder)) {
        life.confirm(life.device().startCall("RESET"));
        life.pult.failLink();
        life.pult.advance(Duration.ofSeconds(30));
        assertThat(life.device().state()).isEqualTo(DeviceState.READY);
        assertThat(life.wire.sent).isEmpty();
        assertThat(life.device().read(Supply.CURRENT).quality()).isEqualTo(Quality.INVALID);
      }
    }
  }

  @Test
  void whatAStartReadsBackIsNeitherSavedNorSent() throws IOException {
    for (int run = 0; run < 2; run++) {
      try (Life life = new Life(folder, "PS1", new Supply.Live())) {
        life.confirm(life.device().startCall("RESET"));
        assertThat(life.device().get(Supply.CURRENT)).isEqualTo(200f);
        assertThat(life.wire.sent).isEmpty();
      }
    }
    assertThat(Inspection.read(folder.resolve("settings.db"))).isEmpty();
  }

  @Test
  void withoutTimingEveryStartEndsOnTheValueThatWentOutLast() throws IOException {
    try (Life life = new Life(folder, "PS1", new Supply.Live())) {
      life.confirm(life.device().vacc(0).startSet(Supply.Live.LEVEL, 7));
      life.confirm(life.device().vacc(5).startSet(Supply.Live.LEVEL, 100));
      life.confirm(life.device().vacc(0).startSet(Supply.Live.LEVEL, 10));
      life.confirm(life.device().vacc(6).startSet(Standard.COPYSET, 5));
      life.wire.sent.clear();
      life.confirm(life.device().startCall("RESET"));
      assertThat(life.wire.sent).containsExactly("level 100", "level 100", "level 10");
    }
    try (Life life = new Life(folder, "PS1", new Supply.Live())) {
      assertThat(life.wire.sent).endsWith("level 10");
    }
  }

  @Test
  void initForgetsWhatCameBeforeItAndNotWhatComesAfter() throws IOException {
    try (Life first = new Life(folder)) {
      first.set(Supply.CURRENT, 120f);
      first.set(Supply.RATE, 50);
      first.confirm(first.device().startCall("INIT"));
      first.set(Supply.NOTE, "after");
    }
    try (Life second = new Life(folder)) {
      assertThat(second.wire.sent).isEmpty();
      assertThat(second.device().get(Supply.RATE)).isEqualTo(9);
      assertThat(second.device().get(Supply.NOTE)).isEqualTo("after");
    }
  }

  @Test
  void aDeviceThatIsGoneIsNamedAndKeepsItsSettings() throws IOException {
    saveCurrent();
    try (Life other = new Life(folder, "PS2", new Supply())) {
      assertThat(other.store.unused())
          .containsExactly(
              "PS1 is not in the configuration: its saved setting is kept, and not used");
      other.confirm(other.device().startCall("INIT"));
    }
    assertCurrentComesBack();
  }

  @Test
  void aNamesakeOfAnotherModelNeitherGetsNorReplacesTheSettings() throws IOException {
    saveCurrent();
    try (Life other = new Life(folder, "PS1", new Supply.Heater())) {
      assertThat(other.store.unused())
          .containsExactly(
              "PS1 is now of model HEATER, not SUPPLY: its saved setting is kept, and not used");
      assertThat(other.wire.sent).isEmpty();
      other.confirm(other.device().startCall("INIT"));
      other.set(Supply.CURRENT, 2f);
    }
    assertCurrentComesBack();
  }

  @Test
  void aValueThatNoLongerFitsIsNamedAndKept() throws IOException {
    saveCurrent();
    try (Life other = new Life(folder, "PS1", new Supply.Smaller())) {
      assertThat(other.wire.sent).isEmpty();
      assertThat(other.device().report().toString())
          .contains("the saved CURRENT is not restored", "0 to 100");
    }
    assertCurrentComesBack();
  }

  @Test
  void aFolderMayHaveAnyName() throws IOException {
    folder = folder.resolve("hall a?mode=memory#%20");
    saveCurrent();
    assertThat(folder.resolve("settings.db")).exists();
    assertCurrentComesBack();
  }

  @Test
  void anOrderlyStopLeavesOneFile() throws IOException {
    saveCurrent();
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("lock", "settings.db");
  }

  /** The file was made to docs/settings.md by another program. Every release must read it. */
  @Test
  void format1IsRead() throws IOException {
    try (InputStream fixture = getClass().getResourceAsStream("format-1.db")) {
      Files.copy(fixture, folder.resolve("settings.db"));
    }
    try (Life life = new Life(folder)) {
      assertThat(life.wire.sent).containsExactly("current 120.5");
      assertThat(life.device().get(Supply.RATE)).isEqualTo(-50);
      assertThat(life.device().get(Supply.NOTE)).isEqualTo("Größe");
      assertThat(life.device().vacc(15).get(Supply.RAMP)).containsExactly(0.1, -2.5);
      life.set(Supply.RATE, 1);
    }
  }

  @Test
  void aFullDiskFailsTheWriteByNameAndLosesNothing() throws Exception {
    saveCurrent();
    Path file = folder.resolve("settings.db");
    AtomicBoolean full = new AtomicBoolean(true);
    Life.Opener onSmallDisk =
        (state, config) -> {
          List<Row> rows = Inspection.read(file);
          Database database = Database.open(file);
          return new SqliteSettings(
              new Storage() {
                @Override
                public void commit(Changes changes) throws IOException {
                  try {
                    database.limitPages(full.get() ? 1 : 1000);
                  } catch (SQLException e) {
                    throw new AssertionError(e);
                  }
                  database.commit(changes);
                }

                @Override
                public void sync() throws IOException {
                  database.sync();
                }

                @Override
                public void close() throws IOException {
                  database.close();
                }
              },
              rows,
              config,
              Sync.PERIODIC);
        };
    try (Life life = new Life(folder, "PS1", new Supply(), onSmallDisk)) {
      assertThatThrownBy(
              () -> life.confirm(life.device().vacc(0).startSet(Supply.RAMP, new double[4096])))
          .hasMessageContainingAll("has taken effect, but could not be saved", "the disk is full");
      life.confirm(life.device().startCall("RESET"));
      assertThat(life.errors()).anyMatch(text -> text.contains("the disk is full"));
      full.set(false);
      await().atMost(Duration.ofSeconds(60)).until(() -> life.errors().isEmpty());
    }
    try (Life life = new Life(folder)) {
      assertThat(life.wire.sent).containsExactly("current 120.0");
      assertThat(life.device().vacc(0).get(Supply.RAMP)).hasSize(4096);
    }
  }

  @Test
  void aFileThatIsRemovedUnderTheControllerConfirmsNothing() throws IOException {
    Life life =
        new Life(
            folder,
            "PS1",
            new Supply(),
            (state, config) -> SqliteSettings.open(state, config, Sync.ALWAYS));
    Files.delete(folder.resolve("settings.db"));
    assertThatThrownBy(() -> life.set(Supply.RATE, 1))
        .hasMessageContaining("was removed or replaced");
    assertThatThrownBy(life::close).hasMessageContaining("the last settings may not be saved");
  }

  @Test
  void aSyncThatFailsAfterTheConfirmationWarnsUntilItWorks() throws IOException {
    try (Life life = new Life(folder)) {
      Files.move(folder.resolve("settings.db"), folder.resolve("away"));
      life.set(Supply.RATE, 1);
      await().atMost(Duration.ofSeconds(60)).until(() -> !life.errors().isEmpty());
      assertThat(life.errors()).singleElement().asString().contains("was removed or replaced");
      Files.move(folder.resolve("away"), folder.resolve("settings.db"));
      await().atMost(Duration.ofSeconds(60)).until(() -> life.errors().isEmpty());
    }
  }

  private void saveCurrent() throws IOException {
    try (Life life = new Life(folder)) {
      life.set(Supply.CURRENT, 120f);
    }
  }

  private void assertCurrentComesBack() throws IOException {
    try (Life life = new Life(folder)) {
      assertThat(life.wire.sent).containsExactly("current 120.0");
    }
  }
}
