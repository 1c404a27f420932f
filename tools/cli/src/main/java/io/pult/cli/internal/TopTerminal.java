package io.pult.cli.internal;

import io.pult.api.Clock;
import io.pult.cli.internal.TopScreen.Line;
import io.pult.runtime.TableFile.Liveness;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.jline.terminal.Attributes;
import org.jline.terminal.Size;
import org.jline.terminal.Terminal;
import org.jline.utils.AttributedString;
import org.jline.utils.AttributedStyle;
import org.jline.utils.InfoCmp.Capability;
import org.jline.utils.NonBlockingReader;

/** Runs {@code pult top} on a terminal, and leaves that as it was. */
final class TopTerminal {
  private static final long REFRESH_NANOS = Duration.ofMillis(500).toNanos();

  /**
   * A large table is read less often, so that this takes a small share of the controller's host.
   */
  private static final int REST_PER_WORK = 4;

  private static final long MAX_REST_NANOS = Duration.ofSeconds(2).toNanos();

  private static final long KEY_WAIT_MILLIS = 100;
  private static final long SEQUENCE_WAIT_MILLIS = 50;

  /** A serial console does not know its size. */
  private static final int USUAL_WIDTH = 80;

  private static final int USUAL_HEIGHT = 24;

  private final Terminal terminal;
  private final TopView view;
  private final CompletableFuture<Boolean> ended = new CompletableFuture<>();
  private volatile TopSnapshot latest;
  private List<Line> drawn = List.of();
  private int drawnWidth;

  private TopTerminal(Terminal terminal, TopSnapshot first, TopView view) {
    this.terminal = terminal;
    this.view = view;
    latest = first;
  }

  /** Returns false at once if the terminal cannot place its cursor. */
  static boolean run(TopSource source, TopSnapshot first, TopView view) throws IOException {
    try (Terminal terminal = TerminalShell.openTerminal()) {
      if (terminal.getStringCapability(Capability.cursor_address) == null) {
        return false;
      }
      new TopTerminal(terminal, first, view).show(source);
      return true;
    }
  }

  private void show(TopSource source) throws IOException {
    try (StopSignals signals = new StopSignals()) {
      Attributes before = terminal.enterRawMode();
      try {
        // Ctrl-C comes as a key, and Ctrl-Z cannot leave the shell with our screen.
        Attributes raw = terminal.getAttributes();
        raw.setLocalFlag(Attributes.LocalFlag.ISIG, false);
        terminal.setAttributes(raw);
        terminal.puts(Capability.enter_ca_mode);
        terminal.puts(Capability.cursor_invisible);
        Thread reader = new Thread(() -> keepReading(source), "pult-top");
        reader.setDaemon(true);
        reader.start();
        interact(signals.received());
      } finally {
        ended.complete(true);
        terminal.puts(Capability.clear_screen);
        terminal.puts(Capability.cursor_normal);
        terminal.puts(Capability.exit_ca_mode);
        terminal.flush();
        restore(before);
      }
    }
    try {
      ended.join();
    } catch (CompletionException e) {
      throw new IOException(
          "cannot read the table any more: " + Objects.requireNonNull(e.getCause()).getMessage(),
          e);
    }
  }

  private void restore(Attributes before) throws IOException {
    try {
      terminal.setAttributes(before);
    } catch (java.io.IOError e) {
      throw new IOException("the terminal has gone", e);
    }
  }

  /** On a thread of its own, so that keys are served while a large or hung table is read. */
  private void keepReading(TopSource source) {
    Clock clock = Clock.SYSTEM;
    try {
      for (long rest = REFRESH_NANOS; !ended.isDone(); ) {
        clock.sleepUntil(clock.nanos() + rest);
        long start = clock.nanos();
        latest = source.read();
        long work = latest.liveness() == Liveness.HUNG ? 0 : clock.nanos() - start;
        rest = Math.max(REFRESH_NANOS, Math.min(MAX_REST_NANOS, REST_PER_WORK * work));
      }
    } catch (IOException | RuntimeException | VirtualMachineError e) {
      // A file that is cut short under its mapping throws InternalError. A frozen screen would lie.
      ended.completeExceptionally(e);
    }
  }

  private void interact(CompletableFuture<?> stop) throws IOException {
    NonBlockingReader keys = terminal.reader();
    TopSnapshot snapshot = latest;
    TopPage page = TopPages.of(snapshot, view);
    List<Object> content = view.content();
    while (!stop.isDone() && !ended.isDone()) {
      if (!latest.taken().equals(snapshot.taken()) || !content.equals(view.content())) {
        snapshot = latest;
        content = view.content();
        page = TopPages.of(snapshot, view);
      }
      draw(snapshot, page);
      int typed = keys.read(KEY_WAIT_MILLIS);
      if (typed == NonBlockingReader.EOF) {
        return;
      } else if (typed >= 0) {
        String key = TopKeys.decode(typed, () -> keys.read(SEQUENCE_WAIT_MILLIS));
        if (key.equals(TopKeys.REDRAW)) {
          drawn = List.of();
        } else if (!view.press(key, snapshot, page)) {
          return;
        }
      }
    }
  }

  /** Sends only the lines that have changed. */
  private void draw(TopSnapshot snapshot, TopPage page) {
    Size size = terminal.getSize();
    // A character in the last column makes some terminals scroll.
    int width = (size.getColumns() > 0 ? size.getColumns() : USUAL_WIDTH) - 1;
    int height = size.getRows() > 0 ? size.getRows() : USUAL_HEIGHT;
    view.fit(page, TopScreen.rows(snapshot, view, page, height));
    List<Line> lines = TopScreen.frame(snapshot, view, page, width, height);
    boolean afresh = drawn.size() != height || drawnWidth != width;
    if (afresh) {
      terminal.puts(Capability.clear_screen);
    }
    for (int row = 0; row < height; row++) {
      if (afresh || !lines.get(row).equals(drawn.get(row))) {
        terminal.puts(Capability.cursor_address, row, 0);
        new AttributedString(lines.get(row).text(), style(lines.get(row))).print(terminal);
        terminal.puts(Capability.clr_eol);
      }
    }
    terminal.flush();
    drawn = lines;
    drawnWidth = width;
  }

  private static AttributedStyle style(Line line) {
    AttributedStyle style =
        switch (line.tone()) {
          case PLAIN -> AttributedStyle.DEFAULT;
          case HEADING -> AttributedStyle.BOLD;
          case WARNING -> AttributedStyle.DEFAULT.foreground(AttributedStyle.YELLOW);
          case ERROR -> AttributedStyle.BOLD.foreground(AttributedStyle.RED);
          case BANNER -> AttributedStyle.BOLD.foreground(AttributedStyle.RED).inverse();
        };
    return line.chosen() ? style.inverse() : style;
  }
}
