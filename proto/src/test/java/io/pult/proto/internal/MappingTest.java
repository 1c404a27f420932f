package io.pult.proto.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pult.api.ControllerReport;
import io.pult.api.DataInfo;
import io.pult.api.DataType;
import io.pult.api.DeviceDescription;
import io.pult.api.DeviceInfo;
import io.pult.api.DeviceReport;
import io.pult.api.DeviceState;
import io.pult.api.ErrorCode;
import io.pult.api.Field;
import io.pult.api.Owner;
import io.pult.api.PropertyClass;
import io.pult.api.PropertyInfo;
import io.pult.api.Quality;
import io.pult.api.Range;
import io.pult.api.Reading;
import io.pult.api.Restore;
import io.pult.api.TraceEntry;
import io.pult.api.Trigger;
import io.pult.api.Value;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class MappingTest {
  private static final DeviceInfo DEVICE =
      new DeviceInfo("M1", "MAGNET", "mil", OptionalInt.of(0), DeviceState.BUSY, true, "dipole");

  @Test
  void everyConstantOfTheApiHasOneOnTheWire() {
    Map.of(
            ErrorCode.class, Wire.Error.Code.class,
            Quality.class, Wire.Reading.Quality.class,
            DeviceState.class, Wire.Device.State.class,
            PropertyClass.class, Wire.Property.Class.class,
            Restore.class, Wire.Property.Restore.class,
            DataType.class, Wire.Data.Type.class,
            ControllerReport.LinkState.class, Wire.ControllerReport.Link.State.class,
            TraceEntry.Kind.class, Wire.TraceEntry.Kind.class)
        .forEach((api, wire) -> assertThat(names(wire)).containsAll(names(api)));
  }

  @Test
  void readingsKeepKindQualityAndStamps() {
    for (Value value :
        List.of(
            Value.NONE,
            Value.of(0),
            Value.of(-0.0),
            Value.of(Double.NaN),
            Value.of(""),
            Value.of("Grüße"),
            Value.ofReals(),
            Value.ofReals(1, 2),
            Value.ofIntegers(Long.MIN_VALUE, 0xFFFF_FFFFL))) {
      for (Quality quality : Quality.values()) {
        Reading reading = new Reading(value, quality, -5, quality.isValid() ? 0 : -1, 7, 8);
        assertThat(Values.decode(Values.encode(reading))).isEqualTo(reading);
      }
    }
  }

  @Test
  void anUnknownQualityIsInvalidAndAnUnknownErrorInternal() {
    assertThat(Values.decode(Wire.Reading.newBuilder().setQualityValue(99).build()).quality())
        .isEqualTo(Quality.INVALID);
    assertThat(Values.decode(Wire.Reading.getDefaultInstance()).quality())
        .isEqualTo(Quality.INVALID);
    assertThat(Values.decode(Wire.Error.newBuilder().setCodeValue(99).build()).code())
        .isEqualTo(ErrorCode.INTERNAL);
  }

  @Test
  void triggersSurviveAndThoseOutOfRangeAreRefused() {
    for (Trigger trigger :
        List.of(
            Trigger.ON_CHANGE,
            Trigger.ON_INTERRUPT,
            Trigger.onEvent(0),
            Trigger.every(Duration.ofMillis(3)))) {
      assertThat(Values.trigger(Values.subscribe(trigger).build())).isEqualTo(trigger);
    }
    assertThatThrownBy(() -> Values.subscribe(Trigger.onEvent(256)))
        .hasMessageContaining("0 to 255");
    assertThatThrownBy(() -> Values.trigger(Wire.Subscribe.newBuilder().setEveryMicros(-1).build()))
        .hasMessageContaining("a day at most");
  }

  @Test
  void aDescriptionSurvivesWhole() {
    DataInfo data =
        new DataInfo(
            DataType.REALF,
            true,
            1,
            2,
            "A",
            -3,
            Optional.of(new Range(0, 0)),
            Optional.of(new Range(1, 2)),
            Optional.of(new Range(Double.NEGATIVE_INFINITY, 3)),
            List.of("a"),
            List.of("", "b"),
            List.of(Field.named("e", "x", "y")),
            true);
    DeviceDescription description =
        new DeviceDescription(
            DEVICE,
            List.of(
                new PropertyInfo(
                    "P",
                    PropertyClass.RA,
                    true,
                    List.of(Field.of("k", -1, 9).times(2).orLeftOut()),
                    data,
                    true,
                    Restore.TABLE,
                    "d"),
                new PropertyInfo(
                    "C",
                    PropertyClass.N,
                    false,
                    List.of(),
                    DataInfo.NONE,
                    false,
                    Restore.NEVER,
                    "")));
    assertThat(Descriptions.decode(Descriptions.encode(description))).isEqualTo(description);
  }

  @Test
  void reportsSurviveWhole() {
    Owner owner = new Owner(3, "tuner");
    DeviceReport device =
        new DeviceReport(
            DEVICE,
            List.of(new DeviceReport.ErrorEntry(0x0301_0002, -1, 5, "now")),
            List.of(new DeviceReport.ErrorEntry(0x0101_0002, 0, 4, "then")),
            List.of(new DeviceReport.EqmTimes("poll", 1, 2, 3, 4, 5, 6, 7, 8, 9)),
            List.of(new DeviceReport.Holding("knob", 2, owner)));
    ControllerReport controller =
        new ControllerReport(
            "hall",
            "1",
            2,
            3,
            List.of(
                new ControllerReport.LinkInfo(
                    "mil", "sim:mil", ControllerReport.LinkState.HUNG, "why", 1, 2, 3, 4)),
            List.of(
                new ControllerReport.ClientInfo(owner, "ann", "peer", 1, 2, List.of("knob 2"))));
    TraceEntry entry = new TraceEntry(1, TraceEntry.Kind.IN, "01 04 05", "ack");
    assertThat(Reports.decode(Reports.encode(device))).isEqualTo(device);
    assertThat(Reports.decode(Reports.encode(controller))).isEqualTo(controller);
    assertThat(Reports.decode(Reports.encode(entry))).isEqualTo(entry);
  }

  private static List<String> names(Class<?> type) {
    return Stream.of(type.getEnumConstants()).map(Object::toString).toList();
  }
}
