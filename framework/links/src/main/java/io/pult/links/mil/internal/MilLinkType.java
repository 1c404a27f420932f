package io.pult.links.mil.internal;

import io.pult.api.Names;
import io.pult.api.config.Addressing;
import io.pult.api.config.LinkSpec;
import io.pult.api.config.Option;
import io.pult.api.link.LinkContext;
import io.pult.api.link.LinkDriver;
import io.pult.api.link.LinkType;
import io.pult.links.mil.MilLink;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** The link type {@code mil}. */
public final class MilLinkType implements LinkType<MilLink> {
  static final Option<Integer> SLOT =
      Option.integer("slot", 0, 12)
          .orElse(0)
          .describe("The SCU bus slot of the SIO card that drives the bus; 0 is the SCU's piggy");
  static final Option<Duration> TIMEOUT =
      Option.duration("timeout", Duration.ofMillis(10), Duration.ofSeconds(60))
          .orElse(Duration.ofSeconds(1))
          .describe("How long the SCU may take to connect or to answer");
  static final Option<Duration> INTERRUPT_POLL =
      Option.duration("interrupt-poll", Duration.ofMillis(1), Duration.ofSeconds(1))
          .orElse(Duration.ofMillis(10))
          .describe("How often the interrupt lines are looked at");

  private static final String SIMULATED = "sim:mil";
  private static final int ETHERBONE_PORT = 0xEBD0;

  @Override
  public String name() {
    return "mil";
  }

  @Override
  public Class<MilLink> api() {
    return MilLink.class;
  }

  @Override
  public List<Option<?>> options() {
    return List.of(SLOT, TIMEOUT, INTERRUPT_POLL);
  }

  @Override
  public Addressing addressing() {
    return Addressing.of("card", 0, 0xFF);
  }

  @Override
  public void check(LinkSpec link) {
    if (!link.url().equals(SIMULATED)) {
      endpoint(link.url());
    }
  }

  @Override
  public LinkDriver<MilLink> create(LinkContext context) {
    LinkSpec link = context.spec();
    Optional<MilBus> standIn = context.standIn(MilBus.class);
    if (standIn.isPresent()) {
      return new MilDriver(context, standIn.get());
    } else if (link.url().equals(SIMULATED)) {
      return new MilDriver(context, new SimulatedBus(context));
    }
    Etherbone scu = new Etherbone(endpoint(link.url()), link.option(TIMEOUT));
    return new MilDriver(
        context, new ScuMilMaster(scu, link.option(SLOT), link.option(TIMEOUT), context.clock()));
  }

  static InetSocketAddress endpoint(String url) {
    String refusal =
        "a MIL link's url must be sim:mil or etherbone://HOST:PORT (port 1 to 65535, by default "
            + ETHERBONE_PORT
            + "), not "
            + Names.quote(url);
    try {
      URI uri = new URI(url);
      int port = uri.getPort() < 0 ? ETHERBONE_PORT : uri.getPort();
      if (uri.getHost() == null
          || uri.getUserInfo() != null
          || !url.equals("etherbone://" + uri.getRawAuthority())
          || port < 1
          || port > 0xFFFF) {
        throw new IllegalArgumentException(refusal);
      }
      return InetSocketAddress.createUnresolved(uri.getHost(), port);
    } catch (URISyntaxException e) {
      throw new IllegalArgumentException(refusal, e);
    }
  }
}
