package io.pult.links.mil.internal;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;

/**
 * An Etherbone slave on a loopback socket. Behind a bridge it has a MIL piggy and an SCU bus with
 * an SIO card in slot 3; card 0x1C answers each read with its number of reads so far. It shares no
 * code with the master.
 */
final class SimulatedScu implements Closeable {
  static final int PIGGY = 0x0109_0000;
  static final int SIO = 0x0140_0000 + 3 * 0x20000;

  /** What went over the MIL bus, and the master's resets. */
  final List<String> words = new CopyOnWriteArrayList<>();

  volatile int lines;
  volatile boolean stuck;
  volatile boolean hangUpAtNextCommand;
  volatile boolean silent;

  private final ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
  private final Map<Integer, Integer> rom = new ConcurrentHashMap<>();
  private int errors;
  private int reads;
  private int result;
  private int looksUntilDone;
  private boolean posted;
  private boolean failed;

  SimulatedScu() throws IOException {
    table(0x3000, 4);
    entry(0x3040, 1, 0, 0x1000, 0xCE42, 0x35AA6B96);
    entry(0x3080, 2, 0x7000_0000, 0x7000_0000, 0x651, 0xEEF0B198);
    entry(0x30C0, 2, 0x0100_4000, 0x0100_0000, 0x651, 0xEEF0B198);
    table(0x0100_4000, 3);
    entry(0x0100_4040, 1, 0, 0x0009_0000, 0x651, 0x35AA6B96);
    entry(0x0100_4080, 1, 0, 0x0040_0000, 0x651, 0x9602EB6F);
    Thread thread = new Thread(this::accept, "simulated-scu");
    thread.setDaemon(true);
    thread.start();
  }

  String url() {
    return "etherbone://127.0.0.1:" + server.getLocalPort();
  }

  void entry(int at, int type, int child, int first, int vendor, int device) {
    IntStream.range(0, 16).forEach(i -> rom.put(at + 4 * i, 0));
    rom.putAll(
        Map.of(at + 4, child, at + 12, first, at + 28, vendor, at + 32, device, at + 60, type));
  }

  private void table(int at, int records) {
    entry(at, 0, records << 16 | 0x0100, 0, 0x651, 0xE6A542C9);
    rom.put(at, 0x5344422D);
  }

  @Override
  public void close() throws IOException {
    server.close();
  }

  private void accept() {
    while (!server.isClosed()) {
      try (Socket socket = server.accept()) {
        socket.setTcpNoDelay(true);
        serve(
            new DataInputStream(new BufferedInputStream(socket.getInputStream())),
            new DataOutputStream(new java.io.BufferedOutputStream(socket.getOutputStream())));
      } catch (IOException expected) {
        // The master has gone, or the test hung up on it.
      }
    }
  }

  private void serve(DataInputStream in, DataOutputStream out) throws IOException {
    in.readInt();
    out.writeInt(0x4E6F1244);
    out.writeInt(in.readInt());
    while (true) {
      if (in.available() == 0 && !silent) {
        out.flush();
      }
      int flags = in.readUnsignedByte();
      int select = in.readUnsignedByte();
      int writes = in.readUnsignedByte();
      int readCount = in.readUnsignedByte();
      int address = writes > 0 ? in.readInt() : 0;
      for (int i = 0; i < writes; i++) {
        operate(address + 4 * i, select, in.readInt());
      }
      out.write(new byte[writes > 0 ? 4 * (writes + 1) : 0]);
      out.writeInt(((flags & 0x08) | 0x06) << 24 | select << 16 | readCount << 8);
      if (readCount > 0) {
        out.writeInt(in.readInt());
      }
      for (int i = 0; i < readCount; i++) {
        int from = in.readInt();
        out.writeInt(
            (flags & 0x40) != 0
                ? Map.of(4, errors, 12, 0x3000).get(from)
                : operate(from, select, null));
      }
    }
  }

  private int operate(int address, int select, Integer value) throws IOException {
    errors <<= 1;
    int word = address & ~3;
    if (value == null && rom.containsKey(word)) {
      return rom.get(word);
    } else if (word >>> 16 == PIGGY >>> 16 && select == 0xF) {
      return register((word - PIGGY) / 4, value);
    } else if (word >>> 17 == SIO >>> 17 && select == 0xC) {
      return register((word - SIO) / 2, value == null ? null : value >>> 16) << 16;
    } else if (word >>> 17 == SIO >>> 17 && select == 0x3) {
      return register((word - SIO) / 2 + 1, value == null ? null : value & 0xFFFF);
    }
    errors |= 1;
    return 0;
  }

  private int register(int index, Integer value) throws IOException {
    if (value != null) {
      store(index, value);
      return 0;
    }
    boolean done = posted && !stuck && looksUntilDone-- <= 0;
    return switch (index) {
      case 0x402 -> 0x80 | lines;
      case 0xE00 -> done ? 2 : 0;
      case 0xE10 -> done && failed ? 2 : 0;
      case 0xE20 -> posted && !done ? 2 : 0;
      case 0xD01 -> {
        posted &= !done;
        yield done ? result : 0xFFFF;
      }
      default -> throw new IOException("no register " + index);
    };
  }

  private void store(int index, int value) throws IOException {
    String kind = Map.of(0x400, "data", 0x401, "command", 0x412, "reset", 0xC01, "read").get(index);
    words.add(String.format("%s %04X", kind, value));
    if (index == 0x412) {
      stuck = false;
      posted = false;
    } else if (index == 0xC01 && !posted) {
      posted = true;
      looksUntilDone = 2;
      failed = (value & 0xFF) != 0x1C;
      result = failed ? 0xBABE : ++reads;
    }
    if (hangUpAtNextCommand && index != 0x400) {
      hangUpAtNextCommand = false;
      throw new IOException("hung up");
    }
  }
}
