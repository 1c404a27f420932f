package io.pult.runtime.internal.table;

import io.pult.api.DeviceReport.ErrorEntry;
import io.pult.api.Severity;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;

/**
 * What the cell {@code $errors} holds: a device's current errors and its ring. Immutable.
 *
 * @param ring oldest first
 * @param total how many entries the ring has ever taken
 */
public record ErrorLog(List<Current> current, List<ErrorEntry> ring, long total) {
  /** How many current errors the cell has room for. */
  public static final int MAX_CURRENT = 16;

  private static final Comparator<Current> GRAVEST_FIRST =
      Comparator.<Current, Severity>comparing(error -> error.entry().severity())
          .reversed()
          .thenComparingInt(error -> error.entry().vacc());

  public static final int RING_SIZE = 32;

  private static final int TEXT_BYTES = 160;
  private static final int LINE_BYTES = TEXT_BYTES + 44;

  public static final int MAX_BYTES = (MAX_CURRENT + RING_SIZE + 1) * LINE_BYTES;

  /** The source of an error that is not the failure of one EQM. */
  public static final int NO_EQM = -1;

  /** What makes two current errors the same one. */
  public record Key(int code, int vacc, int eqm) {}

  /** A current error, with the EQM whose success ends it. */
  public record Current(ErrorEntry entry, int eqm) {
    public Key key() {
      return new Key(entry.code(), entry.vacc(), eqm);
    }
  }

  public static int code(Severity severity, int model, int number) {
    return severity.level() << 24 | model << 16 | number;
  }

  public List<ErrorEntry> currentEntries() {
    return current.stream().map(Current::entry).toList();
  }

  /** With one more current error, which the ring takes too. */
  public ErrorLog raise(Key key, long timeMicros, String text) {
    return show(key, timeMicros, text).note(key, timeMicros, text);
  }

  /** With one more current error alone. */
  public ErrorLog show(Key key, long timeMicros, String text) {
    List<Current> more = new ArrayList<>(current);
    more.add(new Current(entry(key, timeMicros, text), key.eqm()));
    return new ErrorLog(more, ring, total);
  }

  /** With one more entry in the ring alone. */
  public ErrorLog note(Key key, long timeMicros, String text) {
    List<ErrorEntry> more =
        new ArrayList<>(ring.subList(ring.size() < RING_SIZE ? 0 : 1, ring.size()));
    more.add(entry(key, timeMicros, text));
    return new ErrorLog(current, more, total + 1);
  }

  public ErrorLog withCurrent(List<Current> all) {
    return new ErrorLog(all, ring, total);
  }

  public ErrorLog without(Predicate<Key> ended) {
    return new ErrorLog(
        current.stream().filter(error -> !ended.test(error.key())).toList(), ring, total);
  }

  public String format() {
    StringBuilder text = new StringBuilder("total\t" + total + "\t\t\t\n");
    List<Current> shown =
        current.size() <= MAX_CURRENT
            ? current
            : current.stream().sorted(GRAVEST_FIRST).limit(MAX_CURRENT).toList();
    shown.forEach(error -> append(text, Integer.toString(error.eqm()), error.entry()));
    ring.forEach(entry -> append(text, "ring", entry));
    return text.toString();
  }

  private static void append(StringBuilder text, String kind, ErrorEntry entry) {
    text.append(
            String.join(
                "\t",
                kind,
                Integer.toHexString(entry.code()),
                "" + entry.vacc(),
                "" + entry.timeMicros(),
                entry.text()))
        .append('\n');
  }

  static ErrorLog parse(String text) {
    List<Current> current = new ArrayList<>();
    List<ErrorEntry> ring = new ArrayList<>();
    long total = 0;
    for (String[] line : Lines.split(text, 5)) {
      switch (line[0]) {
        case "total" -> total = Long.parseLong(line[1]);
        case "ring" -> ring.add(entry(line));
        default -> current.add(new Current(entry(line), Integer.parseInt(line[0])));
      }
    }
    return new ErrorLog(current, ring, total);
  }

  private static ErrorEntry entry(Key key, long timeMicros, String text) {
    return new ErrorEntry(key.code(), key.vacc(), timeMicros, Lines.field(text, TEXT_BYTES));
  }

  private static ErrorEntry entry(String[] line) {
    return new ErrorEntry(
        Integer.parseInt(line[1], 16), Integer.parseInt(line[2]), Long.parseLong(line[3]), line[4]);
  }
}
