package io.pult.links.mil.internal;

import java.io.DataInput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;

/**
 * Etherbone version 1 on a stream, with 32-bit addresses and data: one header at the start, then
 * records. The answer to a read is a record that writes to the return address that it named.
 */
final class EtherboneCodec {
  /** The error register's low half holds one bit for each of this many operations. */
  static final int MAX_OPERATIONS = 32;

  private static final int MAGIC = 0x4E6F;
  private static final int VERSION = 0x10;
  private static final int PROBE = 0x01;
  private static final int PROBE_RESPONSE = 0x02;
  private static final int WIDTHS_32 = 0x44;

  // A record's flags: return to config space, read config space, return to one address, end cycle.
  private static final int BCA = 0x80;
  private static final int RCA = 0x40;
  private static final int RFF = 0x20;
  private static final int CYC = 0x08;

  private static final Access ERROR_REGISTER = Access.readConfig(4);

  /** A slave may answer each word of a write with an empty record. */
  private static final int MAX_PADDING = 4 * MAX_OPERATIONS;

  private EtherboneCodec() {}

  static byte[] probe(int id) {
    return ByteBuffer.allocate(8)
        .putInt(MAGIC << 16 | (VERSION | PROBE) << 8 | WIDTHS_32)
        .putInt(id)
        .array();
  }

  static void readProbeResponse(DataInput in, int id) throws IOException {
    int header = in.readInt();
    if (header >>> 16 != MAGIC || (header >> 8 & PROBE_RESPONSE) == 0 || in.readInt() != id) {
      throw new IOException(String.format("no Etherbone slave: its answer begins %08X", header));
    } else if ((header >> 8 & 0xF0) != VERSION || (header & WIDTHS_32) != WIDTHS_32) {
      throw new IOException(
          String.format(
              "the slave lacks Etherbone 1 with 32-bit addresses and data: its header is %08X",
              header));
    }
  }

  /**
   * One bus cycle, a record for each operation. It ends with a read of the error register, so that
   * writes are answered too.
   *
   * @param tag an even return address from 0x8000 up, which the answers must carry
   */
  static byte[] cycle(List<Access> operations, int tag) {
    if (operations.size() > MAX_OPERATIONS) {
      throw new IllegalArgumentException("a cycle has up to " + MAX_OPERATIONS + " operations");
    }
    ByteBuffer out = ByteBuffer.allocate(12 * (operations.size() + 1));
    operations.forEach(access -> put(out, access, 0, tag));
    put(out, ERROR_REGISTER, CYC, tag | 1);
    return out.array();
  }

  /** Reads the answer to a cycle: for each operation its value, which is 0 for a write. */
  static int[] readAnswer(DataInput in, List<Access> operations, int tag) throws IOException {
    int[] values = new int[operations.size()];
    for (int i = 0; i < values.length; i++) {
      Access access = operations.get(i);
      values[i] = access.kind() == Access.Kind.WRITE ? 0 : access.fromLanes(readValue(in, tag));
    }
    int errors = readValue(in, tag | 1);
    // The register shifts with each bus operation, so bit 0 is the last one's.
    for (int i = values.length - 1; i >= 0; i--) {
      if (operations.get(i).kind() != Access.Kind.READ_CONFIG) {
        if ((errors & 1) != 0) {
          throw new WishboneException(operations.get(i));
        }
        errors >>>= 1;
      }
    }
    return values;
  }

  private static void put(ByteBuffer out, Access access, int flags, int tag) {
    int space = access.kind() == Access.Kind.READ_CONFIG ? RCA : 0;
    out.put((byte) (BCA | RFF | space | flags)).put((byte) access.select());
    if (access.kind() == Access.Kind.WRITE) {
      out.put((byte) 1).put((byte) 0).putInt(access.address()).putInt(access.toLanes());
    } else {
      out.put((byte) 0).put((byte) 1).putInt(tag).putInt(access.address());
    }
  }

  private static int readValue(DataInput in, int tag) throws IOException {
    for (int skipped = 0; skipped <= MAX_PADDING; skipped++) {
      int header = in.readInt();
      int counts = header & 0xFFFF;
      if (counts != 0) {
        if (counts != 0x0100 || in.readInt() != tag) {
          throw new IOException(
              String.format("the Etherbone record %08X answers nothing that was asked", header));
        }
        return in.readInt();
      }
    }
    throw new IOException("the Etherbone slave sends only empty records");
  }
}
