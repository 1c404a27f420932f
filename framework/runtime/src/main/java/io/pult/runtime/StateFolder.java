package io.pult.runtime;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Holds a state folder, so that no second controller can use it. The hold ends with the process.
 */
public final class StateFolder implements Closeable {
  /**
   * Closing any channel to a file drops this process's lock on it, so its own holds are known here.
   */
  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  private final Path path;
  private final FileChannel channel;

  private StateFolder(Path path, FileChannel channel) {
    this.path = path;
    this.channel = channel;
  }

  /** Makes the folder if need be, and takes it. */
  public static StateFolder hold(Path folder) throws IOException {
    Path real;
    FileChannel channel;
    try {
      real = Files.createDirectories(folder).toRealPath();
      channel =
          HELD.contains(real)
              ? null
              : FileChannel.open(
                  real.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    } catch (IOException e) {
      throw new IOException("cannot use " + folder + " as the state folder: " + e, e);
    }
    if (channel != null && channel.tryLock() != null) {
      HELD.add(real);
      return new StateFolder(real, channel);
    } else if (channel != null) {
      channel.close();
    }
    throw new IOException(
        "another controller is using the state folder " + folder + "; give each its own");
  }

  public Path path() {
    return path;
  }

  @Override
  public void close() throws IOException {
    if (channel.isOpen()) {
      channel.close();
      HELD.remove(path);
    }
  }
}
