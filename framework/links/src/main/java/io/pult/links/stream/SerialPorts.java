package io.pult.links.stream;

import com.fazecast.jSerialComm.SerialPort;
import com.fazecast.jSerialComm.SerialPortInvalidPortException;
import io.pult.api.Names;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/** Lists, opens and closes jSerialComm's ports, for drivers that need more than a byte stream. */
public final class SerialPorts {
  /** A port of this machine. {@code problem} is empty if this user may open it. */
  public record Entry(String path, String description, String problem) {}

  private static final boolean WINDOWS = System.getProperty("os.name", "").startsWith("Windows");
  private static final int READ_MILLIS = 100;
  private static final long CLOSE_MILLIS = 1_000;
  private static final long SHUTDOWN_NANOS = TimeUnit.SECONDS.toNanos(10);
  private static final String MISSING = "does not exist; 'pult ports' lists those that do";
  private static final String BUSY = "is busy: another program or link has it open";
  private static final String FORBIDDEN =
      "is forbidden to this user: join the group that owns it, often dialout";

  private static final Set<SerialPort> OPEN = ConcurrentHashMap.newKeySet();
  private static final AtomicBoolean HOOKED = new AtomicBoolean();

  private SerialPorts() {}

  /** The ports that the system knows, by path. None is opened: that would reset some devices. */
  public static List<Entry> list() {
    return Stream.of(SerialPort.getCommPorts())
        .map(
            port ->
                new Entry(
                    port.getSystemPortPath(),
                    port.getPortDescription(),
                    obstacle(port.getSystemPortPath()).orElse("")))
        .sorted(Comparator.comparing(Entry::path))
        .toList();
  }

  /**
   * Opens a port with empty buffers. A read waits 100 ms at most for its first byte.
   *
   * @throws IOException that says whether the port is missing, busy or forbidden
   */
  public static SerialPort open(String path, LineSettings settings) throws IOException {
    // Asked for a missing path, jSerialComm would try the same file name in /dev.
    Optional<String> obstacle = obstacle(path);
    if (obstacle.isPresent()) {
      throw failure(path, obstacle.get());
    }
    SerialPort port;
    try {
      port = SerialPort.getCommPort(WINDOWS ? path : Path.of(path).toRealPath().toString());
    } catch (SerialPortInvalidPortException | NoSuchFileException e) {
      throw failure(path, MISSING);
    } catch (LinkageError e) {
      throw failure(path, "cannot be used, as jSerialComm's native library did not load: " + e);
    }
    // For a port that this process has open already, jSerialComm reports "no such file".
    String device = port.getSystemPortPath();
    if (OPEN.stream()
        .anyMatch(other -> other.isOpen() && device.equals(other.getSystemPortPath()))) {
      throw failure(path, BUSY);
    }
    // A pseudo-terminal drops parity, and refuses it when it is opened a second time.
    configure(port, isPseudoTerminal(path) ? settings.with(LineSettings.Parity.NONE) : settings);
    if (!port.openPort(0)) {
      throw failure(path, explain(port.getLastErrorCode()));
    }
    port.flushIOBuffers();
    OPEN.add(port);
    if (HOOKED.compareAndSet(false, true)) {
      SerialPort.addShutdownHook(new Thread(SerialPorts::awaitOwners, "pult-serial-shutdown"));
    }
    return port;
  }

  /** Drops unsent bytes and closes a port. It returns within a second even if the port hangs. */
  public static void close(SerialPort port) {
    Thread closer =
        new Thread(
            () -> {
              // Closing waits for unsent bytes, for ever if CTS is low.
              port.flushIOBuffers();
              port.closePort();
            },
            "pult-serial-close");
    closer.setDaemon(true);
    closer.start();
    try {
      closer.join(CLOSE_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      OPEN.remove(port);
    }
  }

  static boolean isPseudoTerminal(String path) {
    try {
      return Path.of(path).toRealPath().toString().matches("/dev/(pts/|ttys)[0-9]+");
    } catch (IOException | InvalidPathException e) {
      return false;
    }
  }

  static void configure(SerialPort port, LineSettings settings) {
    int parity =
        switch (settings.parity()) {
          case NONE -> SerialPort.NO_PARITY;
          case ODD -> SerialPort.ODD_PARITY;
          case EVEN -> SerialPort.EVEN_PARITY;
          case MARK -> SerialPort.MARK_PARITY;
          case SPACE -> SerialPort.SPACE_PARITY;
        };
    int stopBits = settings.stopBits() == 2 ? SerialPort.TWO_STOP_BITS : SerialPort.ONE_STOP_BIT;
    port.setComPortParameters(settings.baud(), settings.dataBits(), stopBits, parity);
    port.setFlowControl(
        settings.flowControl() == LineSettings.FlowControl.RTS_CTS
            ? SerialPort.FLOW_CONTROL_RTS_ENABLED | SerialPort.FLOW_CONTROL_CTS_ENABLED
            : SerialPort.FLOW_CONTROL_DISABLED);
    port.setComPortTimeouts(SerialPort.TIMEOUT_READ_SEMI_BLOCKING, READ_MILLIS, 0);
  }

  /** Puts the system's error number in words. Windows denies access (5) to a port in use. */
  static String explain(int error) {
    return switch (error) {
      case 2, 3, 6, 19 -> MISSING;
      case 11, 16, 35 -> BUSY;
      case 1, 13 -> FORBIDDEN;
      case 5 -> WINDOWS ? BUSY : "has no hardware behind it";
      case 21, 25 -> "is not a serial port";
      case 22 -> "does not take this baud rate or character format";
      default -> "cannot be opened (system error " + error + ")";
    };
  }

  private static Optional<String> obstacle(String path) {
    if (WINDOWS) {
      return Optional.empty();
    }
    Path file = Path.of(path);
    if (Files.notExists(file)) {
      return Optional.of(MISSING);
    } else if (Files.isRegularFile(file) || Files.isDirectory(file)) {
      return Optional.of("is not a serial port");
    }
    return Files.isReadable(file) && Files.isWritable(file)
        ? Optional.empty()
        : Optional.of(FORBIDDEN);
  }

  private static IOException failure(String path, String problem) {
    return new IOException("serial port " + Names.printable(path) + " " + problem);
  }

  /** jSerialComm shuts every port when the JVM ends. Drivers must first send what they owe. */
  private static void awaitOwners() {
    long end = System.nanoTime() + SHUTDOWN_NANOS;
    while (OPEN.stream().anyMatch(SerialPort::isOpen) && System.nanoTime() - end < 0) {
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(10));
    }
  }
}
