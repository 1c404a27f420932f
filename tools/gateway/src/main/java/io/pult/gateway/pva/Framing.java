package io.pult.gateway.pva;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import org.epics.pva.common.PVAHeader;

/** Cuts a connection's bytes into messages, and joins those that come in segments. */
final class Framing extends ByteToMessageDecoder {
  private ByteArrayOutputStream segments = new ByteArrayOutputStream();

  @Override
  protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
    try {
      Wire.take(in).flatMap(this::join).ifPresent(out::add);
    } catch (IllegalArgumentException e) {
      in.skipBytes(in.readableBytes());
      throw e;
    }
  }

  private Optional<Wire.Message> join(Wire.Message message) {
    int segment = message.flags() & PVAHeader.FLAG_SEGMENT_MASK;
    if (segment == 0 || message.isControl()) {
      return Optional.of(message);
    }
    byte[] part = new byte[message.payload().remaining()];
    message.payload().get(part);
    Wire.checkLength((long) segments.size() + part.length);
    segments.writeBytes(part);
    if (segment != PVAHeader.FLAG_LAST) {
      return Optional.empty();
    }
    ByteBuffer whole = ByteBuffer.wrap(segments.toByteArray()).order(message.payload().order());
    segments = new ByteArrayOutputStream();
    return Optional.of(
        new Wire.Message(message.version(), message.flags(), message.command(), whole));
  }
}
