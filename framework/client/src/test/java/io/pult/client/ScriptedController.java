package io.pult.client;

import static org.assertj.core.api.Assertions.assertThat;

import io.pult.api.ErrorCode;
import io.pult.api.Quality;
import io.pult.api.Reading;
import io.pult.api.Value;
import io.pult.proto.internal.FrameWriter;
import io.pult.proto.internal.Values;
import io.pult.proto.internal.Wire;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;

/** A controller on loopback that does only what the test tells it to. */
final class ScriptedController implements AutoCloseable {
  private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
  private Socket socket;
  private DataInputStream in;
  Duration lease = Duration.ofMinutes(5);
  Wire.Hello hello;

  ScriptedController() throws IOException {
    listener.setSoTimeout(60_000);
  }

  String address() {
    return "127.0.0.1:" + listener.getLocalPort();
  }

  CompletableFuture<PultClient> connecting() {
    return CompletableFuture.supplyAsync(
        () ->
            PultClient.builder(address())
                .name("tester")
                .token("open sesame")
                .timeout(Duration.ofMinutes(1))
                .connect());
  }

  PultClient connect() throws IOException {
    CompletableFuture<PultClient> client = connecting();
    welcome();
    return client.join();
  }

  void accept() throws IOException {
    socket = listener.accept();
    socket.setSoTimeout(60_000);
    socket.setTcpNoDelay(true);
    in = new DataInputStream(socket.getInputStream());
    hello = next().getHello();
  }

  void welcome() throws IOException {
    accept();
    send(
        Wire.Reply.newBuilder()
            .setId(1)
            .setWelcome(
                Wire.Welcome.newBuilder()
                    .setVersion(1)
                    .setController("script")
                    .setConnection(7)
                    .setLeaseMicros(lease.toNanos() / 1000)
                    .setLimits(Wire.Limits.newBuilder().setRequestBytes(1 << 20).setBatch(3))));
  }

  /** The next frame that is no heartbeat. */
  Wire.Request next() throws IOException {
    Wire.Request request = nextFrame();
    return request.hasHeartbeat() ? next() : request;
  }

  Wire.Request nextFrame() throws IOException {
    return Wire.Request.parseFrom(in.readNBytes(in.readInt()));
  }

  void send(Wire.Reply.Builder reply) throws IOException {
    FrameWriter out = new FrameWriter();
    out.add(reply.build());
    send(Arrays.copyOf(out.array(), out.size()));
  }

  void send(byte[] bytes) throws IOException {
    socket.getOutputStream().write(bytes);
  }

  void answer(Wire.Request request, long value) throws IOException {
    send(Wire.Reply.newBuilder().setId(request.getId()).setReading(reading(value)).setHandle(9));
  }

  void refuse(int id, ErrorCode code, String message) throws IOException {
    send(Wire.Reply.newBuilder().setId(id).setError(Values.encode(code.because(message))));
  }

  /** Agrees to the next subscription, and returns its id. */
  int open(boolean consuming) throws IOException {
    Wire.Request request = next();
    assertThat(request.hasSubscribe()).isTrue();
    send(
        Wire.Reply.newBuilder()
            .setId(request.getId())
            .setOpened(Wire.Opened.newBuilder().setConsuming(consuming)));
    return request.getId();
  }

  void update(int id, long value) throws IOException {
    send(
        Wire.Reply.newBuilder()
            .setId(id)
            .setUpdate(Wire.Update.newBuilder().setReading(reading(value))));
  }

  void cut() throws IOException {
    socket.close();
  }

  @Override
  public void close() throws IOException {
    listener.close();
    if (socket != null) {
      cut();
    }
  }

  private static Wire.Reading reading(long value) {
    return Values.encode(new Reading(Value.of(value), Quality.GOOD, 1, -1, 0, 0));
  }
}
