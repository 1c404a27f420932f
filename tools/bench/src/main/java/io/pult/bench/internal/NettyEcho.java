package io.pult.bench.internal;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.handler.codec.LengthFieldBasedFrameDecoder;
import io.netty.handler.codec.MessageToByteEncoder;
import io.netty.handler.codec.protobuf.ProtobufDecoder;
import io.netty.handler.flush.FlushConsolidationHandler;
import io.pult.proto.internal.Wire;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * Netty's stock handlers on epoll with flush consolidation, and no checks, deadlines or table
 * behind them.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write shows as a reply that does not come.
final class NettyEcho extends Floor {
  NettyEcho(InetSocketAddress address) throws IOException {
    super(address);
  }

  static void serve(InetSocketAddress address) {
    List<Channel> watchers = new CopyOnWriteArrayList<>();
    Messages.Service service =
        new Messages.Service(
            new Publisher(
                0,
                number -> {
                  Wire.Reply update = Messages.reply(number);
                  watchers.forEach(
                      watcher -> {
                        if (number < 0 || watcher.isWritable()) {
                          watcher.writeAndFlush(update, watcher.voidPromise());
                        }
                      });
                }));
    new ServerBootstrap()
        .group(
            new MultiThreadIoEventLoopGroup(
                Runtime.getRuntime().availableProcessors(), EpollIoHandler.newFactory()))
        .channel(EpollServerSocketChannel.class)
        .childHandler(
            new ChannelInitializer<Channel>() {
              @Override
              protected void initChannel(Channel channel) {
                channel
                    .pipeline()
                    .addLast(
                        new FlushConsolidationHandler(1024, true),
                        new LengthFieldBasedFrameDecoder(1024, 0, 4, 0, 4),
                        new ProtobufDecoder(Wire.Request.getDefaultInstance()),
                        new Encoder(),
                        new Handler(service, watchers));
              }
            })
        .bind(address)
        .syncUninterruptibly();
  }

  @Override
  void send(DataOutputStream out, Op op, double value) throws IOException {
    byte[] request =
        (switch (op) {
              case READ -> Messages.read();
              case WRITE -> Messages.write(value);
              case PUBLISH -> Messages.publish((int) value);
              case SUBSCRIBE -> Messages.subscribe();
            })
            .toByteArray();
    out.writeInt(request.length);
    out.write(request);
  }

  @Override
  double receive(DataInputStream in) throws IOException {
    byte[] reply = new byte[in.readInt()];
    in.readFully(reply);
    return Messages.value(Wire.Reply.parseFrom(reply));
  }

  private static final class Encoder extends MessageToByteEncoder<Wire.Reply> {
    @Override
    protected void encode(ChannelHandlerContext context, Wire.Reply reply, ByteBuf out) {
      out.writeInt(reply.getSerializedSize()).writeBytes(reply.toByteArray());
    }
  }

  private static final class Handler extends SimpleChannelInboundHandler<Wire.Request> {
    private final Messages.Service service;
    private final List<Channel> watchers;

    Handler(Messages.Service service, List<Channel> watchers) {
      this.service = service;
      this.watchers = watchers;
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, Wire.Request request) {
      if (request.hasSubscribe()) {
        watchers.add(context.channel());
      }
      context.writeAndFlush(
          request.hasSubscribe() ? Messages.reply(0) : service.answer(request),
          context.voidPromise());
    }
  }
}
