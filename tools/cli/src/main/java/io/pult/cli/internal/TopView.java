package io.pult.cli.internal;

import io.pult.api.Names;
import io.pult.api.Selector;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Where the user of {@code pult top} is looking, and what each key does to that. */
final class TopView {
  private static final int SIDEWAYS = 16;
  private static final int MAX_LEFT = 4096;
  private static final int MAX_FILTER = 64;

  /** A page and a place on it. The controller's is kept while a device is open. */
  private static final class Place {
    int page;
    int cursor;
    int top;
    int left;
  }

  private final Place ofController = new Place();
  private Place place;
  private @Nullable String device;
  private String filter = "";
  private boolean typing;
  private boolean troubledOnly;
  private int vacc;
  private int choice;
  private int rows = 1;

  TopView(@Nullable String device, int vacc) {
    this.device = device;
    this.vacc = vacc;
    place = device == null ? ofController : new Place();
  }

  Optional<String> device() {
    return Optional.ofNullable(device);
  }

  /** The page's index; a restart may have taken the last pages away. */
  int page(int pages) {
    return Math.min(place.page, pages - 1);
  }

  int cursor() {
    return place.cursor;
  }

  int top() {
    return place.top;
  }

  int left() {
    return place.left;
  }

  String filter() {
    return filter;
  }

  boolean isTyping() {
    return typing;
  }

  boolean troubledOnly() {
    return troubledOnly;
  }

  int vacc() {
    return vacc;
  }

  /** Which set of parameters a model's display is shown with. */
  int choice() {
    return choice;
  }

  /** Equal as long as the same snapshot gives the same page. */
  List<Object> content() {
    return List.of(device(), place.page, filter, troubledOnly, vacc, choice);
  }

  void turnTo(String name, TopSnapshot snapshot) {
    List<String> names = TopPages.names(snapshot, this);
    place.page = Names.indexOf(names, name);
    if (place.page < 0) {
      throw new UsageException(
          "there is no page " + Names.quote(name) + "; the pages are " + String.join(", ", names));
    }
  }

  /** Keeps the cursor on the page and in sight. Plain text has none, and scrolls as a whole. */
  void fit(TopPage page, int visibleRows) {
    rows = Math.max(1, visibleRows);
    int lastTop = Math.max(0, page.size() - rows);
    place.cursor = clamp(place.cursor, 0, page.isTable() ? page.size() - 1 : lastTop);
    place.top =
        page.isTable()
            ? clamp(clamp(place.top, place.cursor - rows + 1, place.cursor), 0, lastTop)
            : place.cursor;
  }

  /** Returns false if the key ends the program. */
  boolean press(String key, TopSnapshot snapshot, TopPage page) {
    if (key.equals(TopKeys.QUIT) || (!typing && key.equalsIgnoreCase("q"))) {
      return false;
    } else if (typing) {
      type(key);
    } else {
      move(key, page);
      choose(key, TopPages.names(snapshot, this).size(), page);
    }
    return true;
  }

  private void move(String key, TopPage page) {
    switch (key) {
      case TopKeys.UP, "k" -> place.cursor--;
      case TopKeys.DOWN, "j" -> place.cursor++;
      case TopKeys.PAGE_UP -> place.cursor -= rows;
      case TopKeys.PAGE_DOWN, " " -> place.cursor += rows;
      case TopKeys.HOME, "g" -> place.cursor = 0;
      case TopKeys.END, "G" -> place.cursor = page.size();
      case TopKeys.LEFT, "h" -> place.left = Math.max(0, place.left - SIDEWAYS);
      case TopKeys.RIGHT, "l" -> place.left = Math.min(MAX_LEFT, place.left + SIDEWAYS);
      default -> {}
    }
    fit(page, rows);
  }

  private void choose(String key, int pages, TopPage page) {
    switch (key) {
      case TopKeys.TAB -> turn((page(pages) + 1) % pages);
      case TopKeys.BACK_TAB -> turn(Math.floorMod(page(pages) - 1, pages));
      case TopKeys.ENTER -> open(page);
      case TopKeys.ESCAPE, TopKeys.BACKSPACE -> back();
      case "/" -> typing = device == null;
      case "t" -> troubledOnly ^= device == null;
      case "v" -> vacc = (vacc + 1) % Selector.VACCS;
      case "V" -> vacc = Math.floorMod(vacc - 1, Selector.VACCS);
      case "+", "=" -> choice++;
      case "-" -> choice--;
      default -> {
        int index = key.charAt(0) - '1';
        if (index >= 0 && index < Math.min(pages, 9)) {
          turn(index);
        }
      }
    }
  }

  private void type(String key) {
    typing = !key.equals(TopKeys.ENTER) && !key.equals(TopKeys.ESCAPE);
    if (key.equals(TopKeys.ESCAPE)) {
      filter = "";
    } else if (key.equals(TopKeys.BACKSPACE)) {
      filter = filter.substring(0, Math.max(0, filter.length() - 1));
    } else if (key.length() == 1 && filter.length() < MAX_FILTER) {
      filter += key;
    }
    place.cursor = 0;
  }

  private void turn(int page) {
    place.page = page;
    place.cursor = 0;
    place.left = 0;
    choice = 0;
  }

  private void open(TopPage page) {
    if (device == null && page.size() > 0) {
      device = page.rows().apply(place.cursor).device();
      place = new Place();
      place.page = TopPages.ofDeviceLike(ofController.page);
    }
  }

  private void back() {
    if (device == null) {
      filter = "";
      troubledOnly = false;
    }
    device = null;
    place = ofController;
  }

  private static int clamp(int number, int min, int max) {
    return Math.max(min, Math.min(number, max));
  }
}
