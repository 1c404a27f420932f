package io.pult.analog.internal.host;

import io.pult.analog.TwoWire;
import io.pult.analog.internal.bus.BusOptions;
import io.pult.analog.internal.bus.Control;
import io.pult.analog.internal.node.SimulatedBus;
import io.pult.api.config.Addressing;
import io.pult.api.config.LinkSpec;
import io.pult.api.config.Option;
import io.pult.api.link.LinkContext;
import io.pult.api.link.LinkDriver;
import io.pult.api.link.LinkType;
import io.pult.links.stream.LineSettings;
import io.pult.links.stream.StreamEnds;
import io.pult.links.stream.StreamUrl;
import java.util.List;
import java.util.stream.Stream;

/** A two-wire bus on a serial port, over TCP or simulated, with Pult as its host controller. */
public final class TwoWireLinkType implements LinkType<TwoWire> {
  public static final String NAME = "two-wire";

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public Class<TwoWire> api() {
    return TwoWire.class;
  }

  @Override
  public List<Option<?>> options() {
    // Addresses and blocks take all eight bits.
    return Stream.concat(
            BusOptions.LINE.options().stream()
                .filter(option -> !option.key().equals(LineSettings.DATA_BITS.key())),
            Stream.of(
                BusOptions.POLLING, BusOptions.POLL_PERIOD, BusOptions.TIMEOUT, BusOptions.TENURE))
        .toList();
  }

  @Override
  public Addressing addressing() {
    return Addressing.of("node", 1, Control.HOST - 1);
  }

  @Override
  public void check(LinkSpec link) {
    StreamUrl.parse(link.url(), NAME);
    link.devices().forEach(Control::checkAddress);
  }

  @Override
  public LinkDriver<TwoWire> create(LinkContext context) {
    StreamEnds ends = StreamEnds.of(context, BusOptions.LINE);
    LineSettings settings = BusOptions.LINE.overriddenBy(context.spec().options());
    return new TwoWireDriver(
        context, ends.stream(), ends.line().map(line -> new SimulatedBus(line, settings)));
  }
}
