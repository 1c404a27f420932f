package io.pult.proto.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.pult.api.Quality;
import io.pult.api.Reading;
import io.pult.api.Selector;
import io.pult.api.Update;
import io.pult.api.Value;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;

/** Frames worked out from protobuf's encoding rules: a tag is field * 8 + wire type. */
class GoldenFrameTest {
  private static final String WRITE =
      "00000019" // 25 bytes follow
          + "08ac02" // id (1, varint) 300
          + "2214" // write (4, bytes), 20 long
          + "12024d31" // device (2) "M1"
          + "1a0149" // property (3) "I"
          + "22020601" // params (4), packed and zigzag: 3, -1
          + "2800" // vacc (5) 0, which is present
          + "32020817" // value (6): integer (1) zigzag -12
          + "38e807"; // timeout (7) 1000

  private static final String UPDATE =
      "00000020" // 32 bytes follow
          + "0807" // id 7
          + "3a1c" // update (7, bytes), 28 long
          + "0a18" // reading (1), 24 long
          + "0a09"
          + "11"
          + "000000000000f83f" // value: real (2, 64 bits) 1.5, low byte first
          + "1004" // quality (2) STALE
          + "19"
          + "0201000000000000" // time (3, 64 bits) 258
          + "2004" // vacc (4) zigzag 2
          + "1003"; // missed (2) 3

  private static final Reading READING = new Reading(Value.of(1.5), Quality.STALE, 258, 2, 0, 0);
  private final FrameWriter out = new FrameWriter();

  @Test
  void aWriteIsEncodedAsTheRulesSay() {
    out.add(
        Wire.Request.newBuilder()
            .setId(300)
            .setWrite(
                Values.access(Selector.params(3, -1).withVacc(0))
                    .setDevice("M1")
                    .setProperty("I")
                    .setValue(Values.encode(Value.of(-12)))
                    .setTimeoutMicros(1000))
            .build());
    assertThat(written()).isEqualTo(WRITE);
  }

  @Test
  void anUpdateRoundASharedReadingIsEncodedAsTheRulesSay() {
    out.addUpdate(7, Values.encode(READING).toByteArray(), 3, "");
    assertThat(written()).isEqualTo(UPDATE);
  }

  @Test
  void anUpdateIsDecodedAsTheRulesSay() throws IOException {
    FrameReader<Wire.Reply> in = new FrameReader<>(Wire.Reply.parser(), 32);
    in.fill(new ByteArrayInputStream(HexFormat.of().parseHex(UPDATE)));
    Wire.Reply reply = in.next();
    assertThat(reply.getId()).isEqualTo(7);
    assertThat(Values.decode(reply.getUpdate())).isEqualTo(new Update(READING, 3, ""));
  }

  private String written() {
    return HexFormat.of().formatHex(out.array(), 0, out.size());
  }
}
