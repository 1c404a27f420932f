package io.pult.bench.internal;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;

/** What is measured. */
enum Contender {
  PULT("Pult"),
  CA("Channel Access, one thread", "-DCAJ_SINGLE_THREADED_MODEL=true"),
  CA_POOL("Channel Access, thread pool"),
  PVA("pvAccess"),
  GRPC("gRPC"),
  NETTY("Netty and protobuf echo"),
  RAW("Raw socket");

  final String title;

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  final List<String> properties;

  Contender(String title, String... properties) {
    this.title = title;
    this.properties = List.of(properties);
  }

  /** Starts a peer's server, on a port that is free in the benchmark's own namespace. */
  int serve() throws Exception {
    InetSocketAddress address = loopback(21_000 + 10 * List.of(values()).indexOf(this));
    switch (this) {
      case PULT -> throw new IllegalArgumentException("Pult's server is pult serve");
      case CA, CA_POOL -> ChannelAccess.serve(address.getPort());
      case PVA -> PvAccess.serve(address.getPort());
      case GRPC -> Grpc.serve(address);
      case NETTY -> NettyEcho.serve(address);
      case RAW -> RawSocket.serve(address);
    }
    return address.getPort();
  }

  Client connect(int port) throws Exception {
    return switch (this) {
      case PULT -> new Pult(port);
      case CA, CA_POOL -> new ChannelAccess(port);
      case PVA -> new PvAccess(port);
      case GRPC -> new Grpc(loopback(port));
      case NETTY -> new NettyEcho(loopback(port));
      case RAW -> new RawSocket(loopback(port));
    };
  }

  private static InetSocketAddress loopback(int port) {
    return new InetSocketAddress(InetAddress.getLoopbackAddress(), port);
  }
}
