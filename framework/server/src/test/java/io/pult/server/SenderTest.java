package io.pult.server;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBuf;
import io.netty.channel.embedded.EmbeddedChannel;
import io.pult.api.Quality;
import io.pult.api.Reading;
import io.pult.api.Value;
import io.pult.proto.internal.Values;
import io.pult.proto.internal.Wire;
import java.io.IOException;
import org.junit.jupiter.api.Test;

class SenderTest {
  @Test
  void aReplyOverTheLimitBecomesItsRequestsError() throws IOException {
    EmbeddedChannel channel = new EmbeddedChannel();
    Sender sender = new Sender(channel);
    sender.send(
        Wire.Reply.newBuilder()
            .setId(5)
            .setWelcome(Wire.Welcome.newBuilder().setController("x".repeat(16 << 20))));
    sender.flush();
    ByteBuf frame = channel.readOutbound();
    Wire.Reply reply = Wire.Reply.parseFrom(frame.skipBytes(4).nioBuffer());
    frame.release();
    assertThat(reply.getId()).isEqualTo(5);
    assertThat(reply.getError().getMessage()).endsWith("over the limit of 16777216");
  }

  @Test
  void aReadingIsEncodedOnceAndNeverMistakenForAnother() {
    Encodings encodings = new Encodings();
    for (int i = 0; i < 10_000; i++) {
      Reading reading = new Reading(Value.of(i), Quality.GOOD, 0, -1, 0, 0);
      assertThat(encodings.of(reading))
          .isSameAs(encodings.of(reading))
          .isEqualTo(Values.encode(reading).toByteArray());
    }
  }
}
