package io.pult.proto.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** The generated code is the reference. */
class PlainReadTest {
  private static final Wire.Request READ =
      Wire.Request.newBuilder()
          .setId(-7)
          .setRead(
              Wire.Access.newBuilder()
                  .setHandle(300)
                  .setVacc(0)
                  .setTimeoutMicros(5)
                  .setNotAfterMicros(1L << 40))
          .build();

  @Test
  void takesAReadByHandleAloneAndInABatch() {
    PlainRead expected = new PlainRead(-7, 300, 0, 5, 1L << 40);
    assertThat(parse(READ.toByteArray())).containsExactly(expected);
    assertThat(parse(batch(List.of(READ, READ)).toByteArray())).containsExactly(expected, expected);
  }

  @Test
  void leavesAllElseToTheGeneratedCode() {
    Wire.Request write = READ.toBuilder().setWrite(READ.getRead()).build();
    for (Wire.Request request :
        List.of(
            write,
            batch(List.of(READ, write)),
            batch(Collections.nCopies(Protocol.MAX_BATCH + 1, READ)),
            READ.toBuilder().setRead(READ.getRead().toBuilder().addParams(1)).build(),
            READ.toBuilder().setRead(READ.getRead().toBuilder().setHandle(0)).build())) {
      assertThat(parse(request.toByteArray())).isEmpty();
    }
  }

  @Test
  void takesNoDamagedFrameForWhatItIsNot() throws IOException {
    Random random = new Random(9);
    for (int i = 0; i < 20_000; i++) {
      byte[] bytes = (random.nextBoolean() ? READ : batch(List.of(READ, READ))).toByteArray();
      bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
      List<PlainRead> reads = parse(bytes);
      if (!reads.isEmpty()) {
        Wire.Request request = Wire.Request.parseFrom(bytes);
        assertThat(request.hasBatch() ? request.getBatch().getRequestsList() : List.of(request))
            .map(PlainReadTest::plain)
            .isEqualTo(reads);
      }
    }
  }

  private static PlainRead plain(Wire.Request request) {
    Wire.Access access = request.getRead();
    return new PlainRead(
        request.getId(),
        access.getHandle(),
        Values.selector(access).vacc(),
        access.getTimeoutMicros(),
        access.getNotAfterMicros());
  }

  private static Wire.Request batch(List<Wire.Request> requests) {
    return Wire.Request.newBuilder()
        .setBatch(Wire.Batch.newBuilder().addAllRequests(requests))
        .build();
  }

  private static List<PlainRead> parse(byte[] bytes) {
    return PlainRead.allOf(bytes, bytes.length);
  }
}
