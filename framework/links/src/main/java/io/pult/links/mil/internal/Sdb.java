package io.pult.links.mil.internal;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.List;
import java.util.OptionalInt;
import java.util.Queue;
import java.util.stream.IntStream;

/** Finds a device in the Self-Describing Bus: tables of 64-byte records, nested by bridges. */
final class Sdb {
  private static final int MAGIC = 0x5344422D;
  private static final int ROOT_POINTER = 12;
  private static final int RECORD_BYTES = 64;
  private static final int MAX_RECORDS = 1024;

  // Places in a record.
  private static final int CHILD = 0;
  private static final int COUNT = 4;
  private static final int FIRST_ADDRESS = 8;
  private static final int VENDOR = 24;
  private static final int DEVICE_ID = 32;
  private static final int TYPE = 63;

  private static final int DEVICE = 1;
  private static final int BRIDGE = 2;

  /** A table, and the start of its bus, from which all addresses in it count. */
  private record Bus(int table, int base) {}

  private final Etherbone slave;
  private int recordsRead;

  private Sdb(Etherbone slave) {
    this.slave = slave;
  }

  /** The address of the first such device, nearest to the root. */
  static OptionalInt find(Etherbone slave, long vendor, int device) throws IOException {
    return new Sdb(slave).search(vendor, device);
  }

  private OptionalInt search(long vendor, int device) throws IOException {
    Bus root = new Bus(slave.cycle(List.of(Access.readConfig(ROOT_POINTER)))[0], 0);
    Queue<Bus> buses = new ArrayDeque<>(List.of(root));
    for (Bus bus = buses.poll(); bus != null; bus = buses.poll()) {
      int count = count(bus);
      if (count == 0 && bus.equals(root)) {
        throw new IOException(slave + " has no SDB table");
      }
      for (int i = 1; i < count; i++) {
        ByteBuffer entry = read(bus.table + i * RECORD_BYTES);
        int first = bus.base + (int) entry.getLong(FIRST_ADDRESS);
        if (entry.get(TYPE) == BRIDGE) {
          buses.add(new Bus(bus.base + (int) entry.getLong(CHILD), first));
        } else if (entry.get(TYPE) == DEVICE
            && entry.getLong(VENDOR) == vendor
            && entry.getInt(DEVICE_ID) == device) {
          return OptionalInt.of(first);
        }
      }
    }
    return OptionalInt.empty();
  }

  /** A table's records, its header included; 0 where a bridge leads to nothing. */
  private int count(Bus bus) throws IOException {
    try {
      ByteBuffer header = read(bus.table);
      return header.getInt(0) == MAGIC ? Short.toUnsignedInt(header.getShort(COUNT)) : 0;
    } catch (WishboneException e) {
      return 0;
    }
  }

  private ByteBuffer read(int address) throws IOException {
    if (++recordsRead > MAX_RECORDS) {
      throw new IOException(slave + " has more than " + MAX_RECORDS + " SDB records, or a loop");
    }
    List<Access> words =
        IntStream.range(0, RECORD_BYTES / 4)
            .mapToObj(i -> Access.read(address + 4 * i, 4))
            .toList();
    ByteBuffer entry = ByteBuffer.allocate(RECORD_BYTES);
    entry.asIntBuffer().put(slave.cycle(words));
    return entry;
  }
}
