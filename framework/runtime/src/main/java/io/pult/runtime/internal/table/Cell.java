package io.pult.runtime.internal.table;

import io.pult.api.DataType;
import io.pult.api.Quality;
import io.pult.api.Reading;
import io.pult.api.Selector;
import io.pult.api.Value;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;

/**
 * Where one value of a device lies, and how it is read and written. A slave cell has 16 slots.
 *
 * <p>A slot is a counter and two copies of the value; the counter's lowest bit names the valid
 * copy. The writer fills the other copy and then counts on, so a reader never waits, and a writer
 * that hangs or dies half way leaves the last whole value.
 *
 * @param offset from the start of the device's area
 */
public record Cell(String name, DataType type, int maxCount, boolean slave, int offset) {
  static final VarHandle LONGS =
      MethodHandles.byteBufferViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  /** The qualities by their number in the file. */
  private static final Quality[] QUALITIES = {
    Quality.GOOD, Quality.WARNING, Quality.ALARM, Quality.STALE, Quality.INVALID
  };

  private static final List<Quality> QUALITY_LIST = List.of(QUALITIES);
  private static final int TIME = 0;
  private static final int CYCLE = 8;
  private static final int CYCLE_TIME = 16;
  private static final int COUNT = 24;
  private static final int QUALITY = 28;
  private static final int DATA = 32;

  public int slots() {
    return slave ? Selector.VACCS : 1;
  }

  /** The bytes of all its slots. */
  public int size() {
    return slots() * slotSize();
  }

  /** Reads a slot without a lock. The accelerator of a master cell is ignored. */
  public Reading read(ByteBuffer file, int device, int vacc) {
    int slot = slot(device, vacc);
    while (true) {
      long counter = (long) LONGS.getAcquire(file, slot);
      int at = copy(slot, counter);
      // What a concurrent write tears is thrown away below, but must not throw before that.
      int count = Math.max(0, Math.min(maxCount, file.getInt(at + COUNT)));
      Quality quality = QUALITIES[Math.min(QUALITIES.length - 1, file.get(at + QUALITY) & 0xFF)];
      Reading reading =
          new Reading(
              readValue(file, at + DATA, count),
              quality,
              file.getLong(at + TIME),
              slave ? vacc : Selector.NO_VACC,
              file.getLong(at + CYCLE),
              file.getLong(at + CYCLE_TIME));
      VarHandle.acquireFence();
      if (counter == (long) LONGS.getAcquire(file, slot)) {
        return reading;
      }
    }
  }

  /**
   * Writes the slot of the reading's accelerator. Writers of one device must exclude each other.
   */
  public void write(ByteBuffer file, int device, Reading reading) {
    int slot = slot(device, reading.vacc());
    long counter = (long) LONGS.getAcquire(file, slot) + 1;
    int at = copy(slot, counter);
    VarHandle.storeStoreFence();
    file.putInt(at + COUNT, writeValue(file, at + DATA, reading.value()));
    file.putLong(at + TIME, reading.timeMicros());
    file.putLong(at + CYCLE, reading.cycle());
    file.putLong(at + CYCLE_TIME, reading.cycleMicros());
    file.put(at + QUALITY, (byte) QUALITY_LIST.indexOf(reading.quality()));
    LONGS.setRelease(file, slot, counter);
  }

  private int copySize() {
    return DATA + (maxCount * type.bytes() + 7) / 8 * 8;
  }

  private int slotSize() {
    return Long.BYTES + 2 * copySize();
  }

  private int slot(int device, int vacc) {
    if (slave && (vacc < 0 || vacc >= Selector.VACCS)) {
      throw new IllegalArgumentException(
          name + " is a slave value and needs an accelerator from 0 to 15, not " + vacc);
    }
    return device + offset + (slave ? vacc * slotSize() : 0);
  }

  private int copy(int slot, long counter) {
    return slot + Long.BYTES + (int) (counter & 1) * copySize();
  }

  private Value readValue(ByteBuffer file, int at, int count) {
    if (type == DataType.TEXT) {
      byte[] bytes = new byte[count];
      file.get(at, bytes);
      return Value.of(new String(bytes, StandardCharsets.UTF_8));
    } else if (type.isReal()) {
      if (count == 1) {
        return Value.of(realAt(file, at, 0));
      }
      double[] reals = new double[count];
      Arrays.setAll(reals, i -> realAt(file, at, i));
      return Value.of(reals);
    } else if (count == 1) {
      return Value.of(integerAt(file, at, 0));
    }
    long[] integers = new long[count];
    Arrays.setAll(integers, i -> integerAt(file, at, i));
    return Value.of(integers);
  }

  private double realAt(ByteBuffer file, int at, int index) {
    return type == DataType.REALF ? file.getFloat(at + 4 * index) : file.getDouble(at + 8 * index);
  }

  private long integerAt(ByteBuffer file, int at, int index) {
    return switch (type) {
      case BITSET8 -> file.get(at + index) & 0xFF;
      case BITSET16 -> file.getChar(at + 2 * index);
      case INTEGER16 -> file.getShort(at + 2 * index);
      case BITSET32 -> Integer.toUnsignedLong(file.getInt(at + 4 * index));
      default -> file.getInt(at + 4 * index);
    };
  }

  private int writeValue(ByteBuffer file, int at, Value value) {
    if (type == DataType.TEXT) {
      byte[] bytes = value.asText().getBytes(StandardCharsets.UTF_8);
      requireRoom(bytes.length);
      file.put(at, bytes);
      return bytes.length;
    }
    requireRoom(value.count());
    for (int i = 0; i < value.count(); i++) {
      switch (type) {
        case REALF -> file.putFloat(at + 4 * i, (float) value.doubleAt(i));
        case REALD -> file.putDouble(at + 8 * i, value.doubleAt(i));
        case BITSET8 -> file.put(at + i, (byte) value.longAt(i));
        case BITSET16, INTEGER16 -> file.putShort(at + 2 * i, (short) value.longAt(i));
        default -> file.putInt(at + 4 * i, (int) value.longAt(i));
      }
      if (type.isInteger() && integerAt(file, at, i) != value.longAt(i)) {
        throw new IllegalArgumentException(
            name + " is a " + type.label() + " and cannot hold " + value.longAt(i));
      }
    }
    return value.count();
  }

  private void requireRoom(int count) {
    if (count > maxCount) {
      throw new IllegalArgumentException(name + " has room for " + maxCount + ", not " + count);
    }
  }
}
