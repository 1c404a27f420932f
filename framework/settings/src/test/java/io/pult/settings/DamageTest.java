package io.pult.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pult.api.Value;
import io.pult.runtime.SettingsStore;
import io.pult.settings.internal.Sqlite;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DamageTest {
  @TempDir Path root;
  private Path stopped;
  private Path killed;

  /** The same settings twice: after an orderly stop, and as a kill leaves them. */
  @BeforeEach
  void save() throws IOException {
    stopped = root.resolve("stopped");
    killed = Files.createDirectory(root.resolve("killed"));
    try (Life life =
        new Life(
            stopped,
            "PS1",
            new Supply(),
            (state, config) -> SqliteSettings.open(state, config, Sync.ALWAYS))) {
      life.set(Supply.CURRENT, 100f);
      life.set(Supply.NOTE, "a note to find");
      life.confirm(life.device().vacc(0).startSet(Supply.RAMP, new double[2000]));
      life.set(Supply.CURRENT, 120f);
      for (String name : stopped.toFile().list((folder, name) -> name.startsWith("settings"))) {
        Files.copy(stopped.resolve(name), killed.resolve(name));
      }
    }
  }

  @Test
  void whatAKillLeavesIsNoDamage() throws IOException {
    try (Life life = new Life(killed)) {
      assertThat(life.wire.sent).containsExactly("current 120.0");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "0, the file is empty",
    "10, cut short",
    "100, cut short",
    "4096, cut short",
    "20000, cut short"
  })
  void aFileThatIsCutShortIsRefused(int length, String cause) throws IOException {
    change(stopped, "settings.db", bytes -> Arrays.copyOf(bytes, length));
    assertRefused(stopped, cause);
  }

  @Test
  void zerosAndTextAreRefusedAndTheJournalStays() throws IOException {
    for (Path folder : List.of(stopped, killed)) {
      change(folder, "settings.db", bytes -> new byte[bytes.length]);
      assertRefused(folder, "begins with zeros");
      change(folder, "settings.db", bytes -> "CURRENT=120".getBytes(StandardCharsets.UTF_8));
      assertRefused(folder, "not a database");
      change(folder, "settings.db", bytes -> new byte[0]);
      assertRefused(folder, "is empty");
    }
    Files.delete(killed.resolve("settings.db"));
    assertRefused(killed, "the file is missing");
  }

  @Test
  void aJournalThatIsCutShortOrGoneBringsNoOlderValueBack() throws IOException {
    change(killed, "settings.db-wal", bytes -> Arrays.copyOf(bytes, bytes.length - 1));
    assertRefused(killed, "the last 1 of its commits are missing");
    change(killed, "settings.db-wal", bytes -> new byte[bytes.length]);
    assertRefused(killed, "the last 4 of its commits are missing");
    Files.delete(killed.resolve("settings.db-wal"));
    assertRefused(killed, "the last 4 of its commits are missing");
  }

  @Test
  void aChangedValueIsNamedAndTheOthersAreSalvaged() throws IOException {
    change(
        stopped,
        "settings.db",
        bytes ->
            new String(bytes, StandardCharsets.ISO_8859_1)
                .replace("a note", "a nose")
                .getBytes(StandardCharsets.ISO_8859_1));
    assertRefused(stopped, "the value of 'PS1 NOTE' does not match its checksum");
    Map<String, String> before = contents(stopped);

    SqliteSettings.SetAside aside = Life.setAside(stopped);

    assertThat(contents(aside.folder())).isEqualTo(before);
    assertThat(aside.readable())
        .hasSize(2)
        .containsEntry(new SettingsStore.Key("PS1", "CURRENT", -1), Value.of(120.0));
    try (Life life = new Life(stopped)) {
      assertThat(life.wire.sent).isEmpty();
    }
  }

  @Test
  void whatLiesBeforeACutIsSalvaged() throws IOException {
    change(stopped, "settings.db", bytes -> Arrays.copyOf(bytes, 20_000));
    assertThat(Life.setAside(stopped).readable())
        .containsEntry(new SettingsStore.Key("PS1", "CURRENT", -1), Value.of(120.0));
  }

  @Test
  void aNewerFormatIsRefusedButIsNoDamage() throws Exception {
    sql("PRAGMA user_version = 2");
    Map<String, String> before = contents(stopped);
    assertThatThrownBy(() -> new Life(stopped))
        .isExactlyInstanceOf(IOException.class)
        .hasMessageContaining("have format 2, and this Pult reads up to format 1");
    assertThat(contents(stopped)).isEqualTo(before);
  }

  @Test
  void anotherProgramsDatabaseIsRefused() throws Exception {
    sql("PRAGMA application_id = 0");
    assertRefused(stopped, "not one of Pult's settings");
  }

  @Test
  void randomDamageIsRefusedOrChangesNoValue() throws IOException {
    Path file = stopped.resolve("settings.db");
    byte[] sound = Files.readAllBytes(file);
    List<Row> rows = Inspection.read(file);
    Random random = new Random(7);
    int refused = 0;
    for (int round = 0; round < 600; round++) {
      byte[] bytes = sound.clone();
      // Half of the rounds hit the start of a page, where SQLite keeps its structure.
      int at =
          round % 2 == 0
              ? random.nextInt(bytes.length)
              : 4096 * random.nextInt(bytes.length / 4096) + random.nextInt(120);
      if (round % 3 == 0) {
        Arrays.fill(bytes, at, Math.min(bytes.length, at + random.nextInt(5000)), (byte) 0);
      } else {
        bytes[at] ^= (byte) (1 << random.nextInt(8));
      }
      Files.write(file, bytes);
      try {
        assertThat(Inspection.read(file)).as("round %d", round).isEqualTo(rows);
      } catch (IOException e) {
        assertThat(e).as("round %d", round).hasMessageMatching("(?s).*(are damaged|have format).*");
        assertThat(Inspection.salvage(file)).isSubsetOf(rows);
        refused++;
      }
    }
    assertThat(refused).isGreaterThan(100);
  }

  private void sql(String statement) throws SQLException {
    try (Connection connection = Sqlite.connect(stopped.resolve("settings.db"), "");
        Statement sql = connection.createStatement()) {
      sql.execute(statement);
    }
  }

  private static void change(Path folder, String name, UnaryOperator<byte[]> damage)
      throws IOException {
    Files.write(folder.resolve(name), damage.apply(Files.readAllBytes(folder.resolve(name))));
  }

  private static void assertRefused(Path folder, String cause) throws IOException {
    Map<String, String> before = contents(folder);
    assertThatThrownBy(() -> new Life(folder))
        .isInstanceOf(DamagedSettingsException.class)
        .hasMessageContainingAll("settings.db", cause);
    assertThat(contents(folder)).isEqualTo(before);
  }

  /** The -shm file is only an index of the journal, which every reader makes anew. */
  private static Map<String, String> contents(Path folder) throws IOException {
    Map<String, String> contents = new TreeMap<>();
    for (String name :
        folder.toFile().list((in, name) -> name.startsWith("settings") && !name.endsWith("-shm"))) {
      contents.put(name, HexFormat.of().formatHex(Files.readAllBytes(folder.resolve(name))));
    }
    return contents;
  }
}
