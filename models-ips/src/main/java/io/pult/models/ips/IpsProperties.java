package io.pult.models.ips;

import io.pult.api.Field;
import io.pult.api.Restore;
import io.pult.api.model.Property;

/** The properties of a box, beside the standard ones. */
final class IpsProperties {
  static final int DISPLAY_WIDTH = 8;
  static final int CONFIGUR_WORDS = 9;

  static final Field GROUP = Field.named("group", "knob", "key");
  private static final Field COMPONENT = Field.of("component", 0, Group.SIZE - 1);

  static final Property<int[]> CONFIGUR =
      Property.bitSet16s("CONFIGUR", Component.COUNT * CONFIGUR_WORDS)
          .describe(
              "Nine words for each knob, then each key: online, active, id, box, function id,"
                  + " owner's number, and six characters of its name");
  static final Property<int[]> ACTIVATE =
      Property.bitSet16s("ACTIVATE", 2)
          .params(GROUP, COMPONENT)
          .elements(Field.of("active", 0, 1), Field.of("function_id", 0, 0xFF))
          .describe(
              "Whether a component takes input, and the function id that VALUE gives with it");
  static final Property<String> DISPLAY =
      Property.characters("DISPLAY", DISPLAY_WIDTH)
          .params(GROUP, COMPONENT, Field.of("display", 1, 2))
          .describe("Text for the upper (1) or lower (2) display of an active component");
  static final Property<int[]> VALUE =
      Property.integer32s("VALUE", 2 * Group.SIZE)
          .params(GROUP)
          .consuming()
          .describe(
              "Takes the caller's new input, as pairs of OE id and increments (0 for a key stroke)");
  static final Property<int[]> ALLOCATED =
      Property.bitSet32s("ALLOCATE", Group.SIZE)
          .upTo()
          .params(GROUP)
          .describe("The OE ids of the caller's components");
  static final Property<Boolean> ALLOCATE =
      Property.flag("ALLOCATE")
          .params(GROUP, Field.of("component", 0, 0xFF))
          .describe(
              "Takes (1) or frees (0) component 0 to 15; 0xFF is all, 0xFE the next free one,"
                  + " 0xF1 to 0xFD the next 1 to 13 free ones");
  static final Property<Integer> POLLRATE =
      Property.integer32("POLLRATE")
          .unit("s")
          .exponent(-2)
          .range(1, 1000)
          .initial(9)
          .restore(Restore.TABLE)
          .describe(
              "The time between two readings of the active knobs, from the next activation on");
  static final Property<Float> INCFACT =
      Property.realF("INCFACT")
          .range(-1e6, 1e6)
          .initial(1f)
          .restore(Restore.TABLE)
          .describe("The factor for the knobs' increments; fractions are carried over");

  private IpsProperties() {}
}
