package io.pult.workcell.internal.bus;

import java.io.IOException;
import java.util.Arrays;

/** The two axes of a table. A position is three words: X9..X3, X2..X0 Y9..Y6, and Y5..Y0. */
public record Axes(Station station) {
  public static final int MAX = 1023;

  /** D7 of the first word, which no position uses. Being data, it is under the sum check. */
  private static final int HOME = 0x80;

  /** Returns when the table has taken the target, not when it is there. */
  public void moveTo(int x, int y) throws IOException {
    write(new int[] {x >> 3, ((x & 0b111) << 4) | (y >> 6), y & 0x3F});
  }

  /** Starts the slow run of both axes to their reference switches. */
  public void home() throws IOException {
    write(new int[] {HOME, 0, 0});
  }

  /** X and Y. */
  public int[] position() throws IOException {
    // The sum does not tell which station answered. Of three reads of a moving table, the median
    // lies between two true ones.
    int both =
        station.obtain(
            () ->
                Station.readLive(
                    this::readOnce,
                    (a, b, c) ->
                        (median(a >> 10, b >> 10, c >> 10) << 10)
                            | median(a & MAX, b & MAX, c & MAX)));
    return new int[] {both >> 10, both & MAX};
  }

  private void write(int[] words) throws IOException {
    station.perform(() -> protocol().write(station.id(), words));
  }

  private int readOnce() throws IOException, LineError {
    int[] words = protocol().read(station.id(), 3);
    if (words[0] > 0x7F || words[1] > 0x7F || words[2] > 0x3F) {
      throw new LineError(LineError.Kind.FORMAT, Arrays.toString(words) + " is no position");
    }
    return (words[0] << 13) | (words[1] << 6) | words[2];
  }

  private static int median(int a, int b, int c) {
    return Math.max(Math.min(a, b), Math.min(Math.max(a, b), c));
  }

  private SumProtocol protocol() {
    return new SumProtocol(station.bus.wire);
  }
}
