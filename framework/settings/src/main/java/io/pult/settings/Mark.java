package io.pult.settings;

import io.pult.settings.internal.Sqlite;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The number of the last commit that reached the disk, in a file beside the database from its
 * opening to its orderly close. SQLite takes a journal that is cut short for an interrupted write
 * and goes back to older values without a word; the mark shows that it did.
 */
final class Mark implements Closeable {
  static final String SUFFIX = "-mark";
  private static final String PREFIX = "pult-mark 1 ";
  private static final int DIGITS = 18;
  private static final Pattern FORM = Pattern.compile(PREFIX + "(\\d{" + DIGITS + "})\n");

  private final FileChannel channel;

  Mark(Path database) throws IOException {
    channel =
        FileChannel.open(
            Sqlite.beside(database, SUFFIX), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
  }

  /** Zero without a readable mark: it is never forced to the disk, so a power cut may take it. */
  static long read(Path database) throws IOException {
    try (InputStream in = Files.newInputStream(Sqlite.beside(database, SUFFIX))) {
      Matcher text = FORM.matcher(new String(in.readNBytes(64), StandardCharsets.US_ASCII));
      return text.matches() ? Long.parseLong(text.group(1)) : 0;
    } catch (NoSuchFileException e) {
      return 0;
    }
  }

  void write(long commit) throws IOException {
    String number = Long.toString(commit);
    String text = PREFIX + "0".repeat(DIGITS - number.length()) + number + "\n";
    channel.write(ByteBuffer.wrap(text.getBytes(StandardCharsets.US_ASCII)), 0);
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
