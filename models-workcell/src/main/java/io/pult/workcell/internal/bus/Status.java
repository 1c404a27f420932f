package io.pult.workcell.internal.bus;

/**
 * The status word, {@code 0 1 IE AI x x Y X} in every profile.
 *
 * @param enabled IE: whether the station may interrupt
 * @param requesting AI: whether it has a request, masked or not
 * @param switches a table's closed reference switches: bit 0 is X, bit 1 is Y
 */
public record Status(boolean enabled, boolean requesting, int switches) {
  private static final int TAG = 0x40;
  private static final int IE = 0x20;
  private static final int AI = 0x10;

  /** AI and two spare bits, so that one flipped bit cannot make a mask word end a request. */
  private static final int ACKNOWLEDGE = AI | 0b0011;

  /** The word that asks for the status in the memory profile. */
  static final int READ = TAG;

  static Status decode(int word) throws LineError {
    if ((word & 0xC0) != TAG) {
      throw new LineError(LineError.Kind.FORMAT, Wire.hex(word) + " is no status word");
    }
    return new Status((word & IE) != 0, (word & AI) != 0, word & 0b11);
  }

  /** The word that sets the mask in the echo profiles. It can also end the request. */
  static int write(boolean enabled, boolean acknowledge) {
    return 0x80 | TAG | (enabled ? IE : 0) | (acknowledge ? ACKNOWLEDGE : 0);
  }

  boolean isInterrupting() {
    return enabled && requesting;
  }
}
