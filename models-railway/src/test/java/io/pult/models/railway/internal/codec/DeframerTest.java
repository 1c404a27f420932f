package io.pult.models.railway.internal.codec;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class DeframerTest implements Deframer.Listener {
  private static final HexFormat HEX = HexFormat.ofDelimiter(" ").withUpperCase();
  private static final List<String> GOOD =
      List.of(
          "01 04 05",
          "61 00 61",
          "81 00 81",
          "E4 04 04 04 00 E0",
          "42 05 57 10",
          "44 05 57 06 41 51",
          "E3 40 C1 04 66",
          "63 21 36 00 74");

  private final List<String> frames = new ArrayList<>();
  private final List<Boolean> unasked = new ArrayList<>();
  private final ByteArrayOutputStream handedOn = new ByteArrayOutputStream();
  private final Deframer deframer = new Deframer(this);

  @Override
  public void message(Message message, boolean unprompted, byte[] bytes) {
    frames.add(message.frame().toString());
    unasked.add(unprompted);
    handedOn.writeBytes(bytes);
  }

  @Override
  public void noise(byte[] bytes) {
    handedOn.writeBytes(bytes);
  }

  private void feed(String hex) {
    feed(HEX.parseHex(hex));
  }

  private void feed(byte[] bytes) {
    deframer.accept(bytes, bytes.length);
  }

  @Test
  void framesMayBeSplitAnywhereAndPausedThere() {
    for (String prefix : List.of("", "FF FE ", "FF FD ")) {
      byte[] all = HEX.parseHex(prefix + String.join(" " + prefix, GOOD));
      for (int cut = 0; cut <= all.length; cut++) {
        frames.clear();
        feed(Arrays.copyOf(all, cut));
        deframer.pause();
        feed(Arrays.copyOfRange(all, cut, all.length));
        assertThat(frames).isEqualTo(GOOD);
      }
    }
  }

  @Test
  void thePrefixTellsWhatWasNotAskedFor() {
    feed("FF FE 01 04 05 FF FD 61 00 61");
    assertThat(unasked).containsExactly(false, true);
  }

  @Test
  void zerosPassTheXorButAreNoFrame() {
    feed("00 00 00 01 04 05");
    assertThat(frames).containsExactly("01 04 05");
  }

  @Test
  void aFrameBehindNoiseThatAnnouncesFifteenBytesComesAtThePause() {
    feed("4E 01 04 05");
    deframer.pause();
    assertThat(frames).containsExactly("01 04 05");
  }

  @Test
  void aFrameWhoseFirstByteCompletedSomeNoiseIsStillFound() {
    feed("42 05 46 01 04 05");
    deframer.pause();
    assertThat(frames).endsWith("01 04 05");
  }

  @Test
  void anAcknowledgementInsideAGoodFrameIsNone() {
    feed("E4 04 E0 01 04 05 61 01 60");
    assertThat(frames).containsExactly("E4 04 E0 01 04 05", "61 01 60");
  }

  @Test
  void aStumpIsForgottenAfterSilence() {
    feed("01 04");
    deframer.flush();
    feed("05");
    assertThat(frames).isEmpty();
  }

  @Test
  void noGoodFrameIsLostAfterNoiseAndEveryByteIsHandedOnOnce() {
    Random random = new Random(4);
    for (int round = 0; round < 20_000; round++) {
      frames.clear();
      handedOn.reset();
      String some = GOOD.get(random.nextInt(GOOD.size()));
      byte[] noise = Arrays.copyOf(HEX.parseHex(some), 1 + random.nextInt(8));
      if (random.nextBoolean()) {
        random.nextBytes(noise);
      }
      noise[random.nextInt(noise.length)] ^= (byte) random.nextInt(256);
      List<String> good = random.ints(3, 0, GOOD.size()).mapToObj(GOOD::get).toList();
      String all = HEX.formatHex(noise) + " " + String.join(" ", good);
      for (byte value : HEX.parseHex(all)) {
        feed(new byte[] {value});
      }
      deframer.flush();
      assertThat(frames).as(all).containsSubsequence(good);
      assertThat(HEX.formatHex(handedOn.toByteArray())).isEqualTo(all);
    }
  }
}
