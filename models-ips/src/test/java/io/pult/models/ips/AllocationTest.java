package io.pult.models.ips;

import static org.assertj.core.api.Assertions.assertThat;

import io.pult.api.DeviceState;
import io.pult.api.ErrorCode;
import io.pult.api.Value;
import io.pult.testkit.TestClient;
import io.pult.testkit.TestDevice;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class AllocationTest extends BoxFixture {
  private static long[] held(TestDevice as, int group) {
    return as.params(group).read("ALLOCATE").value().asLongs();
  }

  private static void allocate(TestDevice as, int group, int which, int data) {
    as.params(group, which).write("ALLOCATE", Value.of(data));
  }

  @Test
  void onlyTheOwnerMayUseAComponent() {
    take(pult.client("tuner").device("IPSBOX1C"), KNOB, 3, 0);
    String holder = "knob 3 of IPSBOX1C is held by tuner";
    refused(ErrorCode.NOT_OWNER, holder, () -> allocate(box, KNOB, 3, 1));
    refused(ErrorCode.NOT_OWNER, holder, () -> allocate(box, KNOB, 3, 0));
    refused(ErrorCode.NOT_OWNER, holder, () -> box.params(KNOB, 3).set("ACTIVATE", "0", "0"));
    refused(ErrorCode.NOT_OWNER, holder, () -> box.params(KNOB, 3, 1).set("DISPLAY", "X"));
    refused(ErrorCode.NOT_OWNER, "nobody", () -> box.params(KEY, 3).set("ACTIVATE", "1", "0"));
    turn(3, 5);
    assertThat(polled()).isEmpty();
  }

  @Test
  void wildcardsTakeTheNextFreeComponents() {
    allocate(pult.client("other").device("IPSBOX1C"), KEY, 1, 1);
    allocate(box, KEY, 0xFE, 1);
    allocate(box, KEY, 0xF2, 1);
    assertThat(held(box, KEY)).containsExactly(0x1C0100, 0x1C0102, 0x1C0103);
    assertThat(held(box, KNOB)).isEmpty();
  }

  @Test
  void aWildcardTakesAllOrNothing() {
    TestDevice other = pult.client("other").device("IPSBOX1C");
    allocate(other, KNOB, 0xF3, 1);
    allocate(other, KNOB, 15, 1);
    refused(ErrorCode.NOT_OWNER, "other", () -> allocate(box, KNOB, 0xFF, 1));
    refused(
        ErrorCode.WRONG_STATE,
        "12 of its 16 knobs free, not 13",
        () -> allocate(box, KNOB, 0xFD, 1));
    assertThat(held(box, KNOB)).isEmpty();
    allocate(box, KNOB, 0xFC, 1);
    allocate(box, KNOB, 0xFF, 0);
    assertThat(held(box, KNOB)).isEmpty();
    assertThat(held(other, KNOB)).hasSize(4);
  }

  @Test
  void badParametersAndDataAreRefused() {
    refused(ErrorCode.BAD_PARAMETER, "0xF0", () -> allocate(box, KNOB, 0xF0, 1));
    refused(ErrorCode.BAD_PARAMETER, "0 to 15", () -> allocate(box, KNOB, 16, 1));
    refused(ErrorCode.BAD_PARAMETER, "frees", () -> allocate(box, KNOB, 0xFE, 0));
    refused(ErrorCode.BAD_PARAMETER, "group", () -> allocate(box, 2, 0, 1));
    allocate(box, KNOB, 0, 1);
    refused(ErrorCode.BAD_DATA, "0 to 255", () -> box.params(KNOB, 0).set("ACTIVATE", "1", "256"));
    refused(ErrorCode.WRONG_STATE, "passive", () -> box.params(KNOB, 0, 1).set("DISPLAY", "X"));
    refused(
        ErrorCode.BAD_DATA, "8 ASCII", () -> box.params(KNOB, 0, 1).set("DISPLAY", "TOO LONG!"));
    assertThat(box.state()).isEqualTo(DeviceState.READY);
  }

  @Test
  void configurShowsNineWordsForEachComponent() {
    TestClient tuner = pult.client("Fädler-2");
    take(tuner.device("IPSBOX1C"), KEY, 9, 200);
    long[] words = box.read("CONFIGUR").value().asLongs();
    assertThat(words).hasSize(288).startsWith(1, 0, 0, 0x1C, 0, 0, 0, 0, 0, 1, 0, 1);
    assertThat(Arrays.copyOfRange(words, 225, 234))
        .containsExactly(
            1, 1, 0x0109, 0x1C, 200, tuner.session().owner().number(), 0x3F46, 0x6C64, 0x7265);
    assertThat(box.params(KEY, 9).read("ACTIVATE").value().asLongs()).containsExactly(1, 200);
    assertThat(held(tuner.device("IPSBOX1C"), KEY)).containsExactly(0xC81C0109L);
  }

  @Test
  void aLostOwnerLeavesAPassiveKnobWithoutInput() {
    TestClient first = pult.client("first");
    take(first.device("IPSBOX1C"), KNOB, 3, 9);
    box.set("INCFACT", "0.5");
    turn(3, 11);
    pass(90);
    turn(3, 7);
    first.close();
    pult.runUntilIdle();
    assertThat(lamps(KNOB, 3) & 1).isZero();
    assertThat(box.state()).isEqualTo(DeviceState.READY);
    assertThat(ring())
        .anyMatch(text -> text.contains("5 unread"))
        .anyMatch(text -> text.contains("7 to nobody"));
    take(KNOB, 3);
    turn(3, 1);
    assertThat(polled()).isEmpty();
  }

  @Test
  void aCommandOfAFormerOwnerIsRefusedWhenItsTurnComes() {
    allocate(box, KNOB, 0, 1);
    var queued = box.params(KNOB, 0).startWrite("ACTIVATE", Value.ofIntegers(1, 0));
    var unused = box.params(KNOB, 0).startWrite("ALLOCATE", Value.of(0));
    refused(ErrorCode.NOT_OWNER, "knob 0", () -> pult.await(queued));
    assertThat(lamps(KNOB, 0)).isZero();
  }
}
