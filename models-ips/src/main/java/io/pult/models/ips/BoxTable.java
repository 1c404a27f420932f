package io.pult.models.ips;

import io.pult.api.model.Model;
import io.pult.api.model.Property;
import io.pult.api.model.Standard;
import io.pult.api.model.Table;
import io.pult.api.model.TableView;
import java.util.List;

/** What the table holds about a box's components. Change it only within one atomic step. */
final class BoxTable {
  /** The components that the last configuration update found. */
  static final Property<Integer> PRESENT = Property.bitSet32("PRESENT");

  /** The components that their owners have activated, whether or not they can work just now. */
  static final Property<Integer> ACTIVATED = Property.bitSet32("ACTIVATED");

  static final Property<int[]> FUNCTION_IDS = Property.bitSet8s("FUNCTION_IDS", Component.COUNT);

  /** What the displays were last given, 0 for never. */
  static final Property<int[]> TEXTS =
      Property.bitSet8s("TEXTS", Component.COUNT * 2 * IpsProperties.DISPLAY_WIDTH);

  /** POLLRATE as it was at the last activation of a knob. */
  static final Property<Integer> POLL_PERIOD = Property.integer32("POLL_PERIOD");

  static final Property<Integer> BRIGHTNESS = Property.bitSet8("BRIGHTNESS");

  private BoxTable() {}

  static void declare(Model<?> model) {
    model.storeReading(PRESENT);
    model.storeReading(BRIGHTNESS);
    List.of(ACTIVATED, FUNCTION_IDS, TEXTS, POLL_PERIOD).forEach(model::store);
  }

  static boolean isPowered(TableView table) {
    return table.get(Standard.POWER) == Standard.Power.ON;
  }

  /** The components that are to take input now. */
  static int active(TableView table) {
    return isPowered(table) ? table.get(ACTIVATED) & table.get(PRESENT) : 0;
  }

  static void setActivated(Table table, Component component, boolean activated) {
    int others = table.get(ACTIVATED) & ~component.bit();
    table.set(ACTIVATED, activated ? others | component.bit() : others);
  }

  static int functionId(TableView table, Component component) {
    return table.get(FUNCTION_IDS)[component.index()];
  }

  static void setFunctionId(Table table, Component component, int id) {
    int[] ids = table.get(FUNCTION_IDS);
    ids[component.index()] = id;
    table.set(FUNCTION_IDS, ids);
  }

  /** The operating element identification: function id, box, group and number, a byte each. */
  static int oeId(TableView table, Component component) {
    return functionId(table, component) << 24 | table.address() << 16 | component.id();
  }

  /** The text of display 1 or 2; empty if it has had none. */
  static String text(TableView table, Component component, int display) {
    return new String(table.get(TEXTS), textAt(component, display), IpsProperties.DISPLAY_WIDTH)
        .replace("\0", "");
  }

  static void setText(Table table, Component component, int display, String text) {
    int[] texts = table.get(TEXTS);
    for (int i = 0; i < IpsProperties.DISPLAY_WIDTH; i++) {
      texts[textAt(component, display) + i] = i < text.length() ? text.charAt(i) : 0;
    }
    table.set(TEXTS, texts);
  }

  private static int textAt(Component component, int display) {
    return (2 * component.index() + display - 1) * IpsProperties.DISPLAY_WIDTH;
  }
}
