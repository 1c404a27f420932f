package io.pult.proto.internal;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.CodedInputStream;
import io.pult.api.Quality;
import io.pult.api.Reading;
import io.pult.api.Update;
import io.pult.api.Value;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** The generated code is the reference. */
class ScalarsTest implements Scalars.Sink {
  private final Random random = new Random(9);
  private final List<Object> taken = new ArrayList<>();

  @Override
  public void reading(int id, Reading reading) {
    taken.addAll(List.of(id, reading));
  }

  @Override
  public void update(int id, Update update) {
    taken.addAll(List.of(id, update));
  }

  @Test
  void writesTheBytesOfTheGeneratedCode() {
    for (int i = 0; i < 2000; i++) {
      Reading reading = reading();
      int id = (int) number() | 1;
      FrameWriter out = new FrameWriter();
      out.addScalar(id, reading);
      assertThat(Arrays.copyOfRange(out.array(), 4, out.size()))
          .isEqualTo(
              Wire.Reply.newBuilder()
                  .setId(id)
                  .setReading(Values.encode(reading))
                  .build()
                  .toByteArray());
    }
  }

  @Test
  void readsEveryPlainReplyAsTheGeneratedCodeDoes() throws IOException {
    for (int i = 0; i < 2000; i++) {
      assertThat(agrees(reply().build().toByteArray())).isTrue();
    }
  }

  @Test
  void leavesWhatIsNotPlainToTheGeneratedCode() throws IOException {
    Wire.Reading text = Values.encode(new Reading(Value.of("a"), Quality.GOOD, 1, -1, 0, 0));
    for (Wire.Reply.Builder reply :
        List.of(
            reply().setHandle(3),
            reply().setReading(text),
            reply().setDone(Wire.Done.getDefaultInstance()),
            reply()
                .setUpdate(
                    Wire.Update.newBuilder()
                        .setReading(Values.encode(reading()))
                        .setProblem("p")))) {
      assertThat(agrees(reply.build().toByteArray())).isFalse();
    }
  }

  @Test
  void takesNoDamagedReplyForWhatItIsNot() throws IOException {
    for (int i = 0; i < 20_000; i++) {
      byte[] bytes = reply().build().toByteArray();
      bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
      agrees(Arrays.copyOf(bytes, bytes.length - random.nextInt(2)));
    }
  }

  /** Whether it was taken; asserts that it was then taken rightly. */
  private boolean agrees(byte[] bytes) throws IOException {
    taken.clear();
    boolean plain;
    try {
      plain = Scalars.read(CodedInputStream.newInstance(bytes), this);
    } catch (IOException malformed) {
      plain = false;
    }
    if (plain) {
      Wire.Reply reply = Wire.Reply.parseFrom(bytes);
      assertThat(taken)
          .containsExactly(
              reply.getId(),
              reply.hasUpdate()
                  ? Values.decode(reply.getUpdate())
                  : Values.decode(reply.getReading()));
    } else {
      assertThat(taken).isEmpty();
    }
    return plain;
  }

  private Wire.Reply.Builder reply() {
    Wire.Reply.Builder reply = Wire.Reply.newBuilder().setId((int) number() | 1);
    Wire.Reading reading = Values.encode(reading());
    return random.nextBoolean()
        ? reply.setReading(reading)
        : reply.setUpdate(Wire.Update.newBuilder().setReading(reading).setMissed(number()));
  }

  private Reading reading() {
    return new Reading(
        random.nextBoolean() ? Value.of(number()) : Value.of(Double.longBitsToDouble(number())),
        List.of(Quality.values()).get(random.nextInt(5)),
        number(),
        random.nextInt(17) - 1,
        number(),
        number());
  }

  /** Of any length on the wire, and often 0. */
  private long number() {
    return random.nextInt(4) == 0 ? 0 : random.nextLong() >> random.nextInt(64);
  }
}
