package io.pult.analog.internal.node;

import io.pult.analog.internal.bus.BusOptions;
import io.pult.analog.internal.bus.Control;
import io.pult.analog.internal.patch.PatchFile;
import io.pult.api.Numbers;
import io.pult.api.config.Option;
import io.pult.api.config.Options;
import io.pult.links.stream.LineSettings;
import io.pult.links.stream.SimulatedLine;
import io.pult.links.stream.Simulator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** An analog computer and plain nodes on one bus, for {@code pult sim}. */
public final class TwoWireSimulator implements Simulator {
  private static final Option<Integer> ADDRESS =
      address("address").orElse(0x41).describe("The address of the analog computer");
  private static final Option<List<Integer>> NODES =
      address("nodes")
          .list()
          .orElse(List.of(0x31, 0x32))
          .describe("The addresses of the plain nodes");

  @Override
  public String name() {
    return "two-wire";
  }

  @Override
  public String description() {
    return "A two-wire bus with an analog computer and plain nodes";
  }

  @Override
  public LineSettings line() {
    return BusOptions.LINE;
  }

  @Override
  public List<Option<?>> options() {
    return List.of(ADDRESS, PatchFile.OPTION, NODES, BusOptions.BUFFER);
  }

  @Override
  public void connect(SimulatedLine line, Options options) {
    Set<Integer> taken = new HashSet<>(Set.of(options.get(ADDRESS)));
    SimulatedBus bus = new SimulatedBus(line, line().overriddenBy(options));
    new MachineNode(bus, options.get(ADDRESS), PatchFile.of(options));
    for (int address : options.get(NODES)) {
      if (!taken.add(address)) {
        throw new IllegalArgumentException("two nodes have the address 0x%02X".formatted(address));
      }
      new Mailbox(bus, address, options.get(BusOptions.BUFFER));
    }
  }

  private static Option<Integer> address(String key) {
    return Option.of(
        key,
        "an address from 1 to 254 that is no reserved control character",
        text ->
            Numbers.parseInteger(text).stream()
                .filter(number -> number == (int) number && Control.isDeviceAddress((int) number))
                .mapToObj(number -> (int) number)
                .findFirst());
  }
}
