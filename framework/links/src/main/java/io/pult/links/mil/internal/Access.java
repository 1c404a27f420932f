package io.pult.links.mil.internal;

/**
 * One Wishbone operation on a big-endian bus with 32-bit addresses and data.
 *
 * @param bytes its width, 2 or 4
 */
record Access(Kind kind, int address, int bytes, int value) {
  enum Kind {
    WRITE,
    READ,
    /** A read of Etherbone's own registers, which is no bus operation. */
    READ_CONFIG
  }

  static Access write(int address, int bytes, int value) {
    return new Access(Kind.WRITE, address, bytes, value);
  }

  static Access read(int address, int bytes) {
    return new Access(Kind.READ, address, bytes, 0);
  }

  static Access readConfig(int address) {
    return new Access(Kind.READ_CONFIG, address, 4, 0);
  }

  /** The byte lanes. The lowest address is the highest lane. */
  int select() {
    return ((1 << bytes) - 1) << lane();
  }

  int toLanes() {
    return value << (8 * lane());
  }

  int fromLanes(int word) {
    return (word >>> (8 * lane())) & (-1 >>> (32 - 8 * bytes));
  }

  private int lane() {
    return 4 - bytes - (address & 3);
  }
}
