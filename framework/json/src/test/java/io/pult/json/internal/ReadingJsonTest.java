package io.pult.json.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.pult.api.DataInfo;
import io.pult.api.DataType;
import io.pult.api.DeviceReport.ErrorEntry;
import io.pult.api.ErrorCode;
import io.pult.api.PropertyClass;
import io.pult.api.PropertyInfo;
import io.pult.api.Quality;
import io.pult.api.Reading;
import io.pult.api.Restore;
import io.pult.api.Selector;
import io.pult.api.Update;
import io.pult.api.Value;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class ReadingJsonTest {
  private static final long NOON = 1_767_268_800_000_000L;

  private static PropertyInfo property(
      DataType type, boolean array, boolean characters, String... names) {
    DataInfo data =
        new DataInfo(
            type,
            array,
            1,
            array ? 3 : 1,
            "",
            0,
            Optional.empty(),
            Optional.empty(),
            Optional.empty(),
            List.of(names),
            List.of(),
            List.of(),
            characters);
    return new PropertyInfo(
        "SPEED",
        array ? PropertyClass.RA : PropertyClass.R,
        false,
        List.of(),
        data,
        false,
        Restore.NEVER,
        "");
  }

  private static String json(PropertyInfo property, Value value) {
    return ReadingJson.reading(
            "LOK1", property, new Reading(value, Quality.GOOD, NOON + 1, Selector.NO_VACC, 0, 0))
        .toString();
  }

  @Test
  void aMasterScalarHasFiveKeys() {
    assertThat(json(property(DataType.INTEGER16, false, false), Value.of(12)))
        .isEqualTo(
            "{\"device\":\"LOK1\",\"property\":\"SPEED\",\"value\":12,\"quality\":\"good\",\"time\":\"2026-01-01T12:00:00.000001Z\"}");
  }

  @Test
  void anArrayOfOneIsAListAndAnEnumIsItsName() {
    assertThat(json(property(DataType.INTEGER16, true, false), Value.of(7)))
        .contains("\"value\":[7],");
    assertThat(json(property(DataType.BITSET16, false, false, "on", "off"), Value.of(1)))
        .contains("\"value\":\"off\",");
  }

  @Test
  void charactersAreAListAndAText() {
    assertThat(json(property(DataType.BITSET8, true, true), Value.ofIntegers(65, 34, 0x9B)))
        .contains("\"value\":[65,34,155],\"text\":\"A\\\"\\u009B\",");
  }

  @Test
  void realsAreShortAndAlwaysValidJson() {
    assertThat(
            json(
                property(DataType.REALF, true, false),
                Value.ofReals(0.1f, Double.NaN, Double.NEGATIVE_INFINITY)))
        .contains("\"value\":[0.1,null,null],");
  }

  @Test
  void aSlaveUpdateAddsAcceleratorCycleAndMissed() {
    Update update =
        new Update(new Reading(Value.NONE, Quality.INVALID, NOON, 3, 41, NOON), 2, "link down");
    assertThat(ReadingJson.update("M1", property(DataType.REALD, false, false), update).toString())
        .endsWith(
            "\"value\":null,\"quality\":\"invalid\",\"time\":\"2026-01-01T12:00:00.000000Z\",\"vacc\":3,\"cycle\":41,\"cycleTime\":\"2026-01-01T12:00:00.000000Z\",\"missed\":2,\"problem\":\"link down\"}");
  }

  @Test
  void answersAndErrorsAreOneLine() {
    assertThat(JsonObject.ok()).hasToString("{\"ok\":true}");
    assertThat(JsonObject.error(ErrorCode.NOT_OWNER.because("a\nb")))
        .hasToString("{\"error\":\"NOT_OWNER\",\"message\":\"a\\nb\"}");
    assertThat(ReportJson.error(new ErrorEntry(0x02000001, Selector.NO_VACC, NOON, "hot")))
        .hasToString(
            "{\"code\":33554433,\"severity\":\"warning\",\"time\":\"2026-01-01T12:00:00.000000Z\",\"text\":\"hot\"}");
  }
}
