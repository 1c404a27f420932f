package io.pult.soak.internal;

import io.pult.api.model.Property;
import io.pult.proto.internal.Protocol;
import io.pult.proto.internal.Wire;
import java.nio.ByteBuffer;

/** Requests as they go on the wire. */
final class Frames {
  static final byte[] HELLO =
      of(
          Wire.Request.newBuilder()
              .setId(1)
              .setHello(Wire.Hello.newBuilder().setVersion(Protocol.VERSION).setClient("soak")));

  private Frames() {}

  static byte[] of(Wire.Request.Builder request) {
    return of(request.build().toByteArray());
  }

  static byte[] of(byte[] body) {
    return withHeader(body.length, body);
  }

  static byte[] withHeader(int length, byte[] body) {
    return ByteBuffer.allocate(Protocol.HEADER_BYTES + body.length)
        .putInt(length)
        .put(body)
        .array();
  }

  static Wire.Access.Builder access(String device, Property<?> property) {
    return Wire.Access.newBuilder().setDevice(device).setProperty(property.name());
  }
}
