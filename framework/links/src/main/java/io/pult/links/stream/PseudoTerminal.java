package io.pult.links.stream;

import com.sun.jna.Library;
import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import com.sun.jna.Platform;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;

/**
 * A pseudo-terminal, on Linux. A program opens {@link #path} as a serial port, and this object is
 * the hardware at the other end of the cable. Closing it is like pulling the adapter. It has no
 * modem lines and no parity.
 */
public final class PseudoTerminal implements Closeable {
  /** The C library. JNA maps these methods by their names. */
  interface LibC extends Library {
    int posix_openpt(int flags);

    int grantpt(int descriptor);

    int unlockpt(int descriptor);

    int ptsname_r(int descriptor, byte[] name, NativeLong size);

    int open(String path, int flags);

    int tcgetattr(int descriptor, byte[] termios);

    void cfmakeraw(byte[] termios);

    int tcsetattr(int descriptor, int when, byte[] termios);

    int poll(Memory descriptors, NativeLong count, int millis);

    NativeLong read(int descriptor, byte[] into, NativeLong count);

    NativeLong write(int descriptor, byte[] bytes, NativeLong count);

    int close(int descriptor);
  }

  /** O_RDWR, O_NOCTTY, O_NONBLOCK and O_CLOEXEC. */
  private static final int FLAGS = 0x2 | 0x100 | 0x800 | 0x80000;

  private static final short POLLIN = 1;

  private final LibC libc;
  private final int master;
  private final int slave;
  private final Path path;
  private boolean closed;

  private PseudoTerminal(LibC libc, int master, int slave, Path path) {
    this.libc = libc;
    this.master = master;
    this.slave = slave;
    this.path = path;
  }

  public static boolean isSupported() {
    return Platform.isLinux();
  }

  /** Makes a new terminal in raw mode. */
  public static PseudoTerminal open() throws IOException {
    if (!isSupported()) {
      throw new IOException("pseudo-terminals need Linux");
    }
    LibC libc = Native.load("c", LibC.class);
    int master = libc.posix_openpt(FLAGS);
    byte[] name = new byte[128];
    boolean named =
        master >= 0
            && libc.grantpt(master) == 0
            && libc.unlockpt(master) == 0
            && libc.ptsname_r(master, name, new NativeLong(name.length)) == 0;
    // Held open here, the terminal does not hang up between one program and the next.
    int slave = named ? libc.open(Native.toString(name), FLAGS) : -1;
    if (slave < 0) {
      int error = Native.getLastError();
      libc.close(master);
      throw new IOException("cannot make a pseudo-terminal (system error " + error + ")");
    }
    byte[] termios = new byte[256];
    libc.tcgetattr(slave, termios);
    libc.cfmakeraw(termios);
    libc.tcsetattr(slave, 0, termios);
    return new PseudoTerminal(libc, master, slave, Path.of(Native.toString(name)));
  }

  /** What a program opens, such as /dev/pts/4. */
  public Path path() {
    return path;
  }

  /** Takes what the program wrote, waiting for the first byte; returns 0 if none came in time. */
  public int read(byte[] into, Duration wait) throws IOException {
    requireOpen();
    try (Memory request = new Memory(8)) {
      request.setInt(0, master);
      request.setShort(4, POLLIN);
      libc.poll(request, new NativeLong(1), (int) Math.min(wait.toMillis(), Integer.MAX_VALUE));
    }
    synchronized (this) {
      requireOpen();
      return Math.max(0, libc.read(master, into, new NativeLong(into.length)).intValue());
    }
  }

  /** Gives bytes to the program; returns how many its input buffer took. */
  public synchronized int write(byte... bytes) throws IOException {
    requireOpen();
    return Math.max(0, libc.write(master, bytes, new NativeLong(bytes.length)).intValue());
  }

  @Override
  public synchronized void close() {
    if (!closed) {
      closed = true;
      libc.close(slave);
      libc.close(master);
    }
  }

  private synchronized void requireOpen() throws IOException {
    if (closed) {
      throw new IOException("pseudo-terminal " + path + " is closed");
    }
  }
}
