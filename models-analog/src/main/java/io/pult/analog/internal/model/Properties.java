package io.pult.analog.internal.model;

import io.pult.analog.internal.operator.Led;
import io.pult.analog.internal.operator.Registers;
import io.pult.analog.internal.operator.Switch;
import io.pult.analog.internal.operator.UnitParameters;
import io.pult.analog.internal.operator.UnitRegisters;
import io.pult.api.Field;
import io.pult.api.Range;
import io.pult.api.model.Property;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The properties of ANALOG. */
final class Properties {
  static final Field UNIT = Field.of("unit", 1, UnitRegisters.MAX_UNITS);

  /** 0 is the command unit. */
  static final Field ANY_UNIT = Field.of("unit", 0, UnitRegisters.MAX_UNITS).orLeftOut();

  static final Property<Integer> MODE =
      Property.bitSet8("MODE")
          .bits(Registers.MODE_BITS.toArray(String[]::new))
          .range(0, (1 << Registers.MODE_BITS.size()) - 1)
          .describe("CALCULATION MODE (P0): what ends a run, and when the machine stops");
  static final Property<Integer> CYCLELIMIT =
      count("CYCLELIMIT", 1, "The computing steps of a run in mode count (P1)");
  static final Property<Integer> LOOPLIMIT =
      count("LOOPLIMIT", 1, "The runs of a series in mode loop (P2)");
  static final Property<Integer> CYCLECOUNT =
      count("CYCLECOUNT", 0, "The computing steps made in this run (V0)");
  static final Property<Integer> LOOPCOUNT =
      count("LOOPCOUNT", 0, "The runs ended in this series (V1)");
  static final Property<int[]> TIMEOUTS =
      Property.integer32s("TIMEOUTS", 5)
          .elements(
              Stream.of("wait_period", "edge", "wait1", "wait1a", "wait2")
                  .map(name -> Field.of(name, 1, Registers.MAX_TIMEOUT))
                  .toArray(Field[]::new))
          .describe("The time limits of RDY (P3 to P7) in 0.5 us; wait1a in 0.5 ms");

  static final Property<Integer> STATE =
      Property.integer16("STATE")
          .range(0, 13)
          .describe("The machine state; writing it logs in at that state");
  static final Property<Switch> SWITCH =
      Property.enumerated("SWITCH", Switch.class)
          .describe("The run/halt/reset switch; it returns to halt when the machine stops");
  static final Property<Boolean> TESTMODE =
      Property.flag("TESTMODE")
          .describe("Whether RDY is polled, not caught; writing it initialises the machine");
  static final Property<Cause> REQUEST =
      Property.enumerated("REQUEST", Cause.class)
          .describe("Why the machine last called its operator");
  static final Property<Integer> REQUESTUNIT =
      Property.integer16("REQUESTUNIT")
          .describe("The unit that made that request; 0 is the command unit");

  static final Property<Integer> EVENTS =
      register(
          "EVENTS",
          "EVENTS",
          "mc_switch",
          "mc_request",
          "dvc_atn",
          "machine_check",
          "internal_reply",
          "external_request");
  static final Property<Integer> REQUESTCODE = register("REQUESTCODE", "REQUEST CODE");
  static final Property<Integer> USARTCHECKS =
      register(
          "USARTCHECKS",
          "USART CHECKS",
          "external_overrun",
          "external_framing",
          "",
          "",
          "internal_overrun",
          "internal_framing",
          "reply_check");
  static final Property<Integer> SERIALCHECKS =
      register(
          "SERIALCHECKS",
          "SERIAL CHECKS",
          "external_buffer_full",
          "external_buffer_empty",
          "internal_buffer_full",
          "internal_buffer_empty",
          "cmd_check",
          "data_check",
          "cr_check");
  static final Property<Integer> INTERNALCHECKS =
      register(
          "INTERNALCHECKS",
          "INTERNAL CHECKS",
          "spurious_itrp",
          "command_timeout",
          "rdy_timeout",
          "adrs_check",
          "limit_check");
  static final Property<Integer> ERRORCODE = register("ERRORCODE", "ERROR CODE");
  static final Property<Integer> COMMONSTATS =
      register(
          "COMMONSTATS",
          "COMMON STATS",
          "bytebuff_full",
          "data_write",
          "character_mode",
          "direct_control",
          "rdy_edge_detect",
          "service_mode");
  static final Property<Led> ATNLED =
      Property.enumerated("ATNLED", Led.class).describe("The command unit's ATN LED");
  static final Property<Led> RUNLED =
      Property.enumerated("RUNLED", Led.class).describe("The run/halt LED");
  static final Property<int[]> REGISTERS =
      Property.bitSet8s("REGISTERS", Registers.SIZE)
          .upTo()
          .params(ANY_UNIT)
          .describe("All registers of a unit; 0 is the command unit");

