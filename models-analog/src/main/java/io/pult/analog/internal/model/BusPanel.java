package io.pult.analog.internal.model;

import io.pult.analog.internal.node.Node;
import io.pult.api.model.Device;
import io.pult.api.model.Model;
import io.pult.api.model.Property;
import java.util.function.Function;

/** What the panel of every simulated node has: its connector, its status and the bus's faults. */
final class BusPanel {
  private static final Property<Boolean> PLUGGED =
      Property.flag("PLUGGED").describe("Whether the node is on the bus");
  private static final Property<Boolean> ADAPTER =
      Property.flag("ADAPTER").describe("Whether the host's serial adapter is plugged in");
  private static final Property<Integer> COMSTA =
      Property.bitSet8("COMSTA")
          .bits(Node.COMSTA_BITS.toArray(String[]::new))
          .describe("The node's communication status");
  private static final Property<Integer> LOSE =
      Property.integer32("LOSE")
          .range(0, 1_000_000)
          .describe("Loses the n-th character from now, on either line of the bus; 0 loses none");

  private BusPanel() {}

  static <H> void define(Model<H> model, Function<H, Node> toNode) {
    Function<Device<H>, Node> node =
        device -> {
          Node found = toNode.apply(device.link());
          found.bus().line().catchUp();
          return found;
        };
    model.query(PLUGGED, device -> node.apply(device).isPlugged());
    model.command(PLUGGED, (device, plugged) -> node.apply(device).setPlugged(plugged));
    model.query(ADAPTER, device -> node.apply(device).bus().line().isPlugged());
    model.command(
        ADAPTER, (device, plugged) -> node.apply(device).bus().line().setPlugged(plugged));
    model.query(COMSTA, device -> node.apply(device).comsta());
    model.query(LOSE, device -> node.apply(device).bus().untilLoss());
    model.command(LOSE, (device, nth) -> node.apply(device).bus().lose(nth));
    model
        .call("STALL", device -> node.apply(device).stallOnce())
        .describe("Makes the node fall silent before the end of its next transfer as master");
  }
}
