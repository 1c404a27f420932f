package io.pult.gateway.pva;

import io.pult.api.DataInfo;
import io.pult.api.Names;
import io.pult.api.Range;
import io.pult.api.Value;
import java.util.Arrays;
import java.util.Optional;
import org.epics.pva.data.PVABool;
import org.epics.pva.data.PVADouble;
import org.epics.pva.data.PVAInt;
import org.epics.pva.data.PVAString;
import org.epics.pva.data.PVAStructure;

/** Quality and bounds as the fields {@code alarm} and {@code valueAlarm}. */
final class Alarms {
  private static final int NONE = 0;

  private static final int MINOR = 1;
  private static final int MAJOR = 2;
  private static final int INVALID = 3;

  private static final int STATUS_DEVICE = 1;
  private static final int STATUS_DRIVER = 2;
  private static final int STATUS_RECORD = 3;

  private Alarms() {}

  static PVAStructure alarm(DataInfo data, Sample sample) {
    return switch (sample.quality()) {
      case GOOD -> alarm(NONE, NONE, "");
      case WARNING ->
          alarm(MINOR, STATUS_RECORD, isBelow(data.warning(), sample.value()) ? "LOW" : "HIGH");
      case ALARM ->
          alarm(MAJOR, STATUS_RECORD, isBelow(data.alarm(), sample.value()) ? "LOLO" : "HIHI");
      case STALE, INVALID ->
          sample.problem().isEmpty()
              ? alarm(INVALID, STATUS_DEVICE, Names.of(sample.quality()))
              : alarm(INVALID, STATUS_DRIVER, Names.printable(sample.problem()));
    };
  }

  static PVAStructure limits(DataInfo data) {
    return new PVAStructure(
        "valueAlarm",
        "valueAlarm_t",
        new PVABool("active", data.alarm().isPresent() || data.warning().isPresent()),
        limit("lowAlarmLimit", data.alarm().map(Range::min)),
        limit("lowWarningLimit", data.warning().map(Range::min)),
        limit("highWarningLimit", data.warning().map(Range::max)),
        limit("highAlarmLimit", data.alarm().map(Range::max)),
        new PVAInt("lowAlarmSeverity", MAJOR),
        new PVAInt("lowWarningSeverity", MINOR),
        new PVAInt("highWarningSeverity", MINOR),
        new PVAInt("highAlarmSeverity", MAJOR),
        new PVADouble("hysteresis", 0));
  }

  /** A range that is open on one side ends at an infinity or at the greatest number. */
  static boolean isBound(double end) {
    return Math.abs(end) < Float.MAX_VALUE;
  }

  private static PVADouble limit(String name, Optional<Double> end) {
    return new PVADouble(name, end.filter(Alarms::isBound).orElse(Double.NaN));
  }

  private static boolean isBelow(Optional<Range> bounds, Value value) {
    return bounds.isPresent()
        && Arrays.stream(value.asDoubles()).anyMatch(number -> number < bounds.get().min());
  }

  private static PVAStructure alarm(int severity, int status, String message) {
    return new PVAStructure(
        "alarm",
        "alarm_t",
        new PVAInt("severity", severity),
        new PVAInt("status", status),
        new PVAString("message", message));
  }
}
