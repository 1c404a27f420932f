package io.pult.proto.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pult.api.PultException;
import io.pult.api.Quality;
import io.pult.api.Reading;
import io.pult.api.Value;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

class FrameReaderTest {
  @Property(seed = "1", tries = 60)
  void framesSurviveAnyCutting(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 50_000) int piece) throws IOException {
    Random random = new Random(seed);
    FrameWriter out = new FrameWriter();
    List<Wire.Reply> sent = new ArrayList<>();
    for (int i = 1; i <= 8; i++) {
      double[] reals = random.doubles(random.nextInt(i == 4 ? 20_000 : 4)).toArray();
      Wire.Reading reading =
          Values.encode(new Reading(Value.of(reals), Quality.GOOD, random.nextLong(), -1, 0, 0));
      Wire.Update update =
          Wire.Update.newBuilder()
              .setReading(reading)
              .setMissed(i % 2 * random.nextLong())
              .setProblem("ä".repeat(i % 3))
              .build();
      int id = random.nextInt() | 1;
      sent.add(Wire.Reply.newBuilder().setId(id).setUpdate(update).build());
      out.addUpdate(id, reading.toByteArray(), update.getMissed(), update.getProblem());
    }
    assertThat(readAll(Arrays.copyOf(out.array(), out.size()), piece, 1 << 20)).isEqualTo(sent);
  }

  @Property(seed = "2", tries = 1000)
  void anyBodyIsAMessageOrIsCalledMalformed(@ForAll @Size(max = 40) byte[] body)
      throws IOException {
    byte[] frame = ByteBuffer.allocate(4 + body.length).putInt(body.length).put(body).array();
    try {
      assertThat(readAll(frame, 7, 40)).hasSize(1);
    } catch (PultException e) {
      assertThat(e).hasMessageStartingWith("malformed frame");
    }
  }

  @Property(seed = "3", tries = 200)
  void aLengthOverTheLimitIsRefusedBeforeItsBodyComes(@ForAll int length) throws IOException {
    byte[] header = ByteBuffer.allocate(4).putInt(length).array();
    if (length > 0 && length <= 100) {
      assertThat(readAll(header, 1, 100)).isEmpty();
    } else if (length != 0) {
      assertThatThrownBy(() -> readAll(header, 1, 100))
          .hasMessage(
              "a frame of %s bytes is over the limit of 100", Integer.toUnsignedString(length));
    }
  }

  @Test
  void aFrameOfExactlyTheLimitIsRead() throws IOException {
    Wire.Reply reply =
        Wire.Reply.newBuilder()
            .setWelcome(Wire.Welcome.newBuilder().setController("x".repeat(70_000)))
            .build();
    FrameWriter out = new FrameWriter();
    out.add(reply);
    assertThat(readAll(Arrays.copyOf(out.array(), out.size()), 9000, out.size() - 4))
        .containsExactly(reply);
  }

  private static List<Wire.Reply> readAll(byte[] bytes, int piece, int limit) throws IOException {
    FrameReader<Wire.Reply> reader = new FrameReader<>(Wire.Reply.parser(), limit);
    List<Wire.Reply> replies = new ArrayList<>();
    for (int at = 0; at < bytes.length; at += piece) {
      InputStream in = new ByteArrayInputStream(bytes, at, piece);
      while (in.available() > 0) {
        reader.fill(in);
        for (Wire.Reply reply = reader.next(); reply != null; reply = reader.next()) {
          replies.add(reply);
        }
      }
    }
    return replies;
  }
}
