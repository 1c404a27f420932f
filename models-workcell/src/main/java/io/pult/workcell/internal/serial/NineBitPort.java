package io.pult.workcell.internal.serial;

import com.fazecast.jSerialComm.SerialPort;
import io.pult.api.Clock;
import io.pult.api.Names;
import io.pult.links.stream.SerialPorts;
import io.pult.workcell.internal.bus.Line;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * A serial port whose parity bit is D8: mark for an address word, space for all else.
 *
 * <p>jSerialComm applies a new parity at once, even to a word that is still on its way out, so
 * writes block until the transmitter has drained. On Linux it has the system drop every received
 * word whose parity is not the present one, so the port rests in space, and is back there before
 * anything else happens after an address word.
 */
public final class NineBitPort implements Line {
  /** Opens the port with space parity and no safety sleep, which would delay each change. */
  @FunctionalInterface
  public interface Opener {
    SerialPort open() throws IOException;
  }

  /** jSerialComm's read time-outs are multiples of 100 ms, so the port is asked this often. */
  private static final long LOOK_NANOS = 250_000;

  private final String name;
  private final Opener opener;
  private final boolean halfDuplex;
  private final Clock clock;
  private final byte[] buffer = new byte[1];
  private volatile @Nullable SerialPort port;

  /** D8 of the next word: a port gives eight bits, and only the master's own address has it set. */
  private int nextMarker;

  public NineBitPort(String path, Opener opener, boolean halfDuplex, Clock clock) {
    this.name = "serial port " + Names.printable(path);
    this.opener = opener;
    this.halfDuplex = halfDuplex;
    this.clock = clock;
  }

  @Override
  public void open() throws IOException {
    SerialPort opened = opener.open();
    port = opened;
    nextMarker = 0;
    if (!opened.setComPortTimeouts(
        SerialPort.TIMEOUT_READ_SEMI_BLOCKING | SerialPort.TIMEOUT_WRITE_BLOCKING, 100, 1_000)) {
      throw new IOException(name + " does not take blocking writes");
    }
    // Finds a port without stick parity before any word goes out wrong.
    setParity(opened, SerialPort.MARK_PARITY);
    setParity(opened, SerialPort.SPACE_PARITY);
  }

  @Override
  public void send(int word) throws IOException {
    SerialPort open = port();
    boolean address = (word & MARKER) != 0;
    if (address) {
      setParity(open, SerialPort.MARK_PARITY);
    }
    if (open.writeBytes(new byte[] {(byte) word}, 1) != 1) {
      throw gone();
    }
    if (address) {
      setParity(open, SerialPort.SPACE_PARITY);
    }
    nextMarker = address && halfDuplex ? MARKER : 0;
  }

  @Override
  public int receive(long timeoutNanos) throws IOException {
    SerialPort open = port();
    int marker = nextMarker;
    nextMarker = 0;
    long end = clock.nanos() + timeoutNanos;
    while (true) {
      // The time is taken first, so that a thread that was held up still looks once more.
      long now = clock.nanos();
      if (available(open) > 0) {
        if (open.readBytes(buffer, 1) != 1) {
          throw gone();
        }
        return marker | (buffer[0] & 0xFF);
      } else if (now >= end) {
        return SILENCE;
      }
      clock.sleepUntil(Math.min(end, now + LOOK_NANOS));
    }
  }

  @Override
  public int requests() throws IOException {
    SerialPort open = port();
    // The modem inputs of a port that is gone read false, like lines at rest.
    available(open);
    return (open.getCTS() ? 1 : 0)
        | (open.getDSR() ? 2 : 0)
        | (open.getDCD() ? 4 : 0)
        | (open.getRI() ? 8 : 0);
  }

  @Override
  public void close() {
    SerialPort open = port;
    port = null;
    if (open != null) {
      SerialPorts.close(open);
    }
  }

  @Override
  public void abort() {
    close();
  }

  private void setParity(SerialPort open, int parity) throws IOException {
    if (!open.setParity(parity)) {
      available(open);
      throw new IOException(
          name + " does not take mark and space parity, which carry the ninth bit");
    }
  }

  private int available(SerialPort open) throws IOException {
    int count = open.bytesAvailable();
    if (count < 0) {
      throw gone();
    }
    return count;
  }

  private SerialPort port() throws IOException {
    SerialPort open = port;
    if (open == null) {
      throw new IOException(name + " is closed");
    }
    return open;
  }

  private IOException gone() {
    return new IOException(name + " is gone: was its adapter unplugged?");
  }
}
