package io.pult.server;

import com.google.protobuf.InvalidProtocolBufferException;
import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import io.pult.api.PultException;
import io.pult.proto.internal.Protocol;
import io.pult.proto.internal.Wire;
import java.util.List;

/**
 * Turns bytes into requests. A frame that is malformed or over the limit becomes a {@link
 * PultException} in their line, and all that follows it is discarded.
 */
final class FrameDecoder extends ByteToMessageDecoder {
  private static final int SCRATCH_BYTES = 256;

  /** Protobuf reads an array fastest, and a usual request fits this one. */
  private final byte[] scratch = new byte[SCRATCH_BYTES];

  private int limit = Protocol.MAX_HELLO_BYTES;
  private boolean failed;

  @Override
  protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
    if (failed) {
      in.skipBytes(in.readableBytes());
    } else if (in.readableBytes() >= Protocol.HEADER_BYTES) {
      try {
        int length = Protocol.checkLength(in.getInt(in.readerIndex()), limit);
        if (in.readableBytes() >= Protocol.HEADER_BYTES + length) {
          byte[] bytes = length <= SCRATCH_BYTES ? scratch : new byte[length];
          in.skipBytes(Protocol.HEADER_BYTES).readBytes(bytes, 0, length);
          out.add(Wire.Request.parser().parseFrom(bytes, 0, length));
          limit = Protocol.MAX_REQUEST_BYTES;
        }
      } catch (InvalidProtocolBufferException e) {
        fail(Protocol.malformed(e), in, out);
      } catch (PultException e) {
        fail(e, in, out);
      }
    }
  }

  private void fail(PultException failure, ByteBuf in, List<Object> out) {
    failed = true;
    in.skipBytes(in.readableBytes());
    out.add(failure);
  }
}
