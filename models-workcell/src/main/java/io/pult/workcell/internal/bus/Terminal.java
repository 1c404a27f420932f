package io.pult.workcell.internal.bus;

import java.io.IOException;
import java.util.Arrays;
import java.util.HexFormat;

/** The display and the keyboard of a terminal. */
public record Terminal(Station station) {
  public static final int DIGITS = 10;
  public static final int KEYS = 64;

  /** Shows ten decimal digits. */
  public void show(String digits) throws IOException {
    station.perform(() -> protocol().write(station.id(), pack(digits)));
  }

  /**
   * Sends ten digits to every terminal. Nobody confirms this: see {@link #show}.
   *
   * <p>Nothing is sent on a full-duplex line with tables. Their broadcast address is one bit away,
   * and eight leading zeros are the position 0, 0 with its sum.
   */
  public void broadcast(String digits) throws IOException {
    if (station.bus.settings.duplex() == BusSettings.Duplex.FULL
        && station.line().size() > station.group().size()) {
      return;
    }
    station.announce(() -> protocol().broadcast(station.id().wholeGroup(), pack(digits)));
  }

  /** The two keys that are down, 1 to 64, with 0 for none. */
  public int[] keys() throws IOException {
    // The sum does not tell which station answered, so one read is not enough.
    int keys =
        station.obtain(
            () -> Station.readLive(this::readOnce, (a, b, c) -> a == c || b == c ? c : b));
    return new int[] {keys >> 8, keys & 0xFF};
  }

  private int readOnce() throws IOException, LineError {
    int[] keys = protocol().read(station.id(), 2);
    if (keys[0] > KEYS || keys[1] > KEYS) {
      throw new LineError(LineError.Kind.FORMAT, Arrays.toString(keys) + " are no keys");
    }
    return (keys[0] << 8) | keys[1];
  }

  /** Two digits to a word, the left one in the high half, from the left of the display. */
  private static int[] pack(String digits) {
    int[] words = new int[DIGITS / 2];
    Arrays.setAll(words, i -> HexFormat.fromHexDigits(digits, 2 * i, 2 * i + 2));
    return words;
  }

  private SumProtocol protocol() {
    return new SumProtocol(station.bus.wire);
  }
}
