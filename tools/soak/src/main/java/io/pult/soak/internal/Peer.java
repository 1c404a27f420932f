package io.pult.soak.internal;

import io.pult.api.Names;
import io.pult.api.Value;
import io.pult.api.model.Property;
import io.pult.proto.internal.FrameReader;
import io.pult.proto.internal.Protocol;
import io.pult.proto.internal.Values;
import io.pult.proto.internal.Wire;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/**
 * One connection of the crowd. It speaks the protocol itself, since the client library would hide a
 * second reply or a missing one behind its own deadlines.
 */
final class Peer {
  enum Habit {
    STEADY,
    /** Subscribes to a large array, and stops reading now and then while it goes on asking. */
    STALLS,
    /** Has its connection cut with requests under way. */
    CUT
  }

  private static final List<String> DEVICES = List.of("SOUND", "SHAKY", "STICKY");
  private static final long TIMEOUT_MICROS = 1_500_000;
  private static final int COUNT_STREAM = 2;
  private static final int WAVE_STREAM = 3;

  private final Habit habit;
  private final Random random;
  private final Findings findings;
  private final SocketChannel channel;
  private final SelectionKey key;
  private final FrameReader<Wire.Reply> replies =
      new FrameReader<>(Wire.Reply.parser(), Protocol.MAX_REPLY_BYTES);
  private final Map<Integer, Wire.Access> open = new HashMap<>();
  private final ArrayDeque<ByteBuffer> unsent = new ArrayDeque<>();
  private int lastId = WAVE_STREAM;
  private long nextChange;
  private boolean silent;
  private boolean stalled;

  Peer(Habit habit, InetSocketAddress server, Selector selector, Random random, Findings findings)
      throws IOException {
    this.habit = habit;
    this.random = random;
    this.findings = findings;
    channel = SocketChannel.open();
    channel
        .setOption(StandardSocketOptions.SO_RCVBUF, 16 * 1024)
        .setOption(StandardSocketOptions.TCP_NODELAY, true)
        .connect(server);
    key = channel.configureBlocking(false).register(selector, SelectionKey.OP_READ, this);
    findings.count("connections");
    send(Frames.HELLO);
    subscribe(COUNT_STREAM, device(), Rig.COUNT);
    if (habit == Habit.STALLS) {
      subscribe(WAVE_STREAM, "SOUND", Rig.WAVE);
    }
  }

  boolean isClosed() {
    return !channel.isOpen();
  }

  int unanswered() {
    return silent ? 0 : open.size();
  }

  /** Its turn, every two seconds. A habit changes course after 1 to so many turns. */
  void act(int maxTurns) throws IOException {
    if (silent) {
      return;
    }
    ask();
    if (nextChange == 0) {
      nextChange = 1L + random.nextInt(maxTurns);
    }
    if (--nextChange == 0 && habit == Habit.STALLS) {
      stall(!stalled);
    } else if (nextChange == 0 && habit == Habit.CUT) {
      cut();
    }
  }

  /** Asks no more, and reads what is still to come. */
  void windDown() throws IOException {
    if (!isClosed() && !silent) {
      stall(false);
      send(
          Frames.of(
              Wire.Request.newBuilder()
                  .setId(Integer.MAX_VALUE)
                  .setHeartbeat(Wire.Heartbeat.getDefaultInstance())));
    }
  }

  void read() {
    try {
      replies.fill(
          new InputStream() {
            @Override
            public int read(byte[] bytes, int offset, int length) throws IOException {
              return channel.read(ByteBuffer.wrap(bytes, offset, length));
            }

            @Override
            public int read() {
              throw new UnsupportedOperationException("frames are read in blocks");
            }
          });
      for (Wire.Reply reply = replies.next(); reply != null; reply = replies.next()) {
        take(reply);
      }
    } catch (IOException e) {
      lost(e);
    }
  }

  void lost(IOException cause) {
    findings.require(
        silent, "the controller dropped a " + habit + " client: " + cause.getMessage());
    findings.count("silent clients whose lease ran out");
    close();
  }

