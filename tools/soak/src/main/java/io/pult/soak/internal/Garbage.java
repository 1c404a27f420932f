package io.pult.soak.internal;

import com.google.protobuf.InvalidProtocolBufferException;
import io.pult.api.Clock;
import io.pult.api.Names;
import io.pult.api.Value;
import io.pult.client.PultClient;
import io.pult.proto.internal.FrameReader;
import io.pult.proto.internal.Protocol;
import io.pult.proto.internal.Values;
import io.pult.proto.internal.Wire;
import io.pult.settings.Sync;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Sends malformed frames, each on a connection of its own, since each must end its connection. */
final class Garbage {
  private static final long NANOS_PER_FRAME = Duration.ofMillis(2).toNanos();
  private static final int FRAMES_PER_CHECK = 100;

  private enum Kind {
    RANDOM_BYTES,
    DAMAGED_REQUEST,
    OVERSIZED,
    CUT_SHORT,
    NESTED_TOO_DEEP,
    AGAINST_THE_RULES
  }

  private final Random random;
  private final Findings findings;

  Garbage(Random random, Findings findings) {
    this.random = random;
    this.findings = findings;
  }

  void run(Path folder, int frames) throws IOException {
    List<String> options =
        Stream.concat(Served.QUICK.stream(), Probe.LEAK_DETECTION.stream()).toList();
    try (Served served = new Served(folder, Sync.PERIODIC, options);
        Probe probe = new Probe(served, findings)) {
      findings.say("at the start: " + probe.gauges());
      long start = Clock.SYSTEM.nanos();
      for (int frame = 1; frame <= frames && findings.get("faults") < FRAMES_PER_CHECK; frame++) {
        send(served.address(), Kind.values()[frame % Kind.values().length]);
        if (frame % FRAMES_PER_CHECK == 0) {
          probe.requireServing(frame);
          findings.count("answers to a sound client meanwhile");
          Clock.SYSTEM.sleepUntil(start + frame * NANOS_PER_FRAME);
        }
        if (frame % 20_000 == 0) {
          findings.say(frame + " frames: " + probe.gauges());
        }
      }
      try (PultClient late = served.connect()) {
        findings.require(
            late.property("SOUND", Rig.TRIM.name()).read().value().asLong() == 0,
            "a malformed write took effect");
      }
      probe.finish();
    }
  }

  private void send(InetSocketAddress server, Kind kind) throws IOException {
    byte[] frame = frame(kind);
    try (Socket socket = new Socket()) {
      // A reset leaves no port in TIME_WAIT, of which there would be too few.
      socket.setSoLinger(true, 0);
      socket.setSoTimeout((int) Served.PATIENCE.toMillis());
      socket.connect(server);
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      bytes.writeBytes(random.nextInt(4) > 0 ? Frames.HELLO : new byte[0]);
      bytes.writeBytes(frame);
      bytes.writeTo(socket.getOutputStream());
      if (kind == Kind.CUT_SHORT) {
        socket.shutdownOutput();
      }
      findings.count("malformed frames");
      Wire.Reply last = lastReply(socket);
      if (last.hasError()
          && last.getId() == 0
          && last.getError().getCode() != Wire.Error.Code.INTERNAL) {
        findings.count("refused with " + last.getError().getCode() + " and closed");
      } else if (kind == Kind.CUT_SHORT && !last.hasError()) {
        findings.count("cut short by their sender, and closed");
      } else {
        findings.fault(
            kind
                + " "
                + HexFormat.of().formatHex(frame, 0, Math.min(frame.length, 80))
                + " got: "
                + Names.printable(last.toString()));
      }
    }
  }

  private static Wire.Reply lastReply(Socket socket) throws IOException {
    FrameReader<Wire.Reply> replies =
        new FrameReader<>(Wire.Reply.parser(), Protocol.MAX_REPLY_BYTES);
    Wire.Reply last = Wire.Reply.getDefaultInstance();
    try {
      while (true) {
        replies.fill(socket.getInputStream());
        for (Wire.Reply reply = replies.next(); reply != null; reply = replies.next()) {
          last = reply;
        }
      }
    } catch (EOFException | SocketException closed) {
      return last;
    }
  }

  private byte[] frame(Kind kind) {
    Wire.Request.Builder write =
        Wire.Request.newBuilder()
            .setId(2)
            .setWrite(
                Frames.access("SOUND", Rig.TRIM)
                    .setValue(Values.encode(Value.of(1 + random.nextInt(1000)))));
    return switch (kind) {
      case RANDOM_BYTES -> unparsable(() -> noise(1 + random.nextInt(600)));
      case DAMAGED_REQUEST ->
          unparsable(
              () -> {
                byte[] body = write.build().toByteArray();
                body[random.nextInt(body.length)] ^= (byte) (1 + random.nextInt(255));
                return Arrays.copyOf(body, body.length - random.nextInt(2));
              });
      case OVERSIZED ->
          Frames.withHeader(
              random.nextBoolean()
                  ? Protocol.MAX_REQUEST_BYTES + 1 + random.nextInt(9)
                  : random.nextInt() | 1 << 30,
              noise(random.nextInt(64)));
      case CUT_SHORT ->
          Arrays.copyOf(
              Frames.withHeader(100 + random.nextInt(3900), noise(99)), 1 + random.nextInt(100));
      case NESTED_TOO_DEEP -> Frames.of(nested(write, 2 + random.nextInt(120)));
      case AGAINST_THE_RULES ->
          Frames.of(
              random.nextBoolean()
                  ? write.setId(0)
                  : Wire.Request.newBuilder()
                      .setId(2)
                      .setBatch(
                          Wire.Batch.newBuilder()
                              .addRequests(write.setId(3))
                              .addRequests(
                                  Wire.Request.newBuilder().setId(4).setDescribe("SOUND"))));
    };
  }

  private static Wire.Request.Builder nested(Wire.Request.Builder inner, int depth) {
    return depth == 0
        ? inner
        : nested(
            Wire.Request.newBuilder().setId(2).setBatch(Wire.Batch.newBuilder().addRequests(inner)),
            depth - 1);
  }

  /** Damage that still makes a request is not malformed, so it is drawn again. */
  private static byte[] unparsable(Supplier<byte[]> bodies) {
    while (true) {
      byte[] body = bodies.get();
      try {
        var unused = Wire.Request.parseFrom(body);
      } catch (InvalidProtocolBufferException e) {
        return Frames.of(body);
      }
    }
  }

  private byte[] noise(int length) {
    byte[] bytes = new byte[length];
    random.nextBytes(bytes);
    return bytes;
  }
}
