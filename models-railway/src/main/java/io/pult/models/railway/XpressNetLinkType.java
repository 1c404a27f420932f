package io.pult.models.railway;

import io.pult.api.config.DeviceSpec;
import io.pult.api.config.LinkSpec;
import io.pult.api.config.Option;
import io.pult.api.link.LinkContext;
import io.pult.api.link.LinkDriver;
import io.pult.api.link.LinkType;
import io.pult.links.stream.LineSettings;
import io.pult.links.stream.StreamEnds;
import io.pult.links.stream.StreamUrl;
import io.pult.models.railway.internal.driver.RailOptions;
import io.pult.models.railway.internal.driver.Railway;
import io.pult.models.railway.internal.driver.XpressNetDriver;
import io.pult.models.railway.internal.sim.SimulatedInterface;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A Lenz interface on a serial port or TCP, or {@code sim:xpressnet}. */
public final class XpressNetLinkType implements LinkType<Railway> {
  static final String NAME = "xpressnet";
  static final LineSettings LI101F = LineSettings.of(19_200).with(LineSettings.FlowControl.RTS_CTS);

  private static final LineSettings LI_USB = LineSettings.of(57_600);
  private static final int ACCESSORIES = 1024;

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public Class<Railway> api() {
    return Railway.class;
  }

  @Override
  public List<Option<?>> options() {
    List<Option<?>> options = new ArrayList<>();
    options.add(
        LineSettings.BAUD
            .optional()
            .describe("Bits per second; by default 19200 for the LI101F, else 57600"));
    options.add(
        LineSettings.FLOW_CONTROL
            .optional()
            .describe("By default rts-cts for the LI101F, else none"));
    options.addAll(RailOptions.ALL);
    return options;
  }

  @Override
  public void check(LinkSpec link) {
    StreamUrl.parse(link.url(), NAME);
    List<String> stations =
        link.devices().stream()
            .filter(device -> device.model().equalsIgnoreCase(XpressNet.NAME))
            .map(DeviceSpec::name)
            .toList();
    if (stations.size() > 1) {
      throw new IllegalArgumentException(
          "a link has one command station, not " + String.join(" and ", stations));
    }
    for (DeviceSpec device : link.devices()) {
      boolean accessory =
          Stream.of(Turnout.NAME, Uncoupler.NAME).anyMatch(device.model()::equalsIgnoreCase);
      if (accessory && RailOptions.accessory(link, device.address().orElse(1)) >= ACCESSORIES) {
        throw new IllegalArgumentException(
            "with this turnout-shift the address of "
                + device.name()
                + " must be "
                + (ACCESSORIES - link.option(RailOptions.TURNOUT_SHIFT))
                + " at most");
      }
    }
  }

  @Override
  public LinkDriver<Railway> create(LinkContext context) {
    LinkSpec link = context.spec();
    StreamEnds ends =
        StreamEnds.of(
            context,
            RailOptions.interfaceOf(link) == RailOptions.Interface.LI101F ? LI101F : LI_USB);
    return new XpressNetDriver(
        context,
        ends.stream(),
        ends.line().map(line -> new Simulation(new SimulatedInterface(line), link)));
  }
}
