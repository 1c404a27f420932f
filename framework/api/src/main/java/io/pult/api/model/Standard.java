package io.pult.api.model;

import io.pult.api.DataType;
import io.pult.api.Field;
import io.pult.api.Restore;

/** The properties that every device has. */
public final class Standard {
  /** The values of POWER. Zero means on. */
  public enum Power {
    ON,
    OFF
  }

  public static final Property<Power> POWER =
      Property.enumerated("POWER", Power.class)
          .describe("Whether the power section is on (0) or off (1)");

  public static final Property<Integer> STATUS =
      Property.bitSet32("STATUS")
          .bits("power_on", "remote", "offline", "busy", "error", "warning", "hardware_warning", "")
          .describe("The status word; bits 8 to 31 are the model's");

  public static final Property<Void> INIT =
      Property.call("INIT").describe("Cold start: settings return to their initial values");

  public static final Property<Void> RESET =
      Property.call("RESET").describe("Warm start: errors end, settings are kept");

  public static final Property<String> VERSION =
      Property.characters("VERSION", 48)
          .describe(
              "Versions of the USRs, the EQMs and the link driver, and the variant; 12 characters each");

  public static final Property<int[]> INFOSTAT =
      Property.bitSet32s("INFOSTAT", 25)
          .describe(
              "Status, active accelerators, gravest errors, modes and pulse centre, in one read");

  public static final Property<Integer> ACTIV =
      Property.bitSet16("ACTIV")
          .range(0, 1)
          .slave()
          .restore(Restore.TABLE)
          .describe("Whether the device takes part in this accelerator's pulses (1) or not (0)");

  public static final Property<Integer> COPYSET =
      Property.bitSet16("COPYSET")
          .range(0, 15)
          .slave()
          .describe("Copies every slave setting from the given accelerator to this one");

  public static final Property<int[]> EQMERROR =
      Property.integer32s("EQMERROR", 348)
          .upTo()
          .slave()
          .params(
              Field.of("only_changes", 0, 1).as(DataType.INTEGER32).orLeftOut(),
              Field.of("unused", Integer.MIN_VALUE, Integer.MAX_VALUE).times(216).orLeftOut())
          .describe("The current master and slave errors, and the error ring");

  private Standard() {}
}
