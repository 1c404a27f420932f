package io.pult.analog.internal.operator;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class FrameTest {
  private static final String BLOCK = "Q0200010000006438CB";

  @Test
  void theCrcHasTheCheckValueOfXmodem() {
    assertThat(Frame.crc("123456789")).isEqualTo(0x31C3);
  }

  @Test
  void aFrameIsALetterAndHex() {
    Frame frame = Frame.of('Q', 2, new byte[] {0, 1, 0, 0, 0, 100});
    assertThat(frame.encode()).isEqualTo(BLOCK);
    assertThat(Frame.decode(BLOCK)).contains(frame);
  }

  @Test
  void everyLostCharacterAndEveryFlippedBitIsNoticed() {
    for (int i = 0; i < BLOCK.length(); i++) {
      assertThat(Frame.decode(new StringBuilder(BLOCK).deleteCharAt(i).toString())).isEmpty();
      for (int bit = 0; bit < 8; bit++) {
        StringBuilder damaged = new StringBuilder(BLOCK);
        damaged.setCharAt(i, (char) (BLOCK.charAt(i) ^ (1 << bit)));
        assertThat(Frame.decode(damaged.toString())).isEmpty();
      }
    }
  }
}
