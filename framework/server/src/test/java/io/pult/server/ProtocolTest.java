package io.pult.server;

import static io.pult.server.Loopback.patiently;
import static io.pult.server.RawClient.access;
import static io.pult.server.RawClient.cancel;
import static io.pult.server.RawClient.frames;
import static io.pult.server.RawClient.hello;
import static io.pult.server.RawClient.read;
import static io.pult.server.RawClient.request;
import static io.pult.server.RawClient.subscribe;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import io.pult.api.PultException;
import io.pult.client.PultClient;
import io.pult.client.Subscription;
import io.pult.proto.internal.Wire;
import io.pult.runtime.Budget;
import io.pult.runtime.Limits;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class ProtocolTest {
  private static final Limits LIMITS = Limits.DEFAULT.withLease(Duration.ofMinutes(5));
  private Loopback loopback;

  @AfterEach
  void close() throws Exception {
    loopback.close();
  }

  @Test
  void theWelcomeStatesTheLimitsAndRequestsMayFollowTheHelloAtOnce() throws IOException {
    loopback = new Loopback(new Limits(Duration.ofSeconds(90), 11, 12, 13), builder -> builder);
    RawClient raw = loopback.socket();
    raw.send(hello(1), read(2, "LEVEL"));
    Wire.Welcome welcome = raw.next().getWelcome();
    assertThat(welcome.getController()).isEqualTo("hall");
    assertThat(welcome.getLeaseMicros()).isEqualTo(90_000_000);
    assertThat(welcome.getLimits())
        .isEqualTo(
            Wire.Limits.newBuilder()
                .setRequestBytes(1_048_576)
                .setReplyBytes(16_777_216)
                .setBatch(1024)
                .setInFlight(11)
                .setSubscriptions(12)
                .build());
    raw.send(request(3).setRead(Wire.Access.newBuilder().setHandle(raw.next().getHandle())));
    assertThat(raw.next().hasReading()).isTrue();
  }

  @Test
  void eachViolationGetsAnErrorAndClosesThatConnectionAlone() throws IOException {
    loopback = new Loopback();
    RawClient bystander = loopback.raw();
    Wire.Batch.Builder tooMany =
        Wire.Batch.newBuilder().addAllRequests(Collections.nCopies(1025, read(2, "LEVEL").build()));
    assertThat(answer(loopback.socket(), frames(read(1, "LEVEL"))))
        .isEqualTo("BAD_DATA: the first frame must be a hello");
    assertThat(answer(loopback.socket(), frames(hello(2))))
        .contains("speaks version 1 of the protocol, not 2");
    assertThat(answer(loopback.socket(), hex("00001001")))
        .isEqualTo("OVERLOADED: a frame of 4097 bytes is over the limit of 4096");
    assertThat(answer(loopback.raw(), hex("00100001")))
        .endsWith("1048577 bytes is over the limit of 1048576");
    assertThat(answer(loopback.raw(), hex("ffffffff00"))).contains("4294967295 bytes");
    assertThat(answer(loopback.raw(), hex("000000021a05"))).startsWith("BAD_DATA: malformed frame");
    assertThat(answer(loopback.raw(), frames(hello(1)))).contains("only the first frame");
    assertThat(answer(loopback.raw(), frames(read(0, "LEVEL")))).contains("needs an id");
    assertThat(answer(loopback.raw(), frames(request(0).setBatch(tooMany))))
        .contains("1025 requests is over the limit of 1024");
    assertThat(
            answer(
                loopback.raw(),
                frames(
                    request(0)
                        .setBatch(Wire.Batch.newBuilder().addRequests(subscribe(2, "LEVEL"))))))
        .contains("only reads");
    RawClient twice = loopback.raw();
    twice.send(subscribe(2, "LEVEL"));
    assertThat(twice.next().hasOpened() && twice.next().hasUpdate()).isTrue();
    assertThat(answer(twice, frames(subscribe(2, "LEVEL")))).contains("that of an open stream");

    bystander.send(read(2, "LEVEL"));
    assertThat(bystander.next().hasReading()).isTrue();
    patiently().until(() -> loopback.server.connections() == 1);
  }

  @Test
  void anUnknownRequestOrHandleFailsAlone() throws IOException {
    loopback = new Loopback();
    RawClient raw = loopback.raw();
    raw.send(hex("000000050802a20600")); // id 2, and an empty field 100
    assertThat(raw.next().getError().getMessage()).contains("does not know the kind");
    raw.send(request(3).setRead(Wire.Access.newBuilder().setHandle(-1)));
    assertThat(raw.next().getError().getMessage()).contains("no handle 4294967295");
    raw.send(
        cancel(77), request(4).setRead(access("LEVEL").setTimeoutMicros(-1).setNotAfterMicros(-1)));
    assertThat(raw.next().hasReading()).isTrue();
  }

  @Test
  void aPropertysOwnLongTimeoutIsAnnouncedAndAVoidRequestRefused() throws IOException {
    loopback = new Loopback();
    RawClient raw = loopback.raw();
    raw.send(request(2).setCall(access("LONG").setTimeoutMicros(0).setNotAfterMicros(-1)));
    assertThat(raw.next().getExtendedMicros()).isBetween(60_000_000L, 120_000_001L);
    assertThat(raw.next().hasDone()).isTrue();
    raw.send(request(3).setCall(access("LONG").setTimeoutMicros(0).setNotAfterMicros(1)));
    assertThat(raw.next().getError().getMessage())
        .isEqualTo("LONG of R1 was not begun, since its deadline passed on the way");
  }

  @Test
  void aConnectionThatSaysNothingIsClosed() throws IOException {
    loopback = new Loopback(LIMITS, builder -> builder.handshakeTimeout(Duration.ofMillis(30)));
    assertThat(loopback.socket().lastWords()).isEqualTo("TIMEOUT: no hello came within 30 ms");
  }

  @Test
  void aClientThatFallsSilentLosesItsLease() throws IOException {
    loopback = new Loopback(LIMITS.withLease(Duration.ofMillis(250)), builder -> builder);
    assertThat(loopback.raw().lastWords()).startsWith("TIMEOUT: the lease has ended");
  }

  @Test
  void aConnectionOverTheLimitIsRefusedUntilAnotherGoes() throws IOException {
    loopback = new Loopback(LIMITS, builder -> builder.maxConnections(1));
    RawClient first = loopback.raw();
    assertThatThrownBy(() -> loopback.client("second"))
        .hasMessage("the controller has 1 connections, which is the limit");
    first.close();
    patiently().until(() -> loopback.server.connections() == 0);
    assertThat(loopback.client("third").list()).hasSize(1);
  }

  @Test
  void tracesAreLimited() throws IOException {
    loopback = new Loopback();
    PultClient client = loopback.client("tracer");
    List<Subscription> traces =
        Stream.generate(() -> client.trace("bus", entry -> {})).limit(8).toList();
    assertThatThrownBy(() -> client.trace("bus", entry -> {})).hasMessageContaining("8 traces");
    traces.get(0).close();
    assertThat(client.trace("bus", entry -> {})).isNotNull();
  }

  @Property(seed = "4", tries = 300)
  void theDecoderGivesEachFrameBeforeADamagedByteAndNothingAfterAFault(@ForAll long seed) {
    Random random = new Random(seed);
    Wire.Request.Builder[] sent = new Wire.Request.Builder[6];
    Arrays.setAll(sent, i -> read(i + 1, "P".repeat(random.nextInt(400))));
    byte[] bytes = frames(sent);
    int intact = random.nextInt(sent.length + 1);
    if (intact < sent.length) {
      bytes[frames(Arrays.copyOf(sent, intact)).length + random.nextInt(12)] ^=
          (byte) (1 + random.nextInt(255));
    }
    EmbeddedChannel channel = new EmbeddedChannel(new FrameDecoder(new Budget(1 << 20)));
    for (int at = 0, piece; at < bytes.length; at += piece) {
      piece = Math.min(bytes.length - at, 1 + random.nextInt(300));
      channel.writeInbound(Unpooled.copiedBuffer(bytes, at, piece));
    }
    List<Object> decoded = List.copyOf(channel.inboundMessages());
    channel.finishAndReleaseAll();
    assertThat(decoded.subList(0, intact))
        .isEqualTo(Stream.of(sent).limit(intact).map(Wire.Request.Builder::build).toList());
    assertThat(decoded.stream().dropWhile(Wire.Request.class::isInstance).toList())
        .hasSizeLessThan(2)
        .allMatch(PultException.class::isInstance);
  }

  private static String answer(RawClient raw, byte[] bytes) throws IOException {
    raw.send(bytes);
    return raw.lastWords();
  }

  private static byte[] hex(String digits) {
    return HexFormat.of().parseHex(digits);
  }
}
