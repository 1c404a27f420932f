package io.pult.cli.internal;

import io.pult.api.Names;
import io.pult.cli.internal.TopPage.Row;
import io.pult.cli.internal.TopPage.Tone;
import io.pult.runtime.TableFile.Liveness;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jline.utils.AttributedString;

/** Lays a page of {@code pult top} out as lines. It touches neither a terminal nor a clock. */
final class TopScreen {
  /** A lower screen leaves out the names of the pages and the keys. */
  private static final int ROOMY = 8;

  /** Printable text that fits the screen. */
  record Line(String text, Tone tone, boolean chosen) {
    Line(String text, Tone tone) {
      this(text, tone, false);
    }
  }

  private TopScreen() {}

  /**
   * Exactly {@code height} lines. The first, which no screen is too small for, says how the
   * controller is.
   */
  static List<Line> frame(TopSnapshot snapshot, TopView view, TopPage page, int width, int height) {
    List<Line> lines = head(snapshot, view, page, height >= ROOMY);
    int rows = rows(snapshot, view, page, height);
    int end = Math.min(page.size(), view.top() + rows);
    for (Line line : body(page, view.top(), end, view.cursor())) {
      lines.add(new Line(clip(line.text(), view.left(), width), line.tone(), line.chosen()));
    }
    while (lines.size() < height) {
      lines.add(new Line("", Tone.PLAIN));
    }
    if (height >= ROOMY || (view.isTyping() && height > 1)) {
      String position =
          page.size() > rows ? (view.top() + 1) + "-" + end + " of " + page.size() + "  " : "";
      lines.set(
          height - 1,
          new Line(
              view.isTyping() ? "Find: " + view.filter() + "_" : position + keys(snapshot, view),
              Tone.HEADING));
    }
    return lines.stream()
        .limit(height)
        .map(line -> new Line(clip(line.text(), 0, width), line.tone(), line.chosen()))
        .toList();
  }

  /** How many rows of the page a screen has room for. */
  static int rows(TopSnapshot snapshot, TopView view, TopPage page, int height) {
    return Math.max(
        0,
        height
            - head(snapshot, view, page, height >= ROOMY).size()
            - (page.isTable() ? 1 : 0)
            - (height >= ROOMY ? 1 : 0));
  }

  /** One frame with every row, uncut. */
  static List<String> whole(TopSnapshot snapshot, TopView view) {
    TopPage page = TopPages.of(snapshot, view);
    return Stream.concat(
            head(snapshot, view, page, true).stream(), body(page, 0, page.size(), -1).stream())
        .map(Line::text)
        .toList();
  }

  static String time(Instant time) {
    String text = ValueText.time(1000 * time.toEpochMilli());
    return text.replaceFirst("\\.\\d+$", "");
  }

  private static List<Line> head(TopSnapshot snapshot, TopView view, TopPage page, boolean roomy) {
    List<Line> lines = new ArrayList<>();
    String who = snapshot.controller() + " (process " + snapshot.pid() + ")";
    if (snapshot.liveness() == Liveness.RUNNING) {
      lines.add(new Line("RUNNING  " + who + "  " + time(snapshot.taken()), Tone.HEADING));
    } else {
      lines.add(
          new Line(
              snapshot.liveness()
                  + "  "
                  + who
                  + ": all below is as it was at "
                  + time(snapshot.lastBeat()),
              Tone.BANNER));
    }
    if (!snapshot.notice().isEmpty()) {
      lines.add(new Line(snapshot.notice(), Tone.WARNING));
    }
    lines.add(new Line(page.title(), Tone.PLAIN));
    if (roomy) {
      List<String> names = TopPages.names(snapshot, view);
      int shown = view.page(names.size());
      lines.add(
          new Line(
              IntStream.range(0, names.size())
                  .mapToObj(
                      i ->
                          (i == shown ? "[" : " ")
                              + (i + 1)
                              + " "
                              + names.get(i)
                              + (i == shown ? "]" : " "))
                  .collect(Collectors.joining(" "))
                  .stripTrailing(),
              Tone.HEADING));
    }
    return lines;
  }

  private static List<Line> body(TopPage page, int from, int to, int cursor) {
    if (page.size() == 0) {
      return List.of(new Line(page.empty(), Tone.PLAIN));
    }
    List<Row> rows = IntStream.range(from, to).mapToObj(page.rows()).toList();
    Columns columns = new Columns(page.headings().toArray(new String[0]));
    rows.forEach(row -> columns.add(row.cells().toArray()));
    Iterator<String> texts = columns.lines().iterator();
    List<Line> lines = new ArrayList<>();
    if (page.isTable()) {
      lines.add(new Line(texts.next(), Tone.HEADING));
    }
    for (int i = 0; i < rows.size(); i++) {
      lines.add(new Line(texts.next(), rows.get(i).tone(), page.isTable() && from + i == cursor));
    }
    return lines;
  }

  private static String keys(TopSnapshot snapshot, TopView view) {
    return "q quit  Tab page  "
        + (view.device().isEmpty()
            ? "Enter open  / find  t troubled"
            : "Esc back  v V accelerator"
                + (TopPages.isDisplay(snapshot, view) ? "  + - parameters" : ""));
  }

  /** Counts columns, of which a character may take two. A line that is cut ends in {@code >}. */
  private static String clip(String text, int left, int width) {
    AttributedString all = new AttributedString(Names.printable(text));
    int length = all.columnLength();
    if (length <= left || width < 1) {
      return "";
    }
    String rest = left == 0 ? all.toString() : all.columnSubSequence(left, length).toString();
    AttributedString shown = new AttributedString(rest);
    return shown.columnLength() <= width ? rest : shown.columnSubSequence(0, width - 1) + ">";
  }
}
