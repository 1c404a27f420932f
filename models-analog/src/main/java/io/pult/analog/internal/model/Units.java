package io.pult.analog.internal.model;

import io.pult.analog.TwoWire;
import io.pult.analog.internal.operator.Coded;
import io.pult.analog.internal.operator.Led;
import io.pult.analog.internal.operator.Registers;
import io.pult.analog.internal.operator.UnitParameters;
import io.pult.analog.internal.operator.UnitRegisters;
import io.pult.analog.internal.operator.UnitType;
import io.pult.analog.internal.operator.Word;
import io.pult.api.ErrorCode;
import io.pult.api.config.Option;
import io.pult.api.model.Device;
import io.pult.api.model.Fault;
import io.pult.api.model.Local;
import io.pult.api.model.Table;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What the operator knows of the machine's units, and the EQMs that ask or set one. */
final class Units {
  static final Local<Units> LOCAL = Local.of(spec -> new Units());

  private final List<String> names = new ArrayList<>();
  private OptionalInt converter = OptionalInt.empty();

  /** The number of the output converter, if the machine has one. */
  OptionalInt converter() {
    return converter;
  }

  int count() {
    return names.size();
  }

  String describe(int unit) {
    return unit == 0 ? "the command unit" : "unit " + unit + " (" + names.get(unit - 1) + ")";
  }

  /** Reads which units there are, and the settings that they share. */
  void load(Device<TwoWire> device) throws IOException {
    Operator operator = new Operator(device);
    int count = operator.registers(0, Registers.UNIT_COUNT, 1)[0];
    if (count < 1 || count > UnitRegisters.MAX_UNITS) {
      throw ErrorCode.HARDWARE.because(
          "the machine reports " + count + " units, not 1 to " + UnitRegisters.MAX_UNITS);
    }
    names.clear();
    converter = OptionalInt.empty();
    List<String> entries = new ArrayList<>();
    for (int unit = 1; unit <= count; unit++) {
      int[] registers = operator.registers(unit, 0, UnitRegisters.SIZE);
      String name =
          new String(registers, UnitRegisters.NAME, UnitRegisters.NAME_LENGTH)
              .replaceAll("\\W", "");
      Optional<UnitType> type = Coded.find(UnitType.class, registers[UnitRegisters.TYPE]);
      names.add(name);
      entries.add(unit + " " + name + " " + type.map(Option::format).orElse("unknown"));
      if (converter.isEmpty() && type.equals(Optional.of(UnitType.OUTPUT_CONVERTER))) {
        converter = OptionalInt.of(unit);
      }
    }
    device.set(Properties.UNITS, String.join(", ", entries));
    device.set(
        Properties.STEPSIZE,
        UnitParameters.toReal(operator.parameters(1, UnitParameters.STEP, 1)[0]));
    if (converter.isPresent()) {
      device.set(
          Properties.SAMPLESTEPS,
          operator.parameters(converter.getAsInt(), UnitParameters.EVERY, 1)[0]);
    } else {
      device.invalidate(Properties.SAMPLESTEPS);
    }
  }

  /** Reads the CHECKS of every unit, and makes the device's warnings match. */
  void survey(Device<TwoWire> device) throws IOException {
    int[] checks = new int[count()];
    for (int i = 0; i < checks.length; i++) {
      checks[i] = new Operator(device).registers(i + 1, UnitRegisters.CHECKS, 1)[0];
    }
    device.set(Properties.OVERLOAD, warn(device, checks, UnitRegisters.OVERLOAD, Faults.OVERLOAD));
    warn(device, checks, UnitRegisters.MEMORY_FULL, Faults.MEMORY_FULL);
    warn(device, checks, UnitRegisters.COMMAND_CHECK, Faults.COMMAND_CHECK);
  }

  /** The unit that a request's first parameter names. */
  static int named(Device<TwoWire> device) {
    requireUnit(device.param(0), device.local(LOCAL).count());
    return device.param(0);
  }

  static void requireUnit(int number, int count) {
    if (number > count) {
      throw ErrorCode.BAD_PARAMETER.because(
          "there is no unit " + number + ": the machine has units 1 to " + count);
    }
  }

  static float real(Device<TwoWire> device, int parameter) throws IOException {
    return (float)
        UnitParameters.toReal(new Operator(device).parameters(named(device), parameter, 1)[0]);
  }

  static void setReal(Device<TwoWire> device, int parameter, float value) throws IOException {
    new Operator(device).setParameter(named(device), parameter, UnitParameters.toFixed(value));
  }

  static float output(Device<TwoWire> device) throws IOException {
    return (float)
        Word.toUnits(new Operator(device).variable(named(device), device.param(1)) & Word.OPEN);
  }

  static Led led(Device<TwoWire> device) throws IOException {
    int code = new Operator(device).registers(named(device), UnitRegisters.LED, 1)[0];
    return Coded.find(Led.class, code)
        .orElseThrow(() -> ErrorCode.HARDWARE.because("the unit's LED register holds " + code));
  }

  static int[] registers(Device<TwoWire> device) throws IOException {
    int unit = named(device);
    return new Operator(device).registers(unit, 0, unit == 0 ? Registers.SIZE : UnitRegisters.SIZE);
  }

  static void setStepSize(Device<TwoWire> device, double step) throws IOException {
    Operator operator = new Operator(device);
    if (operator.status().isComputing()) {
      throw ErrorCode.WRONG_STATE.because(
          "the units take a step size one by one, so halt the machine first");
    }
    for (int unit = 1; unit <= device.local(LOCAL).count(); unit++) {
      operator.setParameter(unit, UnitParameters.STEP, UnitParameters.toFixed(step));
    }
  }

  static void setSampleSteps(Device<TwoWire> device, int steps) throws IOException {
    int unit =
        device
            .local(LOCAL)
            .converter()
            .orElseThrow(
                () -> ErrorCode.WRONG_STATE.because("the machine has no output converter"));
    new Operator(device).setParameter(unit, UnitParameters.EVERY, steps);
  }

  private int warn(Table table, int[] checks, int check, Fault fault) {
    int[] units =
        IntStream.rangeClosed(1, checks.length)
            .filter(unit -> (checks[unit - 1] & check) != 0)
            .toArray();
    if (units.length == 0) {
      table.clear(fault);
    } else {
      table.raise(
          fault, Arrays.stream(units).mapToObj(this::describe).collect(Collectors.joining(", ")));
    }
    return Arrays.stream(units).map(unit -> 1 << (unit - 1)).sum();
  }
}
