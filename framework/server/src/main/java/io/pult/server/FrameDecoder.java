package io.pult.server;

import com.google.protobuf.DiscardUnknownFieldsParser;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Parser;
import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.pult.api.PultException;
import io.pult.proto.internal.PlainRead;
import io.pult.proto.internal.Protocol;
import io.pult.proto.internal.Wire;
import io.pult.runtime.Budget;
import io.pult.server.internal.Holding;
import java.util.List;

/**
 * Turns bytes into requests. A frame that is malformed or over a limit becomes a {@link
 * PultException} in their line, and all that follows it is discarded. Between reads it keeps only
 * the frame that is incomplete, and takes the memory for that from what all clients share.
 */
final class FrameDecoder extends ChannelInboundHandlerAdapter {
  /** What it passes on in place of a request that holds only plain reads. */
  record Reads(List<PlainRead> all) {}

  private static final int SCRATCH_BYTES = 256;

  /** Unknown fields would take a hundred times the memory that they take on the wire. */
  private static final Parser<Wire.Request> PARSER =
      DiscardUnknownFieldsParser.wrap(Wire.Request.parser());

  /** Protobuf reads an array fastest, and a usual request fits this one. */
  private final byte[] scratch = new byte[SCRATCH_BYTES];

  private final Holding holding;
  private int limit = Protocol.MAX_HELLO_BYTES;
  private int headerBytes;
  private int length;
  private byte[] body = scratch;
  private int filled;
  private boolean stopped;

  FrameDecoder(Budget memory) {
    holding = new Holding(memory);
  }

  /** Discards whatever has come and will come. */
  void stop() {
    stopped = true;
    forgetFrame();
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    ByteBuf in = (ByteBuf) message;
    try {
      while (!stopped && in.isReadable() && readHeader(in) && readBody(in)) {
        List<PlainRead> reads = PlainRead.allOf(body, length);
        Object request = reads.isEmpty() ? PARSER.parseFrom(body, 0, length) : new Reads(reads);
        forgetFrame();
        limit = Protocol.MAX_REQUEST_BYTES;
        context.fireChannelRead(request);
      }
    } catch (InvalidProtocolBufferException e) {
      stop();
      context.fireChannelRead(Protocol.malformed(e));
    } catch (PultException e) {
      stop();
      context.fireChannelRead(e);
    } finally {
      in.release();
    }
  }

  private boolean readHeader(ByteBuf in) {
    while (headerBytes < Protocol.HEADER_BYTES && in.isReadable()) {
      length = length << 8 | in.readUnsignedByte();
      if (++headerBytes == Protocol.HEADER_BYTES) {
        if (!holding.set(Protocol.checkLength(length, limit))) {
          throw holding.refusal();
        }
        body = length <= SCRATCH_BYTES ? scratch : new byte[length];
      }
    }
    return headerBytes == Protocol.HEADER_BYTES;
  }

  private boolean readBody(ByteBuf in) {
    int count = Math.min(length - filled, in.readableBytes());
    in.readBytes(body, filled, count);
    filled += count;
    return filled == length;
  }

  private void forgetFrame() {
    headerBytes = 0;
    length = 0;
    filled = 0;
    body = scratch;
    holding.set(0);
  }
}
