package io.pult.gateway.pva;

import static io.pult.gateway.pva.Hall.field;
import static org.assertj.core.api.Assertions.assertThat;

import io.pult.api.DataInfo;
import io.pult.api.DataType;
import io.pult.api.DeviceDescription;
import io.pult.api.DeviceInfo;
import io.pult.api.DeviceState;
import io.pult.api.PropertyClass;
import io.pult.api.PropertyInfo;
import io.pult.api.Quality;
import io.pult.api.Range;
import io.pult.api.Restore;
import io.pult.api.Value;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.epics.pva.data.PVAStructure;
import org.junit.jupiter.api.Test;

/** Names, types and stamps. Nothing here opens a socket. */
class MappingTest {
  private static PVAStructure shown(DataInfo data, Value value, Quality quality) {
    return new NormativeType(data, "words", Optional.empty())
        .structure(new Sample(value, quality, "", 1_700_000_000_000_001L, 42));
  }

  private static DataInfo data(
      DataType type, int exponent, Range range, Range warning, String... names) {
    return new DataInfo(
        type,
        false,
        1,
        1,
        "s",
        exponent,
        Optional.ofNullable(range),
        Optional.ofNullable(warning),
        Optional.ofNullable(warning),
        List.of(names),
        List.of(),
        List.of(),
        false);
  }

  @Test
  void aNameHasOneSpellingButForCase() {
    assertThat(PvName.parse("m1:currents:v15:set"))
        .contains(new PvName("M1", "CURRENTS", 15, true));
    assertThat(PvName.parse("M1:V3")).contains(new PvName("M1", "V3", -1, false));
    assertThat(
            List.of(
                "M1",
                "M1:",
                "M1:A:V16",
                "M1:A:V03",
                "M1:A:3",
                "M1:A.VAL",
                "M1:A\n",
                "M1:" + "A".repeat(33)))
        .allMatch(name -> PvName.parse(name).isEmpty());
  }

  @Test
  void qualityBecomesSeverity() {
    DataInfo data = data(DataType.REALD, 0, null, new Range(0, Double.POSITIVE_INFINITY));
    assertThat(
            Stream.of(Quality.values())
                .map(quality -> shown(data, Value.of(-1.0), quality))
                .map(pv -> field(pv, "alarm.severity") + " " + field(pv, "alarm.message")))
        .containsExactly("0 ", "1 LOW", "2 LOLO", "3 stale", "3 invalid");
    PVAStructure pv = shown(data, Value.of(1.0), Quality.GOOD);
    assertThat(
            Stream.of(
                    "valueAlarm.lowAlarmLimit",
                    "valueAlarm.highAlarmLimit",
                    "display.limitHigh",
                    "timeStamp.secondsPastEpoch",
                    "timeStamp.nanoseconds",
                    "timeStamp.userTag")
                .map(path -> field(pv, path)))
        .containsExactly("0.0", "NaN", "0.0", "1700000000", "1000", "42");
  }

  @Test
  void anExponentStandsInTheUnitAndPrecisionFollowsTheLimits() {
    assertThat(
            field(
                shown(data(DataType.BITSET16, -6, null, null), Value.of(65_535), Quality.GOOD),
                "display.units"))
        .isEqualTo("1e-6 s");
    assertThat(
            field(
                shown(
                    data(DataType.REALD, 0, new Range(-0.002, 0.001), null),
                    Value.of(0.0),
                    Quality.GOOD),
                "display.precision"))
        .isEqualTo("8");
  }

  @Test
  void anEnumValueWithoutANameIsInvalid() {
    PVAStructure pv =
        shown(data(DataType.BITSET16, 0, null, null, "on", "off"), Value.of(2), Quality.GOOD);
    assertThat(field(pv, "alarm.message")).isEqualTo("the value 2 has no name");
    assertThat(field(pv, "value.index")).isEqualTo("0");
    assertThat(
            shown(
                    data(DataType.BITSET16, 0, new Range(0, 9), null, "none"),
                    Value.of(2),
                    Quality.GOOD)
                .getStructureName())
        .contains("NTScalar");
  }

  private static Binding turnout(String... written) {
    List<PropertyInfo> forms =
        List.of(
            new PropertyInfo(
                "WAY",
                PropertyClass.R,
                false,
                List.of(),
                data(DataType.BITSET16, 0, null, null, "left", "right", "unknown"),
                false,
                Restore.NEVER,
                ""),
            new PropertyInfo(
                "WAY",
                PropertyClass.W,
                false,
                List.of(),
                data(DataType.BITSET16, 0, null, null, written),
                false,
                Restore.NEVER,
                ""));
    DeviceInfo device =
        new DeviceInfo("W1", "TURNOUT", "track", OptionalInt.empty(), DeviceState.READY, true, "");
    return Binding.of(new DeviceDescription(device, forms), PvName.parse("W1:WAY").orElseThrow());
  }

  @Test
  void anEnumIsWrittenThroughItsPvOnlyIfEachIndexMeansTheSame() {
    assertThat(turnout("left", "right").target()).isPresent();
    assertThat(turnout("right", "unknown").target()).isEmpty();
    assertThat(turnout().target()).isEmpty();
  }

  @Test
  void stampsRiseThroughAnOutageAndReturnToTheControllersClock() {
    RisingTime time = new RisingTime();
    assertThat(time.next(100, 500)).as("an old value keeps its time").isEqualTo(100);
    assertThat(time.next(600, 600)).as("the loss").isEqualTo(600);
    assertThat(time.next(100, 700)).as("the same value, valid again").isEqualTo(700);
    assertThat(time.next(690, 710)).as("a controller whose clock is behind").isEqualTo(701);
    assertThat(time.next(800, 820)).isEqualTo(800);
  }
}
