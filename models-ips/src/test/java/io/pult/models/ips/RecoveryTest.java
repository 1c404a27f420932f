package io.pult.models.ips;

import static org.assertj.core.api.Assertions.assertThat;

import io.pult.api.DeviceState;
import io.pult.api.ErrorCode;
import io.pult.api.Quality;
import io.pult.api.Reading;
import io.pult.api.Trigger;
import io.pult.api.config.Options;
import io.pult.api.model.DeviceModel;
import io.pult.api.model.Model;
import io.pult.api.model.Standard;
import io.pult.api.model.Standard.Power;
import io.pult.links.mil.MilLink;
import io.pult.runtime.TableFile;
import io.pult.testkit.TestController;
import io.pult.testkit.TestSubscription;
import io.pult.testkit.TestTrace;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RecoveryTest extends BoxFixture {
  private static final long KNOB_0 = 0x1C0000;

  private Quality emptyValue() {
    return box.params(KNOB).read("VALUE").quality();
  }

  private long online(int group, int number) {
    return box.read("CONFIGUR").value().longAt(9 * (16 * group + number));
  }

  @Test
  void theStatesFollowActivationErrorAndReset() {
    assertThat(box.state()).isEqualTo(DeviceState.READY);
    take(KEY, 0);
    assertThat(box.state()).isEqualTo(DeviceState.BUSY);
    panel.params(0).set("CARD", "0");
    refused(ErrorCode.TIMEOUT, "0x1C", () -> box.params(KEY, 0, 1).set("DISPLAY", "X"));
    panel.params(0).set("CARD", "1");
    pass(1000);
    refused(ErrorCode.WRONG_STATE, "RESET", () -> box.params(KEY, 0, 1).set("DISPLAY", "X"));
    box.call("RESET");
    assertThat(box.state()).isEqualTo(DeviceState.BUSY);
    box.params(KEY, 0).set("ACTIVATE", "0", "0");
    assertThat(box.state()).isEqualTo(DeviceState.READY);
  }

  @Test
  void theResetButtonKeepsInputOwnersAndTexts() {
    take(KNOB, 0);
    box.params(KNOB, 0, 1).set("DISPLAY", "MAGNET1");
    TestSubscription values = box.params(KNOB).subscribe("VALUE", Trigger.ON_INTERRUPT);
    assertThat(values.take()).hasSize(1);
    turn(0, 40);
    TestTrace trace = pult.trace();
    panel.call("RESETBUTTON");
    pult.runUntilIdle();
    assertThat(trace.take())
        .filteredOn(entry -> entry.text().equals("card 1C function 14"))
        .hasSize(1);
    turn(0, 2);
    pass(90);
    assertThat(values.take(IpsProperties.VALUE)).containsExactly(new int[] {0x1C0000, 42});
    assertThat(text(KNOB, 0, 1)).isEqualTo("MAGNET1 ");
  }

  @Test
  void initFreesAndSilencesEverything() {
    take(KNOB, 0);
    box.set("POLLRATE", "20");
    box.call("INIT");
    assertThat(box.params(KNOB).read("ALLOCATE").value().count()).isZero();
    assertThat(box.get(IpsProperties.POLLRATE)).isEqualTo(9);
    assertThat(lamps(KNOB, 0)).isZero();
    assertThat(box.state()).isEqualTo(DeviceState.READY);
    take(KNOB, 0);
    turn(0, 1);
    assertThat(polled()).containsExactly(KNOB_0, 1);
  }

  @Test
  void powerOffLocksTheConsoleAndOnBringsItBack() {
    take(KNOB, 0);
    box.params(KNOB, 1).set("ALLOCATE", "1");
    turn(0, 3);
    box.set(Standard.POWER, Power.OFF);
    turn(0, 100);
    refused(ErrorCode.WRONG_STATE, "POWER", () -> box.params(KNOB, 1).set("ACTIVATE", "1", "0"));
    box.call("RESET");
    assertThat(lamps(KNOB, 0) & 1).isZero();
    box.set(Standard.POWER, Power.ON);
    turn(0, 4);
    assertThat(polled()).containsExactly(KNOB_0, 7);
    assertThat(lamps(KNOB, 1)).isZero();
  }

  @Test
  void aLostLowByteCostsNoIncrement() {
    take(KNOB, 0);
    panel.set("LOSE", "low_byte");
    turn(0, 300);
    assertThat(polled()).isEmpty();
    assertThat(polled()).containsExactly(KNOB_0, 300);
  }

  @Test
  void aLostHighByteIsReportedAndNeitherRepeatedNorGuessed() {
    take(KNOB, 0);
    take(KNOB, 1);
    panel.set("LOSE", "high_byte");
    turn(0, 0x123);
    turn(1, 5);
    TestTrace trace = pult.trace();
    pass(90);
    assertThat(trace.take()).filteredOn(entry -> entry.text().endsWith("data FD21")).hasSize(1);
    Reading others = box.params(KNOB).read("VALUE");
    assertThat(others.value().asLongs()).containsExactly(KNOB_0 + 1, 5);
    assertThat(others.quality()).isEqualTo(Quality.GOOD);
    assertThat(emptyValue()).isEqualTo(Quality.INVALID);
    assertThat(box.state()).isEqualTo(DeviceState.ERROR);
    assertThat(ring())
        .contains("input may be lost: the high byte of knob 0 was not read; its low byte was 0x23");
    box.call("RESET");
    assertThat(emptyValue()).isEqualTo(Quality.GOOD);
  }

  @Test
  void turnsAndStrokesOutlastALinkFailure() {
    take(KNOB, 0);
    take(KEY, 0);
    panel.set("BUS", "0");
    pass(1000);
    assertThat(emptyValue()).isEqualTo(Quality.INVALID);
    turn(0, 77);
    press(0);
    panel.set("BUS", "1");
    pult.runUntil(box::isOnline);
    assertThat(value(KNOB)).containsExactly(KNOB_0, 77);
    assertThat(value(KEY)).containsExactly(0x1C0100, 0);
    assertThat(box.state()).isEqualTo(DeviceState.BUSY);
  }

  @Test
  void aSilentBoxGoesOfflineAtTheConfigurationUpdateAndComesBackAtALaterOne() {
    take(KNOB, 0);
    panel.params(0).set("CARD", "0");
    pass(59_999);
    assertThat(box.state()).isEqualTo(DeviceState.ERROR);
    assertThat(box.isOnline()).isTrue();
    pass(1);
    refused(ErrorCode.OFFLINE, "offline", () -> box.params(KNOB, 1).set("ALLOCATE", "1"));
    assertThat(box.read("CONFIGUR").quality()).isEqualTo(Quality.INVALID);
    turn(0, 9);
    panel.params(0).set("CARD", "1");
    pass(60_000);
    assertThat(box.state()).isEqualTo(DeviceState.BUSY);
    assertThat(value(KNOB)).containsExactly(KNOB_0, 9);
  }

  @Test
  void theResetButtonOfAnOfflineBoxBringsItBackAtOnce() {
    panel.params(0).set("CARD", "0");
    pass(60_000);
    assertThat(box.isOnline()).isFalse();
    panel.params(0).set("CARD", "1");
    panel.call("RESETBUTTON");
    pult.runUntilIdle();
    assertThat(box.state()).isEqualTo(DeviceState.READY);
  }

  @Test
  void theLossOfTheSecondCardShowsWithOnlyAKeyActive() {
    take(KEY, 12);
    panel.params(1).set("CARD", "0");
    pass(500);
    assertThat(box.params(KEY).read("VALUE").quality()).isEqualTo(Quality.INVALID);
    assertThat(box.state()).isEqualTo(DeviceState.ERROR);
  }

  @Test
  void aBoxWorksWithoutItsSecondCardAndFindsItLater() {
    panel.params(1).set("CARD", "0");
    box.call("RESET");
    refused(ErrorCode.OFFLINE, "knob 8", () -> box.params(KNOB, 8).set("ALLOCATE", "1"));
    box.params(KNOB, 0xFF).set("ALLOCATE", "1");
    assertThat(box.params(KNOB).read("ALLOCATE").value().count()).isEqualTo(8);
    panel.params(1).set("CARD", "1");
    pass(60_000);
    assertThat(online(KEY, 15)).isEqualTo(1);
  }

  @Test
  void aPulledKnobIsReportedAndRestoredWhenItIsBack() {
    take(KNOB, 0);
    box.params(KNOB, 0, 2).set("DISPLAY", "BACK");
    panel.params(KNOB, 0).set("PLUG", "0");
    pass(60_000);
    assertThat(online(KNOB, 0)).isZero();
    assertThat(box.report().errors())
        .singleElement()
        .matches(error -> error.text().contains("knob 0"));
    panel.params(KNOB, 0).set("PLUG", "1");
    pass(60_000);
    turn(0, 1);
    assertThat(polled()).containsExactly(KNOB_0, 1);
    assertThat(text(KNOB, 0, 2)).isEqualTo("BACK    ");
    assertThat(panel.params(KNOB, 0, 1).read("LEVEL").value())
        .isEqualTo(panel.read("BRIGHTNESS").value());
    assertThat(box.report().errors()).isEmpty();
  }

  @Test
  void aCardWithAnotherPiggyIdIsLeftAlone() {
    DeviceModel<MilLink> withPlainCard =
        new DeviceModel<>() {
          @Override
          public void define(Model<MilLink> model) {
            model.name("STRANGER");
            model.options(IpsOptions.PIGGY_ID);
            model.onWarmStart(device -> new Box(device).findCards());
          }
        };
    try (TestController stranger =
        TestController.setup()
            .device("S", withPlainCard, 1, Options.NONE.with(IpsOptions.PIGGY_ID, 6))
            .start()) {
      assertThat(stranger.device().isOnline()).isFalse();
      assertThat(stranger.device().report().errors())
          .anyMatch(error -> error.text().contains("piggy id 0x00, not 0x06"));
    }
  }

  @Test
  void theGroupDisplayReadsTheTableFile(@TempDir Path folder) throws IOException {
    start(TestController.setup().state(folder).device("IPSBOX1C", new Ips(), 0x1C));
    take(pult.client("tuner").device("IPSBOX1C"), KNOB, 3, 7);
    box.set("INCFACT", "0.5");
    turn(3, 25);
    pass(90);
    try (TableFile table = TableFile.open(folder)) {
      List<String> lines = GroupDisplay.render(table.view("IPSBOX1C", 0), new int[] {KNOB});
      assertThat(lines).hasSize(18);
      assertThat(lines.get(0)).contains("IPSBOX1C", "0x1C", "busy");
      assertThat(lines.get(5)).matches(" 3 +yes +yes +7 +12 +0.5000 .* tuner \\(\\d+\\)");
    }
  }
}
