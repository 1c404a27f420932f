package io.pult.gateway.pva;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.DatagramPacket;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.epics.pva.common.PVAHeader;
import org.epics.pva.common.SearchResponse;
import org.epics.pva.server.Guid;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Answers searches, and is silent about names that are not ours. */
@io.netty.channel.ChannelHandler.Sharable
final class Searches extends SimpleChannelInboundHandler<DatagramPacket> {
  private static final Logger LOG = LoggerFactory.getLogger(Searches.class);
  private static final int NO_CHANNEL = -1;

  private final Guid guid = new Guid();
  private final Catalogue catalogue;
  private InetSocketAddress server;
  private @Nullable Channel answering;

  Searches(Catalogue catalogue, InetSocketAddress server) {
    this.catalogue = catalogue;
    this.server = server;
  }

  /** Tells the port that was got. */
  void listeningOn(InetSocketAddress address) {
    server = address;
  }

  void answer(Search search, Consumer<ByteBuf> reply) {
    if (search.names().isEmpty()) {
      reply.accept(response(search, NO_CHANNEL));
    }
    search
        .names()
        .forEach((id, name) -> catalogue.search(name, () -> reply.accept(response(search, id))));
  }

  /** The first socket has the gateway's own address; a second, for broadcasts, cannot send. */
  @Override
  public void handlerAdded(ChannelHandlerContext context) {
    if (answering == null) {
      answering = context.channel();
    }
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, DatagramPacket packet)
      throws UnknownHostException {
    for (Optional<Wire.Message> next = Wire.take(packet.content());
        next.isPresent();
        next = Wire.take(packet.content())) {
      if (!next.get().isControl() && next.get().command() == PVAHeader.CMD_SEARCH) {
        Search.decode(next.get(), packet.sender())
            .ifPresent(search -> answer(search, bytes -> send(bytes, search.replyTo())));
      }
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    LOG.debug("a datagram on the search port was passed over: {}", cause.toString());
  }

  /** An answer that is dropped does no harm: the client asks again. */
  private void send(ByteBuf bytes, InetSocketAddress to) {
    Channel socket = Objects.requireNonNull(answering);
    if (socket.isWritable()
        && (to.getAddress().isLoopbackAddress() || !server.getAddress().isLoopbackAddress())) {
      var unused = socket.writeAndFlush(new DatagramPacket(bytes, to));
    }
  }

  private ByteBuf response(Search search, int id) {
    return Wire.encode(
        out ->
            SearchResponse.encode(
                guid, search.sequence(), id, server.getAddress(), server.getPort(), false, out));
  }
}
