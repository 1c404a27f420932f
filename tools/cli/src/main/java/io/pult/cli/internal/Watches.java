package io.pult.cli.internal;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The watches that run in the background of a shell. Only the shell's thread uses it. */
final class Watches {
  private final List<Watch> watches = new ArrayList<>();
  private int last;

  int nextNumber() {
    return last + 1;
  }

  void add(Watch watch) {
    last = watch.number();
    watches.removeIf(each -> each.ended().isDone());
    watches.add(watch);
  }

  List<Watch> running() {
    return watches.stream().filter(watch -> !watch.ended().isDone()).toList();
  }

  /** The watch of a number, unless it has ended; all running ones for no number. */
  List<Watch> select(@Nullable Integer number) {
    if (number != null && (number < 1 || number > last)) {
      throw new UsageException("there is no watch " + number);
    }
    return running().stream().filter(watch -> number == null || watch.number() == number).toList();
  }
}
