package io.pult.analog.internal.patch;

import io.pult.analog.internal.patch.Patch.UnitSpec;
import io.pult.api.Names;
import io.pult.api.config.Mistakes;
import io.pult.api.config.YamlNode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads a patch's wires, each of the form {@code x.out0 -> v.in0, scope.in1}. */
final class WireReader {
  private record Port(int unit, boolean output, int index, String name) {}

  private record Driver(Port source, int line) {}

  private final List<UnitSpec> units;
  private final Map<Port, Driver> driven = new LinkedHashMap<>();

  WireReader(List<UnitSpec> units) {
    this.units = units;
  }

  List<Patch.Wire> read(YamlNode node) {
    Mistakes mistakes = new Mistakes();
    node.items().forEach(item -> mistakes.check(() -> wire(item)));
    mistakes.throwIfAny();
    List<Patch.Wire> wires = new ArrayList<>();
    driven.forEach(
        (input, driver) ->
            wires.add(
                new Patch.Wire(
                    driver.source().unit(), driver.source().index(), input.unit(), input.index())));
    return wires;
  }

  private void wire(YamlNode item) {
    // Word processors turn -> into an arrow.
    String[] ends = item.isScalar() ? item.text().split("->|→", -1) : new String[0];
    if (ends.length != 2) {
      throw item.mistake(
          "a wire is written 'x.out0 -> y.in0, z.in1', not " + Names.quote(item.toString()));
    }
    Port source = port(item, ends[0]);
    if (!source.output()) {
      throw item.mistake("a wire begins at an output, and " + source.name() + " is an input");
    }
    for (String end : ends[1].split(",", -1)) {
      Port target = port(item, end);
      if (target.output()) {
        throw item.mistake("two outputs are joined: " + source.name() + " and " + target.name());
      }
      Driver other = driven.putIfAbsent(target, new Driver(source, item.line()));
      if (other != null && !other.source().equals(source)) {
        throw item.mistake(
            "two outputs are joined at "
                + target.name()
                + ": "
                + source.name()
                + ", and "
                + other.source().name()
                + " from line "
                + other.line());
      }
    }
  }

  private Port port(YamlNode item, String text) {
    String[] parts = text.strip().split("\\.", -1);
    if (parts.length != 2) {
      throw item.mistake(
          "a port is written UNIT.in0 or UNIT.out0, not " + Names.quote(text.strip()));
    }
    List<String> names = units.stream().map(UnitSpec::name).toList();
    int index = Names.indexOf(names, parts[0]);
    if (index < 0) {
      throw item.mistake(
          "there is no unit " + Names.quote(parts[0]) + Names.suggestion(parts[0], names));
    }
    UnitSpec unit = units.get(index);
    int inputs = unit.type().inputs();
    List<String> ports =
        Stream.concat(
                IntStream.range(0, inputs).mapToObj(i -> "in" + i),
                IntStream.range(0, unit.type().outputs()).mapToObj(i -> "out" + i))
            .toList();
    int port = Names.indexOf(ports, parts[1]);
    if (port < 0) {
      throw item.mistake(
          unit.name()
              + " has no port "
              + Names.quote(parts[1])
              + "; its ports are "
              + String.join(", ", ports));
    }
    return new Port(
        index,
        port >= inputs,
        port >= inputs ? port - inputs : port,
        unit.name() + "." + ports.get(port));
  }
}
