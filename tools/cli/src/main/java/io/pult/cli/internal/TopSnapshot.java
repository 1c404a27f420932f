package io.pult.cli.internal;

import io.pult.api.DeviceInfo;
import io.pult.api.DeviceReport;
import io.pult.runtime.ModelType.DisplayType;
import io.pult.runtime.TableFile.Liveness;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/**
 * A controller's table at one time.
 *
 * @param notice what has happened to the table file, such as a restart; else empty
 */
record TopSnapshot(
    String controller,
    long pid,
    Liveness liveness,
    Instant lastBeat,
    Instant taken,
    String notice,
    List<DeviceReport> devices,
    Details details) {
  /** What is read only for the device on the screen. */
  interface Details {
    List<String> values(DeviceInfo device, int vacc);

    List<DisplayType> displays(DeviceInfo device);

    List<String> display(DeviceInfo device, int vacc, DisplayType type, int[] params);
  }

  Optional<DeviceReport> device(String name) {
    return devices.stream().filter(report -> report.device().name().equals(name)).findFirst();
  }
}
