package io.pult.server;

import static org.assertj.core.api.Assertions.assertThat;

import io.pult.proto.internal.FrameWriter;
import io.pult.proto.internal.Wire;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.Arrays;
import java.util.stream.Stream;

/** Sends the frames that a test makes, and reads only when it is told to. */
final class RawClient implements AutoCloseable {
  final Socket socket = new Socket();
  private final DataInputStream in;

  RawClient(InetSocketAddress address) throws IOException {
    // Fixed and small, so that the kernel hides little of a reader's slowness.
    socket.setReceiveBufferSize(64 * 1024);
    socket.setSendBufferSize(64 * 1024);
    socket.setTcpNoDelay(true);
    socket.setSoTimeout((int) Loopback.PATIENCE.toMillis());
    socket.connect(address);
    in = new DataInputStream(socket.getInputStream());
  }

  static Wire.Request.Builder hello(int version) {
    return request(1).setHello(Wire.Hello.newBuilder().setVersion(version).setClient("raw"));
  }

  static Wire.Request.Builder request(int id) {
    return Wire.Request.newBuilder().setId(id);
  }

  static Wire.Access.Builder access(String property) {
    return Wire.Access.newBuilder()
        .setDevice("R1")
        .setProperty(property)
        .setTimeoutMicros(600_000_000);
  }

  static Wire.Request.Builder read(int id, String property) {
    return request(id).setRead(access(property));
  }

  static Wire.Request.Builder subscribe(int id, String property) {
    return request(id).setSubscribe(Wire.Subscribe.newBuilder().setProperty(access(property)));
  }

  static Wire.Request.Builder cancel(int id) {
    return request(id).setCancel(Wire.Empty.getDefaultInstance());
  }

  static byte[] frames(Wire.Request.Builder... requests) {
    FrameWriter out = new FrameWriter();
    Stream.of(requests).forEach(request -> out.add(request.build()));
    return Arrays.copyOf(out.array(), out.size());
  }

  void send(Wire.Request.Builder... requests) throws IOException {
    send(frames(requests));
  }

  void send(byte[] bytes) throws IOException {
    socket.getOutputStream().write(bytes);
  }

  Wire.Reply next() throws IOException {
    return Wire.Reply.parseFrom(in.readNBytes(in.readInt()));
  }

  /** Reads the error about the connection, and sees that it was the last frame. */
  String lastWords() throws IOException {
    Wire.Reply reply = next();
    assertThat(reply.getId()).isZero();
    assertThat(in.read()).isEqualTo(-1);
    return reply.getError().getCode() + ": " + reply.getError().getMessage();
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}
