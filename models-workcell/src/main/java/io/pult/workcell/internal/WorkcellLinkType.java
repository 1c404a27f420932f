package io.pult.workcell.internal;

import io.pult.api.Names;
import io.pult.api.config.Addressing;
import io.pult.api.config.DeviceSpec;
import io.pult.api.config.LinkSpec;
import io.pult.api.config.Option;
import io.pult.api.link.LinkContext;
import io.pult.api.link.LinkDriver;
import io.pult.api.link.LinkType;
import io.pult.links.stream.SerialPorts;
import io.pult.links.stream.StreamUrl;
import io.pult.workcell.internal.bus.Bus;
import io.pult.workcell.internal.bus.BusSettings;
import io.pult.workcell.internal.bus.Line;
import io.pult.workcell.internal.bus.Profile;
import io.pult.workcell.internal.bus.Station;
import io.pult.workcell.internal.bus.StationId;
import io.pult.workcell.internal.serial.NineBitPort;
import io.pult.workcell.internal.sim.SimulatedBus;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** A 9-bit multidrop line. Its profile follows from the models on it. */
public final class WorkcellLinkType implements LinkType<Station> {
  private static final Map<String, Profile> PROFILES =
      Map.of(
          MemoryModel.NAME, Profile.MEMORY,
          TerminalModel.NAME, Profile.STATIONS,
          XyTableModel.NAME, Profile.STATIONS,
          DigitalIoModel.NAME, Profile.IO);

  private static final Option<Profile> PROFILE =
      Option.choice("profile", Profile.class)
          .optional()
          .describe("The word formats of the line; by default those of its devices");

  @Override
  public String name() {
    return "workcell";
  }

  @Override
  public Class<Station> api() {
    return Station.class;
  }

  @Override
  public List<Option<?>> options() {
    return Stream.concat(Stream.of(PROFILE), BusSettings.OPTIONS.stream()).toList();
  }

  @Override
  public Addressing addressing() {
    return StationModel.groups(0, StationId.GROUPS - 1);
  }

  @Override
  public void check(LinkSpec link) {
    serialPath(link);
    settings(link);
  }

  @Override
  public LinkDriver<Station> create(LinkContext context) {
    BusSettings settings = settings(context.spec());
    Line line =
        serialPath(context.spec())
            .<Line>map(
                path ->
                    new NineBitPort(
                        path,
                        () -> SerialPorts.open(path, settings.line()),
                        settings.duplex() == BusSettings.Duplex.HALF,
                        context.clock()))
            .orElseGet(() -> new SimulatedBus(settings, context));
    return new Bus(line, settings, context);
  }

  private Optional<String> serialPath(LinkSpec link) {
    String url = link.url();
    if (url.equals("sim:" + name())) {
      return Optional.empty();
    } else if (url.matches("serial:\\S.*")
        && StreamUrl.parse(url, name()) instanceof StreamUrl.Serial serial) {
      return Optional.of(serial.path());
    }
    throw new IllegalArgumentException(
        "url must be serial:PATH or sim:workcell, not "
            + Names.quote(url)
            + (url.startsWith("tcp:") ? "; TCP carries no ninth bit" : ""));
  }

  private static BusSettings settings(LinkSpec link) {
    Profile profile =
        link.options()
            .find(PROFILE)
            .or(() -> link.devices().stream().findFirst().map(WorkcellLinkType::profileOf))
            .orElse(Profile.MEMORY);
    for (DeviceSpec device : link.devices()) {
      if (profileOf(device) != profile) {
        throw new IllegalArgumentException(
            String.format(
                "%s (%s) needs the profile %s, but this line has %s; give it a link of its own",
                device.name(), device.model(), Names.of(profileOf(device)), Names.of(profile)));
      }
    }
    return BusSettings.of(profile, link.options());
  }

  private static Profile profileOf(DeviceSpec device) {
    Profile profile = PROFILES.get(Names.upper(device.model()));
    if (profile == null) {
      throw new IllegalArgumentException(device.model() + " is no model of the workcell bus");
    }
    return profile;
  }
}
