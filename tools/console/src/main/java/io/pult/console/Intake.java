package io.pult.console;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.pult.api.PultException;
import io.pult.runtime.Budget;
import io.pult.server.internal.Holding;

/**
 * Counts the bytes of the request or message that is still arriving, against the memory that all
 * clients share. Only a client that has logged in may send a large one.
 */
final class Intake extends ChannelInboundHandlerAdapter {
  static final int BEFORE_LOGIN_BYTES = 48 * 1024;

  /** Whoever gets the connection's messages. */
  interface Reader {
    /** Throws unless the sender of the message that is arriving has logged in. */
    void requireLogin();

    void refuse(PultException reason);
  }

  private final Holding holding;
  private long bytes;
  private boolean cleared;
  private boolean refused;

  Intake(Budget memory) {
    holding = new Holding(memory);
  }

  /** So many bytes have left as a frame of their own, while a message may go on. */
  void passed(int count) {
    bytes = Math.max(0, bytes - count);
  }

  void completed() {
    bytes = 0;
    cleared = false;
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    ByteBuf in = (ByteBuf) message;
    if (refused) {
      in.release();
      return;
    }
    bytes += in.readableBytes();
    context.fireChannelRead(in);
    if (context.channel().isActive() && context.pipeline().last() instanceof Reader reader) {
      try {
        if (bytes > BEFORE_LOGIN_BYTES && !cleared) {
          reader.requireLogin();
          cleared = true;
        }
        if (!holding.set(bytes)) {
          throw holding.refusal();
        }
      } catch (PultException reason) {
        refused = true;
        reader.refuse(reason);
      }
    }
  }

  @Override
  public void handlerRemoved(ChannelHandlerContext context) {
    holding.set(0);
  }
}