  void close() {
    findings.add("requests under way when their client cut the connection", open.size());
    open.clear();
    try {
      channel.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void stall(boolean begin) {
    findings.add("stalls", begin ? 1 : 0);
    stalled = begin;
    key.interestOps(begin ? 0 : SelectionKey.OP_READ);
  }

  private void cut() throws IOException {
    for (int i = 0; i < 5; i++) {
      ask();
    }
    switch (random.nextInt(4)) {
      case 0 -> {
        // As a pulled cable looks from the other side.
        silent = true;
        return;
      }
      case 1 -> send(Arrays.copyOf(Frames.HELLO, 1 + random.nextInt(Frames.HELLO.length - 1)));
      case 2 -> channel.setOption(StandardSocketOptions.SO_LINGER, 0);
      default -> {}
    }
    findings.count("connections cut");
    close();
  }

  private void ask() throws IOException {
    int id = ++lastId;
    Property<Integer> property =
        List.of(Rig.COUNT, Rig.ECHO, Rig.ECHO, Rig.ECHO, Rig.LEVEL, Rig.TRIM)
            .get(random.nextInt(6));
    Wire.Access.Builder access = Frames.access(device(), property).setTimeoutMicros(TIMEOUT_MICROS);
    Wire.Request.Builder request = Wire.Request.newBuilder().setId(id);
    if (property.equals(Rig.LEVEL) || property.equals(Rig.TRIM)) {
      request.setWrite(access.setValue(Values.encode(Value.of(id))));
    } else {
      request.setRead(
          property.equals(Rig.ECHO) ? access.addParams(random.nextInt(Integer.MAX_VALUE)) : access);
    }
    open.put(id, access.build());
    findings.count("requests");
    send(Frames.of(request));
  }

  private void take(Wire.Reply reply) {
    switch (reply.getKindCase()) {
      case WELCOME, OPENED, HEARTBEAT, EXTENDED_MICROS -> {}
      case UPDATE -> {
        findings.count("updates");
        findings.add("updates passed over, and counted as missed", reply.getUpdate().getMissed());
        if (reply.getId() == WAVE_STREAM) {
          findings.require(
              Stamped.serial(Values.decode(reply.getUpdate().getReading().getValue()))
                  != Stamped.TORN,
              "a torn update");
        }
      }
      default -> ended(reply);
    }
  }

  private void ended(Wire.Reply reply) {
    Wire.Access access = open.remove(reply.getId());
    if (access == null) {
      if (!silent || reply.getId() != 0) {
        findings.fault(
            "a reply to no open request of a "
                + habit
                + " client: "
                + Names.printable(reply.toString()));
      }
    } else if (reply.hasError()) {
      Wire.Error.Code code = reply.getError().getCode();
      findings.count("requests ended with " + code);
      // On a machine that is short of time, a deadline may pass on a sound link too.
      if (code != Wire.Error.Code.TIMEOUT
          && (code != Wire.Error.Code.OFFLINE || access.getDevice().equals("SOUND"))) {
        findings.fault(
            access.getDevice() + " answered " + code + ": " + reply.getError().getMessage());
      }
    } else {
      findings.count("requests ended well");
      findings.require(
          access.hasValue()
              ? reply.hasDone()
              : reply.hasReading()
                  && (access.getParamsCount() == 0
                      || access.getParams(0)
                          == Values.decode(reply.getReading().getValue()).asLong()),
          "a request got another's answer");
    }
  }

  private void subscribe(int id, String device, Property<?> property) throws IOException {
    send(
        Frames.of(
            Wire.Request.newBuilder()
                .setId(id)
                .setSubscribe(
                    Wire.Subscribe.newBuilder().setProperty(Frames.access(device, property)))));
  }

  private String device() {
    return DEVICES.get(random.nextInt(DEVICES.size()));
  }

  private void send(byte[] frame) throws IOException {
    unsent.add(ByteBuffer.wrap(frame));
    while (!unsent.isEmpty()
        && channel.write(unsent.element()) > 0
        && !unsent.element().hasRemaining()) {
      unsent.remove();
    }
  }
}