  static final Property<Integer> SERVICE =
      Property.bitSet32("SERVICE")
          .params(Field.of("bits", 0, Integer.SIZE).orLeftOut())
          .describe(
              "Sends a word over the service channel and executes it; all 32 bits unless fewer are named");
  static final Property<Integer> SERVICEWORD =
      Property.bitSet32("SERVICEWORD")
          .params(UNIT)
          .describe("The last word that a unit had from the service channel");
  static final Property<Integer> COMMAND =
      Property.bitSet8("COMMAND")
          .names("idle", "prime", "move", "run", "deposit", "execute", "initiate", "reserved")
          .describe("Gives the units one command of the interface, while the machine stands");

  static final Property<String> UNITS =
      Property.text("UNITS", 2048).describe("The units: number, name and type of each");
  static final Property<Float> COEFFICIENT =
      real("COEFFICIENT", UnitParameters.COEFFICIENT_RANGE)
          .params(UNIT, Field.of("input", 0, UnitParameters.COEFFICIENTS - 1).orLeftOut())
          .describe("The weight of one input of a unit");
  static final Property<Float> INITIAL =
      real("INITIAL", UnitParameters.INITIAL_RANGE)
          .params(UNIT)
          .describe(
              "A unit's initial value; a comparator's threshold; a function generator's offset");
  static final Property<Double> STEPSIZE =
      Property.realD("STEPSIZE")
          .range(UnitParameters.STEP_RANGE.min(), UnitParameters.STEP_RANGE.max())
          .describe("The problem time of one computing step, in every unit");
  static final Property<Float> OUTPUT =
      Property.realF("OUTPUT")
          .params(UNIT, Field.of("output", 0, 1).orLeftOut())
          .describe("An output of a unit, in machine units");
  static final Property<Led> UNITLED =
      Property.enumerated("UNITLED", Led.class).params(UNIT).describe("A unit's LED");
  static final Property<Integer> OVERLOAD =
      Property.bitSet32("OVERLOAD")
          .describe("The units that have saturated in this run; bit 0 is unit 1");

  static final Property<float[]> TRACE =
      samples("TRACE")
          .params(Field.of("channel", 0, UnitRegisters.CHANNELS - 1).orLeftOut())
          .describe(
              "The output converter's samples of the last run, in machine units of -1 to 1; empty until whole");
  static final Property<Double> TRACESTEP =
      Property.realD("TRACESTEP").describe("The problem time from one sample of TRACE to the next");
  static final Property<Integer> SAMPLESTEPS =
      Property.integer32("SAMPLESTEPS")
          .range(1, UnitParameters.MAX_EVERY)
          .describe("The computing steps from one sample to the next");

  /** Where the table keeps the channels of TRACE. */
  static final List<Property<float[]>> CHANNELS =
      IntStream.range(0, UnitRegisters.CHANNELS).mapToObj(i -> samples("CHANNEL" + i)).toList();

  private Properties() {}

  private static Property<float[]> samples(String name) {
    return Property.realFs(name, UnitRegisters.MAX_SAMPLES).upTo();
  }

  private static Property<Integer> count(String name, int min, String description) {
    return Property.integer32(name).range(min, Integer.MAX_VALUE).describe(description);
  }

  private static Property<Float> real(String name, Range range) {
    return Property.realF(name).range(range.min(), range.max());
  }

  private static Property<Integer> register(String name, String register, String... bits) {
    return Property.bitSet8(name).bits(bits).describe("The command unit's register " + register);
  }
}
