package io.pult.runtime.internal.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pult.api.DataType;
import io.pult.api.Quality;
import io.pult.api.Reading;
import io.pult.api.Severity;
import io.pult.api.Value;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MappedTableTest {
  private static final Cell CELL = new Cell("X", DataType.REALD, 1, true, Counter.SIZE);
  private static final Directory DIRECTORY =
      new Directory(
          "hall",
          List.of(
              new Directory.Entry(
                  "DEV",
                  "bus",
                  OptionalInt.of(3),
                  "a device",
                  new Layout("MODEL", List.of("Poll"), List.of(CELL)))));

  @Test
  void describesItselfToAReader(@TempDir Path folder) throws IOException {
    Reading reading = new Reading(Value.of(2.5), Quality.GOOD, 5, 15, 0, 0);
    try (MappedTable table = MappedTable.create(folder, DIRECTORY, 1)) {
      table.area(0).write(CELL, reading);
    }
    try (MappedTable table = MappedTable.open(folder.resolve("table"))) {
      assertThat(table.directory()).isEqualTo(DIRECTORY);
      assertThat(table.area(0).read(CELL, 15)).isEqualTo(reading);
      assertThat(table.isWriterAlive()).isFalse();
    }
  }

  @Test
  void keepsTheTableOfTheRunBefore(@TempDir Path folder) throws IOException {
    MappedTable.create(folder, DIRECTORY, 1).close();
    MappedTable.create(folder, DIRECTORY, 2).close();
    try (MappedTable previous = MappedTable.open(folder.resolve("table.previous"))) {
      assertThat(previous.startMicros()).isEqualTo(1);
    }
  }

  @Test
  void namesWhatIsWrongWithAFile(@TempDir Path folder) throws IOException {
    MappedTable.create(folder, DIRECTORY, 1).close();
    Path file = folder.resolve("table");
    byte[] good = Files.readAllBytes(file);
    Files.write(file, Arrays.copyOf(good, good.length - 1));
    assertThatThrownBy(() -> MappedTable.open(file)).hasMessageEndingWith("it is cut short");
    Files.write(file, new byte[good.length]);
    assertThatThrownBy(() -> MappedTable.open(file)).hasMessageEndingWith("it is not a Pult table");
    good[8] = 2;
    Files.write(file, good);
    assertThatThrownBy(() -> MappedTable.open(file))
        .hasMessageEndingWith("it has format version 2, and this Pult reads version 1");
  }

  @Property(tries = 150, seed = "1")
  void aDamagedFileIsRefusedOrStillDescribesTheSameDevices(
      @ForAll @IntRange(max = 400) int position, @ForAll byte damage) throws IOException {
    Path folder = Files.createTempDirectory("pult-table");
    Path file = folder.resolve("table");
    MappedTable.create(folder, DIRECTORY, 1).close();
    byte[] bytes = Files.readAllBytes(file);
    bytes[position] = damage;
    Files.write(file, bytes);
    try (MappedTable table = MappedTable.open(file)) {
      assertThat(table.directory()).isEqualTo(DIRECTORY);
      assertThat(table.area(0).read(CELL, 0).value().count()).isBetween(0, 1);
    } catch (IOException refusal) {
      assertThat(refusal).hasMessageStartingWith("cannot read " + file);
    } finally {
      Files.delete(file);
      Files.delete(folder);
    }
  }

  @Test
  void theErrorCellHoldsItsLongestContent() {
    ErrorLog log = ErrorLog.parse("");
    for (int i = 0; i < 100; i++) {
      log =
          log.raise(
              new ErrorLog.Key(ErrorLog.code(Severity.FATAL, 255, 65_535 - i), 15, 255),
              Long.MAX_VALUE,
              "ä\t\n".repeat(200));
    }
    assertThat(log.format().getBytes(StandardCharsets.UTF_8).length)
        .isLessThanOrEqualTo(ErrorLog.MAX_BYTES);
    assertThat(ErrorLog.parse(log.format()))
        .isEqualTo(log.withCurrent(log.current().subList(0, 16)));
    assertThat(log.ring()).hasSize(32);
  }
}
