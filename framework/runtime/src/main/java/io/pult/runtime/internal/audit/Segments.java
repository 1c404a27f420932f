package io.pult.runtime.internal.audit;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import org.jspecify.annotations.Nullable;

/**
 * The files of one series: it appends to the newest, and deletes the oldest to stay within its
 * room.
 */
final class Segments {
  /** Where a test puts a disk that fails. */
  @FunctionalInterface
  interface Disk {
    void write(FileChannel file, ByteBuffer bytes) throws IOException;
  }

  private static final int FILES = 8;
  private static final byte[] HEADER = (Series.HEADER + "\n").getBytes(StandardCharsets.US_ASCII);

  private final Path folder;
  private final Series series;
  private final long room;
  private final Disk disk;
  private @Nullable FileChannel newest;
  private long size;
  private boolean unsynced;

  Segments(Path folder, Series series, long room, Disk disk) {
    this.folder = folder;
    this.series = series;
    this.room = room;
    this.disk = disk;
  }

  /** Appends whole lines, or nothing. They must be far fewer bytes than a file takes. */
  void append(byte[] lines) throws IOException {
    try {
      FileChannel file = newest != null ? newest : resume();
      if (file == null || size + lines.length > room / FILES) {
        file = begin();
      }
      if (size == 0) {
        write(file, HEADER);
      }
      write(file, lines);
    } catch (IOException e) {
      try (FileChannel file = newest) {
        newest = null;
        if (file != null) {
          file.truncate(size);
        }
      } catch (IOException also) {
        e.addSuppressed(also);
      }
      throw e;
    }
  }

  void sync() throws IOException {
    if (unsynced && newest != null) {
      unsynced = false;
      newest.force(false);
    }
  }

  void close() throws IOException {
    try (FileChannel file = newest) {
      newest = null;
      if (file != null) {
        file.force(false);
      }
    }
  }

  /** Goes on in the newest file if it is of this version, so that restarts use up no files. */
  private @Nullable FileChannel resume() throws IOException {
    Map.Entry<Long, Path> last = series.files(Files.createDirectories(folder)).lastEntry();
    if (last == null) {
      return null;
    }
    long length = Files.size(last.getValue());
    FileChannel file =
        FileChannel.open(last.getValue(), StandardOpenOption.READ, StandardOpenOption.WRITE);
    newest = file;
    size = length;
    if (size > 0 && !Arrays.equals(read(file, 0, HEADER.length), HEADER)) {
      return null;
    }
    prune();
    if (size > 0 && size < room / FILES && read(file, size - 1, 1)[0] != '\n') {
      // A kill cut the last line. It stays, and the next entry must not be joined to it.
      write(file, new byte[] {'\n'});
    }
    return file;
  }

  private FileChannel begin() throws IOException {
    close();
    NavigableMap<Long, Path> files = series.files(folder);
    FileChannel file =
        FileChannel.open(
            series.file(folder, files.isEmpty() ? 1 : files.lastKey() + 1),
            StandardOpenOption.CREATE_NEW,
            StandardOpenOption.WRITE);
    newest = file;
    size = 0;
    prune();
    return file;
  }

  /** Leaves room for the newest file to grow full. */
  private void prune() throws IOException {
    NavigableMap<Long, Path> older = series.files(folder);
    older.pollLastEntry();
    long total = room / FILES;
    for (Path file : older.descendingMap().values()) {
      total += Files.size(file);
      if (total > room) {
        Files.delete(file);
      }
    }
  }

  private void write(FileChannel file, byte[] bytes) throws IOException {
    ByteBuffer buffer = ByteBuffer.wrap(bytes);
    file.position(size);
    while (buffer.hasRemaining()) {
      disk.write(file, buffer);
    }
    size += bytes.length;
    unsynced = true;
  }

  private static byte[] read(FileChannel file, long position, int count) throws IOException {
    ByteBuffer buffer = ByteBuffer.allocate(count);
    file.read(buffer, position);
    return buffer.array();
  }
}
