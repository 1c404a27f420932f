package io.pult.runtime;

import io.pult.api.Names;
import io.pult.api.TraceEntry;
import io.pult.api.TraceEntry.Kind;
import io.pult.api.config.ConfigException;
import io.pult.api.config.TextFile;
import io.pult.runtime.internal.trace.Facts;
import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A saved trace: UTF-8 text, a line with the version, then a line for each entry. */
public final class TraceFile implements Closeable {
  public static final long MAX_BYTES = 256L << 20;

  private static final String MAGIC = "pult-trace ";
  private static final int VERSION = 1;
  private static final Set<Kind> WITH_BYTES = Set.of(Kind.OUT, Kind.IN, Kind.RAW);
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSSSSS'Z'", Locale.ROOT)
          .withZone(ZoneOffset.UTC);
  private static final Pattern LINE = Pattern.compile("(\\S+)\\s+(\\S+)([^|]*)(?:\\|(.*))?");

  /** An entry with its place in the file, counted from 1. */
  public record Line(int number, TraceEntry entry) {}

  private final Path path;
  private final Writer out;
  private long bytes;

  private TraceFile(Path path, Writer out) {
    this.path = path;
    this.out = out;
  }

  /** Begins a file. It never overwrites one. */
  public static TraceFile create(Path path) throws IOException {
    TraceFile file;
    try {
      file = new TraceFile(path, Files.newBufferedWriter(path, StandardOpenOption.CREATE_NEW));
    } catch (FileAlreadyExistsException e) {
      throw new IOException(path + " exists already, and a trace never overwrites a file", e);
    } catch (NoSuchFileException | AccessDeniedException e) {
      throw new IOException(
          "cannot write " + path + ": its folder is missing, or closed to this user", e);
    }
    file.append(MAGIC + VERSION);
    return file;
  }

  /** Throws, and leaves a sound file, rather than pass {@link #MAX_BYTES}. */
  public void write(TraceEntry entry) throws IOException {
    append(
        TIME.format(Instant.EPOCH.plus(entry.timeMicros(), ChronoUnit.MICROS))
            + " "
            + format(entry));
  }

  public void flush() throws IOException {
    out.flush();
  }

  @Override
  public void close() throws IOException {
    out.close();
  }

  /**
   * An entry's line without its time: bytes before their meaning, else words before their facts.
   */
  public static String format(TraceEntry entry) {
    String text = Names.printable(entry.text()).replace("|", "\\u007c");
    String data = Names.printable(entry.data());
    return String.format("%-6s ", entry.kind())
        + (WITH_BYTES.contains(entry.kind())
            ? data + (data.isEmpty() ? "| " : " | ") + text
            : text + (data.isEmpty() ? "" : " | " + data));
  }

  /**
   * Reads a file. Blank lines, and those that begin with #, are comments.
   *
   * @throws ConfigException with the line, if it is no trace of this version
   */
  public static List<Line> read(Path path) {
    String name = path.toString();
    List<Line> entries = new ArrayList<>();
    try (BufferedReader reader = open(path)) {
      Iterator<String> next = reader.lines().iterator();
      String head = next.hasNext() ? next.next().strip() : "";
      if (!head.equals(MAGIC + VERSION)) {
        throw new ConfigException(
            name,
            1,
            head.startsWith(MAGIC)
                ? "this trace has version "
                    + Names.quote(head.substring(MAGIC.length()))
                    + ", and this Pult reads version "
                    + VERSION
                : "this is no trace: it does not begin with '" + MAGIC + VERSION + "'");
      }
      for (int number = 2; next.hasNext(); number++) {
        String line = next.next().strip();
        if (!line.isEmpty() && !line.startsWith("#")) {
          entries.add(new Line(number, parse(name, number, line)));
        }
      }
    } catch (IOException | UncheckedIOException e) {
      throw new ConfigException(name, 0, "cannot read the file: " + Failures.text(e));
    }
    return entries;
  }

  /** A file that is too large for an editor is still as it was written. */
  private static BufferedReader open(Path path) throws IOException {
    long size = Files.isRegularFile(path) ? Files.size(path) : 0;
    if (size > MAX_BYTES) {
      throw new IOException("it is larger than " + (MAX_BYTES >> 20) + " MiB");
    }
    return size > TextFile.MAX_BYTES
        ? Files.newBufferedReader(path)
        : new BufferedReader(new StringReader(TextFile.read(path)));
  }

  private static TraceEntry parse(String file, int number, String line) {
    Matcher parts = LINE.matcher(line);
    try {
      if (!parts.matches()) {
        throw new IllegalArgumentException("it is too short");
      }
      long micros =
          TimeUnit.MICROSECONDS.convert(
              Duration.between(Instant.EPOCH, Instant.parse(parts.group(1))));
      Kind kind =
          Stream.of(Kind.values())
              .filter(each -> each.name().equals(parts.group(2)))
              .findFirst()
              .orElseThrow(
                  () ->
                      new IllegalArgumentException(
                          "there is no kind " + Names.quote(parts.group(2))));
      String first = parts.group(3).strip();
      String second = parts.group(4) == null ? "" : parts.group(4).strip();
      if (WITH_BYTES.contains(kind)) {
        HexFormat hex = HexFormat.ofDelimiter(" ").withUpperCase();
        return new TraceEntry(
            micros, kind, hex.formatHex(hex.parseHex(first)), second.replace("\\u007c", "|"));
      }
      return new TraceEntry(
          micros, kind, Facts.parse(second).toString(), first.replace("\\u007c", "|"));
    } catch (IllegalArgumentException | DateTimeParseException | ArithmeticException e) {
      throw new ConfigException(
          file, number, Names.quote(line) + " is no entry of a trace: " + e.getMessage());
    }
  }

  private void append(String line) throws IOException {
    bytes += line.getBytes(StandardCharsets.UTF_8).length + 1;
    if (bytes > MAX_BYTES) {
      throw new IOException(
          path + " has reached " + (MAX_BYTES >> 20) + " MiB, which is the limit of a trace");
    }
    out.write(line + "\n");
  }
}
