package io.pult.gateway.pva;

import io.netty.bootstrap.Bootstrap;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.ServerChannel;
import io.netty.channel.socket.SocketProtocolFamily;
import io.netty.channel.socket.nio.NioDatagramChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.InterfaceAddress;
import java.net.NetworkInterface;
import java.nio.channels.spi.SelectorProvider;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Serves properties over pvAccess, as {@code DEVICE:PROPERTY}. It is read-only and on loopback
 * unless its builder is told otherwise.
 *
 * <p>Types and encodings are core-pva's; the sockets are not. The server of core-pva 5.0.5 listens
 * on every interface whatever it is told, replaces the words of a refused put, and loses a change,
 * such as an alarm, when a second one follows before the first is sent.
 */
public final class PvaGateway implements AutoCloseable {
  public static final int DEFAULT_PORT = 5075;
  public static final int DEFAULT_SEARCH_PORT = 5076;
  public static final int DEFAULT_MAX_PVS = 10_000;

  private static final Logger LOG = LoggerFactory.getLogger(PvaGateway.class);
  private static final int MAX_CLIENTS = 512;
  private static final int MAX_DATAGRAM = 65_535;

  private final Threads threads;
  private final Catalogue catalogue;
  private final Searches searches;
  private final InetSocketAddress address;
  private final InetSocketAddress searchAddress;
  private int clients;

  private PvaGateway(Builder settings) throws IOException {
    // Each PV may wait to subscribe and to unsubscribe, and its device to be described.
    threads = new Threads(4 * settings.maxPvs + MAX_CLIENTS);
    catalogue = new Catalogue(settings.devices, threads, settings.writable, settings.maxPvs);
    InetSocketAddress wanted = new InetSocketAddress(settings.host, settings.port);
    searches = new Searches(catalogue, wanted);
    try {
      address = listen(wanted);
      searchAddress = hearSearches(new InetSocketAddress(settings.host, settings.searchPort));
      // A socket with an address of its own is not given broadcasts.
      NetworkInterface network = NetworkInterface.getByInetAddress(settings.host);
      for (InterfaceAddress each :
          network == null ? List.<InterfaceAddress>of() : network.getInterfaceAddresses()) {
        if (each.getAddress().equals(settings.host)
            && each.getBroadcast() != null
            && !each.getBroadcast().isAnyLocalAddress()) {
          hearSearches(new InetSocketAddress(each.getBroadcast(), searchAddress.getPort()));
        }
      }
    } catch (IOException e) {
      threads.close();
      throw e;
    }
    var unused = threads.loop().scheduleWithFixedDelay(this::tick, 1, 1, TimeUnit.SECONDS);
  }

  /** Begins the settings. The gateway does not close the connections that it is given. */
  public static Builder builder(Devices devices) {
    return new Builder(devices);
  }

  /** Where clients connect; also what they can take as their name server. */
  public InetSocketAddress address() {
    return address;
  }

  /** Where searches are heard, by UDP. */
  public InetSocketAddress searchAddress() {
    return searchAddress;
  }

  /** How many PVs are in use. */
  public int pvs() {
    return CompletableFuture.supplyAsync(catalogue::size, threads.loop()).join();
  }

  @Override
  public void close() {
    threads.close();
  }

  private void tick() {
    try {
      catalogue.tick();
    } catch (RuntimeException e) {
      LOG.error("a fault in the gateway", e);
    }
  }

  private InetSocketAddress listen(InetSocketAddress wanted) throws IOException {
    ChannelFactory<ServerChannel> sockets =
        () -> new NioServerSocketChannel(SelectorProvider.provider(), SocketProtocolFamily.INET);
    InetSocketAddress got =
        bound(
            "TCP",
            wanted,
            new ServerBootstrap()
                .group(threads.loop())
                .channelFactory(sockets)
                .childOption(ChannelOption.TCP_NODELAY, true)
                .childOption(ChannelOption.SO_KEEPALIVE, true)
                .childHandler(
                    new ChannelInitializer<>() {
                      @Override
                      protected void initChannel(Channel socket) {
                        accept(socket);
                      }
                    })
                .bind(wanted));
    threads.await(() -> searches.listeningOn(got));
    return got;
  }

  private void accept(Channel socket) {
    if (clients == MAX_CLIENTS) {
      LOG.warn("an EPICS client is turned away: {} are connected, which is the limit", MAX_CLIENTS);
      var unused = socket.close();
      return;
    }
    clients++;
    var unused = socket.closeFuture().addListener(closed -> clients--);
    socket.pipeline().addLast(new Framing(), new Connection(socket, catalogue, searches, threads));
  }

  private InetSocketAddress hearSearches(InetSocketAddress wanted) throws IOException {
    ChannelFactory<Channel> sockets = () -> new NioDatagramChannel(SocketProtocolFamily.INET);
    // Every EPICS server and client of a host binds this port.
    return bound(
        "UDP",
        wanted,
        new Bootstrap()
            .group(threads.loop())
            .channelFactory(sockets)
            .option(ChannelOption.SO_REUSEADDR, true)
            .option(ChannelOption.RECVBUF_ALLOCATOR, new FixedRecvByteBufAllocator(MAX_DATAGRAM))
            .handler(searches)
            .bind(wanted));
  }

  private static InetSocketAddress bound(
      String protocol, InetSocketAddress wanted, ChannelFuture binding) throws IOException {
    if (!binding.awaitUninterruptibly().isSuccess()) {
      throw new IOException(
          "cannot listen on "
              + wanted.getAddress().getHostAddress()
              + ":"
              + wanted.getPort()
              + " ("
              + protocol
              + "): "
              + binding.cause().getMessage(),
          binding.cause());
    }
    return (InetSocketAddress) binding.channel().localAddress();
  }

  /** The settings of a gateway. */
  public static final class Builder {
    private final Devices devices;
    private InetAddress host = InetAddress.getLoopbackAddress();
    private int port = DEFAULT_PORT;
    private int searchPort = DEFAULT_SEARCH_PORT;
    private int maxPvs = DEFAULT_MAX_PVS;
    private boolean writable;

    private Builder(Devices devices) {
      this.devices = devices;
    }

    /** The address to listen on; 0.0.0.0 is every interface. */
    public Builder bind(Inet4Address host) {
      this.host = host;
      return this;
    }

    /** The TCP port; 0 takes any that is free. */
    public Builder port(int port) {
      this.port = port;
      return this;
    }

    /** The UDP port for searches. */
    public Builder searchPort(int port) {
      searchPort = port;
      return this;
    }

    /** How many PVs may be in use at once. */
    public Builder maxPvs(int count) {
      maxPvs = count;
      return this;
    }

    /** Lets every EPICS client write and call, with the rights of the gateway's connections. */
    public Builder writable(boolean writable) {
      this.writable = writable;
      return this;
    }

    public PvaGateway start() throws IOException {
      return new PvaGateway(this);
    }
  }
}
