package io.pult.runtime.internal.audit;

import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the log in the order of time, also while a controller writes it. Its memory is bounded. */
public final class AuditReader implements Closeable {
  private static final int MAX_LINE = 16 * 1024;
  private static final Pattern HEADER = Pattern.compile("\\{\"pult-audit\":(\\d{1,9})}");

  private final Consumer<String> problems;
  private final List<Cursor> cursors = new ArrayList<>();

  /**
   * Opens the log of a state folder.
   *
   * @param problems hears of each line and file that had to be passed over
   */
  public AuditReader(Path state, Consumer<String> problems) throws IOException {
    this.problems = problems;
    Path folder = Series.folder(state);
    if (!Files.isDirectory(folder)) {
      throw new IOException("there is no audit log in " + state);
    }
    for (Series series : Series.values()) {
      cursors.add(new Cursor(series.files(folder).values().iterator()));
    }
  }

  /** The next entry, or null at the end. */
  public @Nullable AuditRecord next() throws IOException {
    Cursor earliest = null;
    AuditRecord first = null;
    for (Cursor cursor : cursors) {
      AuditRecord head = cursor.peek();
      if (head != null && (first == null || head.time().isBefore(first.time()))) {
        earliest = cursor;
        first = head;
      }
    }
    if (earliest != null) {
      earliest.head = null;
    }
    return first;
  }

  @Override
  public void close() throws IOException {
    for (Cursor cursor : cursors) {
      cursor.closeFile();
    }
  }

  /** A place in one series. */
  private final class Cursor {
    private final Iterator<Path> files;
    private Path file = Path.of("");
    private @Nullable BufferedReader in;
    private long number;
    private @Nullable AuditRecord head;

    Cursor(Iterator<Path> files) {
      this.files = files;
    }

    @Nullable AuditRecord peek() throws IOException {
      while (head == null && (in != null || files.hasNext())) {
        if (in == null) {
          open(files.next());
        } else {
          take(line(in));
        }
      }
      return head;
    }

    void closeFile() throws IOException {
      if (in != null) {
        in.close();
        in = null;
      }
    }

    private void open(Path next) throws IOException {
      file = next;
      number = 0;
      try {
        in = Files.newBufferedReader(file, StandardCharsets.ISO_8859_1);
      } catch (NoSuchFileException e) {
        problems.accept(file + ": deleted for its age while the log was being read");
      }
    }

    private void take(@Nullable String line) throws IOException {
      if (line == null) {
        closeFile();
        return;
      }
      Matcher header = HEADER.matcher(line);
      if (++number > 1 || !header.matches()) {
        head = AuditRecord.parse(line).orElse(null);
        if (head == null) {
          problems.accept(file + ":" + number + ": this line is damaged or cut short");
        }
      } else if (Integer.parseInt(header.group(1)) != Series.VERSION) {
        problems.accept(
            file
                + ": its format is version "
                + header.group(1)
                + ", and this Pult reads "
                + Series.VERSION);
        closeFile();
      }
    }

    private static @Nullable String line(BufferedReader from) throws IOException {
      StringBuilder line = new StringBuilder();
      int c;
      while ((c = from.read()) >= 0 && c != '\n') {
        if (line.length() < MAX_LINE && c != '\r') {
          line.append((char) c);
        }
      }
      return c < 0 && line.isEmpty() ? null : line.toString();
    }
  }
}
