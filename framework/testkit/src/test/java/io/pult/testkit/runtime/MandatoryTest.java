package io.pult.testkit.runtime;

import static io.pult.testkit.runtime.Bench.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pult.api.ErrorCode;
import io.pult.api.Quality;
import io.pult.api.Reading;
import io.pult.api.Severity;
import io.pult.api.Trigger;
import io.pult.api.Value;
import io.pult.api.config.Options;
import io.pult.api.model.Fault;
import io.pult.api.model.Property;
import io.pult.api.model.Standard;
import io.pult.api.model.Usr;
import io.pult.runtime.CommonOptions;
import io.pult.testkit.TestController;
import io.pult.testkit.TestDevice;
import io.pult.testkit.TestSubscription;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class MandatoryTest {
  private static final Fault WARM = new Fault(1, Severity.WARNING, "warm");
  private static final Fault HOT = new Fault(2, Severity.ERROR, "hot");
  private static final Fault BURNT = new Fault(3, Severity.ERROR, "burnt");
  private static final Property<Integer> RAISE = Property.integer32("RAISE");
  private static final Property<Integer> RAISE_IN = Property.integer32("RAISE_IN").slave();
  private static final Property<Integer> NOTE = Property.integer32("NOTE");
  private static final Property<Float> A = Property.realF("A").slave();
  private static final Property<int[]> B = Property.integer16s("B", 2).slave();

  private final Bench bench = new Bench();
  private final TestController pult =
      bench
          .setup(
              model -> {
                Usr.Write<Integer> raise =
                    (request, number) ->
                        request.raise(List.of(WARM, HOT, BURNT).get(number - 1), "");
                model.version("USR_03", "EQM_04", "VARIANT");
                model.status(0b10, "fan", "leak");
                model.onStatusRead(device -> device.status(device.link().sense()));
                model.write(RAISE, raise);
                model.write(RAISE_IN, raise);
                model.write(
                    NOTE,
                    (request, number) ->
                        request.note(new Fault(number, Severity.INFO, "note"), ""));
                model.setting(A);
                model.setting(B);
              },
              Options.NONE.with(CommonOptions.ACTIVE, List.of(0)))
          .start();
  private final TestDevice device = pult.device();

  @AfterEach
  void stop() {
    pult.close();
  }

  @Test
  void versionHasFourFieldsOfTwelve() {
    assertThat(device.get(Standard.VERSION))
        .hasSize(48)
        .startsWith("USR_03      EQM_04      ")
        .endsWith("VARIANT     ");
  }

  @Test
  void aDeviceWithoutAPowerSwitchIsOnAndSaysSo() {
    assertThat(device.read(Standard.POWER).value()).isEqualTo(Value.of(0));
    assertRefused(() -> device.set("POWER", "1"), ErrorCode.WRONG_STATE, "no power switch");
  }

  @Test
  void statusIsReadFromTheHardwareAndDerivesTheWarningBit() {
    assertThat(device.get(Standard.STATUS)).isEqualTo(0x03);
    bench.sensor = 0b10;
    assertThat(device.get(Standard.STATUS)).isEqualTo(0x243);
    pult.failLink();
    assertThat(device.read(Standard.STATUS))
        .extracting(Reading::value, Reading::quality)
        .containsExactly(Value.of(0x257), Quality.STALE);
  }

  @Test
  void infostatHasGsisTwentyFiveWords() {
    device.vacc(15).set(Standard.ACTIV, 1);
    IntStream.of(1, 2, 3).forEach(number -> device.set(RAISE, number));
    device.vacc(15).set(RAISE_IN, 1);
    assertThat(device.get(Standard.INFOSTAT))
        .containsExactly(
            0x33,
            0x8001_0000,
            0x0309_0002,
            0,
            0,
            0,
            0,
            0,
            0,
            0,
            0,
            0,
            0,
            0,
            0,
            0,
            0,
            0,
            0x0209_0001,
            0x0002_0002,
            0x0001_0001,
            0x200,
            7,
            0,
            0);
  }

  @Test
  void eqmerrorListsMasterErrorsSlaveErrorsAndTheRing() {
    device.set(RAISE, 1);
    device.set(RAISE, 2);
    device.vacc(4).set(RAISE_IN, 3);
    assertThat(device.vacc(4).params(new long[217]).get(Standard.EQMERROR))
        .hasSize(3 + 32 + 4)
        .startsWith(
            0x0102,
            0x0209_0001,
            0x0309_0002,
            0x0309_0003,
            32,
            3,
            3,
            0x0209_0001,
            0x0309_0002,
            0x0309_0003,
            0);
    assertThat(device.vacc(5).get(Standard.EQMERROR)).startsWith(0x0002);
  }

  @Test
  void theRingGoesRound() {
    IntStream.rangeClosed(1, 34).forEach(number -> device.set(NOTE, number));
    assertThat(device.get(Standard.EQMERROR))
        .startsWith(0, 32, 32, 2, 0x0109_0021, 0x0109_0022, 0x0109_0003)
        .endsWith(0x0109_0020);
  }

  @Test
  void eqmerrorsFirstParameterAsksForChangesOnly() {
    TestSubscription always =
        device.params(0).subscribe("EQMERROR", Trigger.every(Duration.ofSeconds(1)));
    TestSubscription changes =
        device.params(1).subscribe("EQMERROR", Trigger.every(Duration.ofSeconds(1)));
    List<Integer> counts = new ArrayList<>();
    for (int second = 0; second < 3; second++) {
      counts.addAll(List.of(always.take().size(), changes.take().size()));
      device.set(RAISE, 1);
      pult.advance(Duration.ofSeconds(1));
    }
    assertThat(counts).containsExactly(1, 1, 1, 1, 1, 0);
  }

  @Test
  void copysetCopiesEverySlaveSettingButActiv() {
    device.vacc(0).set(A, 1.5f);
    device.vacc(0).set(B, new int[] {3, -4});
    device.vacc(9).set(Standard.COPYSET, 0);
    assertThat(device.vacc(9).get(A)).isEqualTo(1.5f);
    assertThat(device.vacc(9).get(B)).containsExactly(3, -4);
    assertThat(device.vacc(9).get(Standard.ACTIV)).isZero();
    assertThat(device.vacc(8).get(A)).isZero();
  }

  @Test
  void aWrongDeclarationFailsAtLoadByName() {
    assertThatThrownBy(() -> bench.start(model -> model.reading(Property.bitSet32("STATUS"))))
        .hasMessageStartingWith("property STATUS: the runtime supplies it");
    assertThatThrownBy(
            () ->
                bench.start(
                    model -> {
                      model.setting(A);
                      model.command(A, (eqm, value) -> {});
                    }))
        .hasMessage("property A: its write form is declared twice");
    assertThatThrownBy(() -> bench.start(model -> model.setting(RAISE.range(1, 3).initial(0))))
        .hasMessageStartingWith("property RAISE has a wrong initial value");
  }
}
