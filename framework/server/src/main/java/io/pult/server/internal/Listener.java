package io.pult.server.internal;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollChannelOption;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.util.NetUtil;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** A listening TCP port with its threads: on epoll where the machine has it, else on NIO. */
public final class Listener {
  private static final long STOP_SECONDS = 2;
  private static final WriteBufferWaterMark SEND_BUFFER =
      new WriteBufferWaterMark(16 * 1024, 64 * 1024);

  /** The kernel would hold megabytes for a slow receiver, all of them growing old. */
  private static final long KERNEL_UNSENT_BYTES = 128 * 1024;

  private final EventLoopGroup threads;
  private final Channel channel;
  private final InetSocketAddress address;

  private Listener(EventLoopGroup threads, Channel channel) {
    this.threads = threads;
    this.channel = channel;
    address = (InetSocketAddress) channel.localAddress();
  }

  /**
   * Listens, and hands each new connection to {@code accept} on that connection's thread.
   *
   * @throws IOException naming the address and the cause, such as a port in use
   */
  public static Listener bind(
      InetSocketAddress address,
      String name,
      int maxThreads,
      boolean epoll,
      Consumer<SocketChannel> accept)
      throws IOException {
    boolean onEpoll = epoll && Epoll.isAvailable();
    EventLoopGroup threads =
        new MultiThreadIoEventLoopGroup(
            Math.min(maxThreads, Runtime.getRuntime().availableProcessors()),
            new DefaultThreadFactory(name),
            onEpoll ? EpollIoHandler.newFactory() : NioIoHandler.newFactory());
    ServerBootstrap bootstrap =
        new ServerBootstrap()
            .group(threads)
            .channel(onEpoll ? EpollServerSocketChannel.class : NioServerSocketChannel.class)
            .option(ChannelOption.SO_REUSEADDR, true)
            .childOption(ChannelOption.TCP_NODELAY, true)
            .childOption(ChannelOption.WRITE_BUFFER_WATER_MARK, SEND_BUFFER)
            .childHandler(
                new ChannelInitializer<SocketChannel>() {
                  @Override
                  protected void initChannel(SocketChannel channel) {
                    accept.accept(channel);
                  }
                });
    if (onEpoll) {
      bootstrap.childOption(EpollChannelOption.TCP_NOTSENT_LOWAT, KERNEL_UNSENT_BYTES);
    }
    ChannelFuture bound = bootstrap.bind(address).awaitUninterruptibly();
    if (!bound.isSuccess()) {
      stop(threads);
      String cause = String.valueOf(bound.cause().getMessage()).replaceFirst("^bind\\(.*: ", "");
      throw new IOException(
          "cannot listen on " + NetUtil.toSocketAddressString(address) + ": " + cause,
          bound.cause());
    }
    return new Listener(threads, bound.channel());
  }

  /** Where it listens, with the port that it got. */
  public InetSocketAddress address() {
    return address;
  }

  /** Stops accepting, lets {@code farewell} tell the connections, and ends the threads. */
  public void close(Runnable farewell) {
    if (!threads.isShuttingDown()) {
      channel.close().awaitUninterruptibly(STOP_SECONDS, TimeUnit.SECONDS);
      farewell.run();
      // A loop that is shutting down closes its channels before it runs the tasks that wait.
      threads.forEach(
          loop -> loop.submit(() -> {}).awaitUninterruptibly(STOP_SECONDS, TimeUnit.SECONDS));
      stop(threads);
    }
  }

  private static void stop(EventLoopGroup threads) {
    threads
        .shutdownGracefully(0, STOP_SECONDS, TimeUnit.SECONDS)
        .awaitUninterruptibly(STOP_SECONDS, TimeUnit.SECONDS);
  }
}
