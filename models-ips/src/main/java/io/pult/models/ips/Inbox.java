package io.pult.models.ips;

import io.pult.api.model.Model;
import io.pult.api.model.Property;
import io.pult.api.model.Table;
import io.pult.api.model.TableView;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The input that waits in the table for its owners. Change it only within one atomic step. */
final class Inbox {
  /** Up to here a RealD counts exactly. */
  static final double MAX_UNREAD = 0x1p52;

  /** Strokes beyond this many are still counted, but their order is not kept. */
  static final int ORDERED_STROKES = 256;

  /** By component: a knob's scaled increments, or a key's strokes. */
  private static final Property<double[]> UNREAD = Property.realDs("UNREAD", Component.COUNT);

  private static final Property<double[]> FRACTIONS = Property.realDs("FRACTIONS", Group.SIZE);
  private static final Property<int[]> STROKE_ORDER =
      Property.bitSet8s("STROKE_ORDER", ORDERED_STROKES).upTo().initial(new int[0]);

  /** Valid while no input is known to have been missed. Its quality is that of an empty VALUE. */
  static final Property<Boolean> LISTENING = Property.flag("LISTENING");

  private Inbox() {}

  static void declare(Model<?> model) {
    List.of(UNREAD, FRACTIONS, STROKE_ORDER).forEach(model::store);
    model.storeReading(LISTENING);
  }

  static long unread(TableView table, Component component) {
    return (long) table.get(UNREAD)[component.index()];
  }

  static double fraction(TableView table, Component knob) {
    return table.get(FRACTIONS)[knob.number()];
  }

  /** Adds a knob's raw increments, and says whether a whole one came of them. */
  static boolean addIncrements(Table table, Component knob, int increments) {
    // In decimal, so that ten increments at a factor of 0.7 are 7 and not 6.9999999.
    BigDecimal scaled =
        new BigDecimal(Float.toString(table.get(IpsProperties.INCFACT)))
            .multiply(BigDecimal.valueOf(increments))
            .add(BigDecimal.valueOf(fraction(table, knob)));
    BigDecimal whole = scaled.setScale(0, RoundingMode.DOWN);
    put(table, FRACTIONS, knob.number(), scaled.subtract(whole).doubleValue());
    add(table, knob, whole.longValueExact());
    return whole.signum() != 0;
  }

  static void addStroke(Table table, Component key) {
    int[] order = table.get(STROKE_ORDER);
    if (order.length < ORDERED_STROKES) {
      table.set(
          STROKE_ORDER,
          IntStream.concat(IntStream.of(order), IntStream.of(key.number())).toArray());
    }
    add(table, key, 1);
  }

  /** Takes up to 16 pairs of OE id and value. What does not fit them stays for the next read. */
  static int[] take(Table table, Group group, List<Component> owned) {
    IntStream.Builder pairs = IntStream.builder();
    if (group == Group.KNOB) {
      for (Component knob : owned) {
        long sum = Math.max(Integer.MIN_VALUE, Math.min(Integer.MAX_VALUE, unread(table, knob)));
        if (sum != 0) {
          add(table, knob, -sum);
          pairs.add(BoxTable.oeId(table, knob)).add((int) sum);
        }
      }
    } else {
      takeStrokes(table, owned).forEach(key -> pairs.add(BoxTable.oeId(table, key)).add(0));
    }
    return pairs.build().toArray();
  }

  /** Forgets a component's input, so that its next owner starts from nothing. */
  static void discard(Table table, Component component) {
    long unread = unread(table, component);
    if (unread != 0) {
      table.note(IpsFaults.INPUT_DISCARDED, component + " was freed with " + unread + " unread");
      put(table, UNREAD, component.index(), 0);
    }
    if (component.group() == Group.KNOB) {
      put(table, FRACTIONS, component.number(), 0);
    } else {
      table.set(
          STROKE_ORDER,
          IntStream.of(table.get(STROKE_ORDER)).filter(key -> key != component.number()).toArray());
    }
  }

  private static List<Component> takeStrokes(Table table, List<Component> owned) {
    List<Component> taken = new ArrayList<>();
    IntStream.Builder kept = IntStream.builder();
    for (int number : table.get(STROKE_ORDER)) {
      Component key = new Component(Group.KEY, number);
      if (taken.size() < Group.SIZE && owned.contains(key)) {
        add(table, key, -1);
        taken.add(key);
      } else {
        kept.add(number);
      }
    }
    if (!taken.isEmpty()) {
      table.set(STROKE_ORDER, kept.build().toArray());
    }
    for (Component key : owned) {
      while (taken.size() < Group.SIZE && unread(table, key) > 0) {
        add(table, key, -1);
        taken.add(key);
      }
    }
    return taken;
  }

  private static void add(Table table, Component component, long amount) {
    long sum = unread(table, component) + amount;
    if (Math.abs((double) sum) > MAX_UNREAD) {
      table.raise(IpsFaults.INPUT_LOST, component + " has more unread input than the table counts");
    } else {
      put(table, UNREAD, component.index(), (double) sum);
    }
  }

  private static void put(Table table, Property<double[]> array, int index, double value) {
    double[] values = table.get(array);
    values[index] = value;
    table.set(array, values);
  }
}
