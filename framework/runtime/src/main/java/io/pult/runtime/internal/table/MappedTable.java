package io.pult.runtime.internal.table;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.OverlappingFileLockException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/** The table file, mapped: by its controller to write, or by anybody to read. */
public final class MappedTable implements Closeable {
  public static final String FILE = "table";

  /** The table of the run before, kept so that an automatic restart wipes no evidence. */
  public static final String PREVIOUS_FILE = "table.previous";

  public static final int VERSION = 1;

  private static final byte[] MAGIC = "PULTTABL".getBytes(StandardCharsets.US_ASCII);
  private static final int VERSION_AT = 8;
  private static final int DIRECTORY_LENGTH_AT = 12;
  private static final int DIRECTORY_CRC_AT = 16;
  private static final int PID_AT = 24;
  private static final int START_AT = 32;
  private static final int BEAT_AT = 40;
  private static final int STOPPED_AT = 48;
  private static final int HEADER = 64;

  private final ByteBuffer file;
  private final @Nullable FileChannel channel;
  private final Directory directory;
  private final List<Area> areas = new ArrayList<>();

  private MappedTable(
      ByteBuffer file, @Nullable FileChannel channel, Directory directory, int directoryLength) {
    this.file = file.order(ByteOrder.LITTLE_ENDIAN);
    this.channel = channel;
    this.directory = directory;
    int offset = firstArea(directoryLength);
    for (Directory.Entry device : directory.devices()) {
      areas.add(new Area(file, offset, device.layout()));
      offset += device.layout().size();
    }
  }

  /** Makes a table in a state folder, or in memory without one. */
  public static MappedTable create(@Nullable Path folder, Directory directory, long nowMicros)
      throws IOException {
    byte[] encoded = directory.encode();
    long size = size(directory, encoded.length);
    if (size > Integer.MAX_VALUE) {
      throw new IOException(
          "the table would take " + (size >> 20) + " MiB, and the limit is 2048 MiB");
    }
    if (folder == null) {
      return new MappedTable(ByteBuffer.allocateDirect((int) size), null, directory, encoded.length)
          .begin(encoded, nowMicros);
    }
    Path fresh = folder.resolve(FILE + ".new");
    Files.deleteIfExists(fresh);
    FileChannel channel =
        FileChannel.open(
            fresh,
            StandardOpenOption.CREATE_NEW,
            StandardOpenOption.READ,
            StandardOpenOption.WRITE);
    try {
      // The lock ends with the process, which tells a reader a dead controller from a hung one.
      FileLock unused = channel.lock();
      claimSpace(channel, size);
      MappedTable table =
          new MappedTable(
                  channel.map(FileChannel.MapMode.READ_WRITE, 0, size),
                  channel,
                  directory,
                  encoded.length)
              .begin(encoded, nowMicros);
      if (Files.exists(folder.resolve(FILE))) {
        Files.move(
            folder.resolve(FILE), folder.resolve(PREVIOUS_FILE), StandardCopyOption.ATOMIC_MOVE);
      }
      Files.move(fresh, folder.resolve(FILE), StandardCopyOption.ATOMIC_MOVE);
      return table;
    } catch (IOException e) {
      channel.close();
      Files.deleteIfExists(fresh);
      throw new IOException(
          "cannot write the table of " + (size >> 10) + " KiB in " + folder + ": " + e.getMessage(),
          e);
    }
  }

  /** Maps a table file to read it. */
  public static MappedTable open(Path path) throws IOException {
    FileChannel channel = FileChannel.open(path, StandardOpenOption.READ);
    try {
      ByteBuffer file =
          channel
              .map(FileChannel.MapMode.READ_ONLY, 0, Math.min(channel.size(), Integer.MAX_VALUE))
              .order(ByteOrder.LITTLE_ENDIAN);
      if (file.limit() < HEADER || !file.slice(0, MAGIC.length).equals(ByteBuffer.wrap(MAGIC))) {
        throw new IOException("it is not a Pult table");
      } else if (file.getInt(VERSION_AT) != VERSION) {
        throw new IOException(
            "it has format version "
                + file.getInt(VERSION_AT)
                + ", and this Pult reads version "
                + VERSION);
      }
      byte[] encoded =
          new byte[Math.max(0, Math.min(file.getInt(DIRECTORY_LENGTH_AT), file.limit() - HEADER))];
      file.get(HEADER, encoded);
      if (encoded.length == 0 || crc(encoded) != file.getInt(DIRECTORY_CRC_AT)) {
        throw new IOException("its directory is damaged or cut short");
      }
      Directory directory = Directory.decode(encoded);
      if (size(directory, encoded.length) > file.limit()) {
        throw new IOException("it is cut short");
      }
      return new MappedTable(file, channel, directory, encoded.length);
    } catch (IOException | IllegalArgumentException | IndexOutOfBoundsException e) {
      channel.close();
      throw new IOException("cannot read " + path + ": " + e.getMessage(), e);
    }
  }

  public Directory directory() {
    return directory;
  }

  /** The area of the directory's nth device. */
  public Area area(int index) {
    return areas.get(index);
  }

  public long pid() {
    return file.getLong(PID_AT);
  }

  public long startMicros() {
    return file.getLong(START_AT);
  }

  /** When the controller last showed that it runs. */
  public long beatMicros() {
    return (long) Cell.LONGS.getAcquire(file, BEAT_AT);
  }

  public void beat(long nowMicros) {
    Cell.LONGS.setRelease(file, BEAT_AT, nowMicros);
  }

  /** Whether the controller stopped in order. */
  public boolean isStopped() {
    return (long) Cell.LONGS.getAcquire(file, STOPPED_AT) != 0;
  }

  public void markStopped() {
    Cell.LONGS.setRelease(file, STOPPED_AT, 1L);
  }

  /** Whether the process that made the file still exists. */
  public boolean isWriterAlive() throws IOException {
    try (FileLock lock = Objects.requireNonNull(channel).tryLock(0, Long.MAX_VALUE, true)) {
      return lock == null;
    } catch (OverlappingFileLockException sameProcess) {
      return true;
    }
  }

  @Override
  public void close() throws IOException {
    if (channel != null) {
      channel.close();
    }
  }

  private MappedTable begin(byte[] encoded, long nowMicros) {
    file.put(0, MAGIC)
        .putInt(VERSION_AT, VERSION)
        .putInt(DIRECTORY_LENGTH_AT, encoded.length)
        .putInt(DIRECTORY_CRC_AT, crc(encoded));
    file.putLong(PID_AT, ProcessHandle.current().pid())
        .putLong(START_AT, nowMicros)
        .put(HEADER, encoded);
    beat(nowMicros);
    return this;
  }

  /** A write to a hole in a mapped file faults on a full disk, so every block is claimed first. */
  private static void claimSpace(FileChannel channel, long size) throws IOException {
    ByteBuffer zeros = ByteBuffer.allocateDirect((int) Math.min(size, 1 << 20));
    for (long at = 0; at < size; ) {
      at += channel.write(zeros.clear().limit((int) Math.min(zeros.capacity(), size - at)), at);
    }
  }

  private static int firstArea(int directoryLength) {
    return HEADER + (directoryLength + 7) / 8 * 8;
  }

  private static long size(Directory directory, int directoryLength) {
    return firstArea(directoryLength)
        + directory.devices().stream().mapToLong(device -> device.layout().size()).sum();
  }

  private static int crc(byte[] bytes) {
    CRC32 crc = new CRC32();
    crc.update(bytes);
    return (int) crc.getValue();
  }
}
