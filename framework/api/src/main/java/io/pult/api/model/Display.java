package io.pult.api.model;

import java.util.List;

/** An on-site display. It may run in another process, on the table of a dead controller. */
@FunctionalInterface
public interface Display {
  /** Returns the lines to show. The caller makes them printable. */
  List<String> render(TableView table, int[] params);
}
