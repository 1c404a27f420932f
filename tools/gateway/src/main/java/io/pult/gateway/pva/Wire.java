package io.pult.gateway.pva;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.pult.api.ErrorCode;
import io.pult.api.Names;
import io.pult.api.PultException;
import java.nio.BufferOverflowException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.BitSet;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import java.util.stream.IntStream;
import org.epics.pva.common.PVAHeader;
import org.epics.pva.data.PVASize;
import org.epics.pva.data.PVAStatus;

/** pvAccess messages. core-pva's decoders allocate whatever size a peer claims; these check it. */
final class Wire {
  /** Holds the largest property, 65,536 doubles, with room to spare. */
  static final int MAX_MESSAGE = 1 << 20;

  private static final int USUAL_MESSAGE = 512;

  /** One message from a client. Its payload has the client's byte order. */
  record Message(int version, int flags, byte command, ByteBuffer payload) {
    boolean isControl() {
      return (flags & PVAHeader.FLAG_CONTROL) != 0;
    }
  }

  /** Writes part of a message, and may be asked to do so again into a larger buffer. */
  interface Writer {
    void write(ByteBuffer out) throws Exception;
  }

  private Wire() {}

  /** Takes the next message, if all of it has come. */
  static Optional<Message> take(ByteBuf in) {
    int start = in.readerIndex();
    if (in.readableBytes() < PVAHeader.HEADER_SIZE) {
      return Optional.empty();
    } else if (in.getByte(start) != PVAHeader.PVA_MAGIC) {
      throw new IllegalArgumentException("it does not speak pvAccess");
    }
    int flags = in.getByte(start + PVAHeader.HEADER_OFFSET_FLAGS);
    boolean big = (flags & PVAHeader.FLAG_BIG_ENDIAN) != 0;
    int at = start + PVAHeader.HEADER_OFFSET_PAYLOAD_SIZE;
    // A control message has its data in place of the size.
    long size =
        (flags & PVAHeader.FLAG_CONTROL) != 0
            ? 0
            : big ? in.getUnsignedInt(at) : in.getUnsignedIntLE(at);
    checkLength(size);
    if (in.readableBytes() < PVAHeader.HEADER_SIZE + size) {
      return Optional.empty();
    }
    byte[] payload = new byte[(int) size];
    Message message =
        new Message(
            in.getByte(start + PVAHeader.HEADER_OFFSET_VERSION),
            flags,
            in.getByte(start + PVAHeader.HEADER_OFFSET_COMMAND),
            ByteBuffer.wrap(payload).order(big ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN));
    in.skipBytes(PVAHeader.HEADER_SIZE).readBytes(payload);
    return Optional.of(message);
  }

  static void checkLength(long size) {
    if (size > MAX_MESSAGE) {
      throw new IllegalArgumentException(
          "its message has " + size + " bytes, and the limit is " + MAX_MESSAGE);
    }
  }

  /** A count of elements, each of which takes a byte at least. */
  static int size(ByteBuffer in) {
    int size = Math.max(0, PVASize.decodeSize(in));
    if (size > in.remaining()) {
      throw new BufferUnderflowException();
    }
    return size;
  }

  static byte[] bytes(ByteBuffer in) {
    byte[] bytes = new byte[size(in)];
    in.get(bytes);
    return bytes;
  }

  static String text(ByteBuffer in) {
    return new String(bytes(in), StandardCharsets.UTF_8);
  }

  static ByteBuf message(byte command, Writer payload) {
    return encode(
        out -> {
          PVAHeader.encodeMessageHeader(out, PVAHeader.FLAG_SERVER, command, 0);
          payload.write(out);
          out.putInt(PVAHeader.HEADER_OFFSET_PAYLOAD_SIZE, out.position() - PVAHeader.HEADER_SIZE);
        });
  }

  static ByteBuf control(byte command) {
    return encode(
        out ->
            PVAHeader.encodeMessageHeader(
                out, (byte) (PVAHeader.FLAG_SERVER | PVAHeader.FLAG_CONTROL), command, 0));
  }

  static ByteBuf encode(Writer writer) {
    for (int size = USUAL_MESSAGE; ; size *= 8) {
      ByteBuffer out = ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
      try {
        writer.write(out);
        return Unpooled.wrappedBuffer(out.flip().order(ByteOrder.BIG_ENDIAN));
      } catch (BufferOverflowException e) {
        checkLength(size);
      } catch (Exception e) {
        throw new IllegalStateException("cannot encode a pvAccess message", e);
      }
    }
  }

  static BitSet bits(int... numbers) {
    BitSet bits = new BitSet();
    IntStream.of(numbers).forEach(bits::set);
    return bits;
  }

  static PVAStatus error(Throwable failure) {
    return new PVAStatus(PVAStatus.Type.ERROR, words(failure), "");
  }

  /** A failure as the command line would tell it. */
  static String words(Throwable failure) {
    Throwable cause =
        failure instanceof CompletionException && failure.getCause() != null
            ? failure.getCause()
            : failure;

    return Names.printable(
        cause instanceof PultException named
            ? named.code() + ": " + named.getMessage()
            : ErrorCode.INTERNAL + ": " + cause);
  }
}
