package io.pult.analog.internal.operator;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class WordTest {
  @Test
  void everyPatternIsANumberOrReserved() {
    int reserved = 0;
    for (int word = 0; word <= 0xFFFF; word++) {
      int magnitude = word % 0x8000;
      int value = magnitude > 32_511 ? 0 : word < 0x8000 ? magnitude : -magnitude;
      Word.Kind kind =
          word == 0xFFFF
              ? Word.Kind.OPEN
              : magnitude >= 0x7F00
                  ? Word.Kind.RESERVED
                  : word == 0x8000 ? Word.Kind.NEGATIVE_ZERO : Word.Kind.NUMBER;
      if (Word.kind(word) != kind
          || Word.decode(word) != value
          || (kind == Word.Kind.NUMBER && Word.encode(value) != word)) {
        throw new AssertionError("%04X should be %s %d".formatted(word, kind, value));
      }
      reserved += Word.kind(word) == Word.Kind.RESERVED ? 1 : 0;
    }
    assertThat(reserved).isEqualTo(511);
  }

  @Test
  void encodingSaturatesAndHasNoNegativeZero() {
    assertThat(
            LongStream.of(0, 1, -1, 32_512, -32_512, Long.MAX_VALUE, Long.MIN_VALUE)
                .mapToInt(Word::encode))
        .containsExactly(0x0000, 0x0001, 0x8001, 0x7EFF, 0xFEFF, 0x7EFF, 0xFEFF);
    assertThat(Word.toUnits(0xFEFF)).isEqualTo(-1);
  }
}
