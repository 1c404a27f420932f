package io.pult.runtime.internal.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pult.api.DataType;
import io.pult.api.Quality;
import io.pult.api.Reading;
import io.pult.api.Selector;
import io.pult.api.Value;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class CellTest {
  private static ByteBuffer file(Cell cell) {
    return ByteBuffer.allocateDirect(cell.size()).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static Reading reading(Value value, long time) {
    return new Reading(value, Quality.WARNING, time, Selector.NO_VACC, 7, 8);
  }

  @ParameterizedTest
  @EnumSource(
      names = {"TEXT", "NONE"},
      mode = EnumSource.Mode.EXCLUDE)
  void holdsTheEndsOfEachTypesRange(DataType type) {
    Cell cell = new Cell("X", type, 3, false, 0);
    ByteBuffer file = file(cell);
    Value ends = Value.ofReals(type.range().min(), type.range().max());
    Reading written = reading(type.isReal() ? ends : Value.of(ends.asLongs()), 1);
    cell.write(file, 0, written);
    assertThat(cell.read(file, 0, 0)).isEqualTo(written);
  }

  @Test
  void aWriteThatBreaksOffLeavesTheLastWholeValue() {
    Cell cell = new Cell("X", DataType.BITSET8, 3, false, 0);
    ByteBuffer file = file(cell);
    cell.write(file, 0, reading(Value.ofIntegers(1, 2, 3), 1));
    assertThatThrownBy(() -> cell.write(file, 0, reading(Value.ofIntegers(4, 5, 256), 2)))
        .hasMessage("X is a BitSet8 and cannot hold 256");
    assertThat(cell.read(file, 0, 0)).isEqualTo(reading(Value.ofIntegers(1, 2, 3), 1));
  }

  @Test
  void aSlotHasTheDocumentedBytes() {
    Cell cell = new Cell("X", DataType.INTEGER16, 2, false, 0);
    ByteBuffer file = file(cell);
    cell.write(file, 0, reading(Value.ofIntegers(-2, 0x1234), 9));
    byte[] bytes = new byte[cell.size()];
    file.get(0, bytes);
    assertThat(HexFormat.of().formatHex(bytes))
        .isEqualTo(
            "0100000000000000"
                + "00".repeat(40)
                + "0900000000000000"
                + "0700000000000000"
                + "0800000000000000"
                + "02000000"
                + "01000000"
                + "feff341200000000");
  }

  @Test
  void aReaderNeverSeesHalfAWrite() {
    Cell cell = new Cell("X", DataType.INTEGER32, 64, false, 0);
    ByteBuffer file = file(cell);
    cell.write(file, 0, reading(Value.of(new long[64]), 0));
    CompletableFuture<Void> writer =
        CompletableFuture.runAsync(
            () -> {
              long[] all = new long[64];
              for (int n = 1; n <= 100_000; n++) {
                Arrays.fill(all, n);
                cell.write(file, 0, reading(Value.of(all), n));
              }
            });
    int torn = 0;
    while (!writer.isDone()) {
      Reading read = cell.read(file, 0, 0);
      torn += Arrays.stream(read.value().asLongs()).allMatch(n -> n == read.timeMicros()) ? 0 : 1;
    }
    writer.join();
    assertThat(torn).isZero();
  }
}
