package io.pult.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pult.api.model.Property;
import java.util.List;
import org.junit.jupiter.api.Test;

class PropertyInfoTest {
  enum Direction {
    FORWARD,
    REVERSE
  }

  private static PropertyInfo form(Property<?> property) {
    return property.info(Action.WRITE);
  }

  private static void refused(Property<?> property, String message, String... words) {
    assertThatThrownBy(() -> form(property).parse(List.of(words)))
        .hasMessage(message)
        .extracting("code")
        .isEqualTo(ErrorCode.BAD_DATA);
  }

  @Test
  void readsHexNegativeAndLeadingZeros() {
    assertThat(form(Property.integer32s("X", 4)).parse(List.of("0x1C", "-5", "010", "-0x10")))
        .isEqualTo(Value.ofIntegers(28, -5, 10, -16));
  }

  @Test
  void aRefusalSaysWhatIsAllowed() {
    refused(
        Property.realF("T").unit("K").range(0, 400),
        "T must be a number from 0 to 400 K, not 400.5",
        "400.5");
    refused(Property.bitSet8("B"), "B must be a whole number from 0 to 255, not 1.5", "1.5");
    refused(
        Property.enumerated("D", Direction.class),
        "D must be one of forward (0), reverse (1), not 'up'",
        "up");
    refused(
        Property.bitSet16s("A", 2).elements(Field.of("on", 0, 1), Field.of("id", 0, 255)),
        "id of A must be a whole number from 0 to 255, not 256",
        "1",
        "256");
    refused(Property.bitSet16s("A", 2), "A takes 2 values, not 1", "1");
    refused(Property.realF("T"), "T must be a finite number that fits a RealF, not 1.0E39", "1e39");
    refused(Property.realF("T"), "T must be a finite number that fits a RealF, not '1,5'", "1,5");
    refused(Property.text("S", 3), "S takes up to 3 bytes of text, not 4", "ää");
  }

  @Test
  void whatIsNoNumberIsRefusedOnTheWireToo() {
    for (double bad : new double[] {Double.NaN, Double.POSITIVE_INFINITY}) {
      assertThatThrownBy(() -> form(Property.realD("X")).check(Value.of(bad)))
          .isInstanceOf(PultException.class);
      assertThatThrownBy(() -> form(Property.integer32("X")).check(Value.of(bad)))
          .isInstanceOf(PultException.class);
    }
  }

  @Test
  void aRealFAdmitsItsOwnBounds() {
    PropertyInfo form = form(Property.realF("X").range(-0.1, 0.1));
    Value bound = form.parse(List.of("0.1"));
    assertThat(form.check(bound)).isEqualTo(Value.of((double) 0.1f));
    assertThat(form.data().format(bound, 0)).isEqualTo("0.1");
  }

  @Test
  void enumsGoByNameOrNumber() {
    PropertyInfo form = form(Property.enumerated("D", Direction.class));
    assertThat(
            List.of(
                form.parse(List.of("Reverse")),
                form.parse(List.of("1")),
                form.check(Value.of("reverse"))))
        .containsOnly(Value.of(1));
  }

  @Test
  void aCharacterArrayTakesTextAndIsFilledWithSpaces() {
    assertThat(form(Property.characters("D", 4)).parse(List.of("12")))
        .isEqualTo(Value.ofIntegers('1', '2', ' ', ' '));
    refused(
        Property.characters("D", 4),
        "D takes up to 4 ASCII characters (codes 32 to 126), not '\\u001b[m'",
        "\033[m");
  }

  @Test
  void parametersAreCountedRangedAndNamed() {
    PropertyInfo form =
        form(
            Property.bitSet8("X")
                .params(Field.named("group", "knob", "key"), Field.of("part", 0, 15).orLeftOut()));
    assertThat(form.checkParams(form.parseParams(List.of("key")))).containsExactly(1, 0);
    assertThatThrownBy(() -> form.checkParams(List.of(0L, 16L)))
        .hasMessage("parameter part of X must be 0 to 15, not 16");
    assertThatThrownBy(() -> form.checkParams(List.of()))
        .hasMessage("X takes 1 to 2 parameters [group: 0 to 1 (knob, key); part: 0 to 15], not 0");
  }

  @Test
  void aWrongDeclarationFailsByName() {
    assertThatThrownBy(() -> Property.bitSet8("LEVEL").range(0, 300))
        .hasMessage("property LEVEL: its range does not fit a BitSet8");
    assertThatThrownBy(() -> Property.realF("LEVEL").bits("a"))
        .hasMessage("property LEVEL: 1 named bits do not fit a RealF");
    assertThatThrownBy(() -> Property.realF("9 lives"))
        .hasMessageStartingWith("property name '9 lives' must be a letter");
  }

  @Test
  void bit31IsUnsignedForClients() {
    assertThat(Property.bitSet32("X").encode(-1)).isEqualTo(Value.of(0xFFFF_FFFFL));
    assertThat(Property.bitSet32("X").decode(Value.of(0xFFFF_FFFFL))).isEqualTo(-1);
  }
}
